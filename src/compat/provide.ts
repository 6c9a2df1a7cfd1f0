import type { SchemaExpression, SchemaProvider } from '../datastore/schema-provider';
import { providerFor } from '../expression/data/eval';
import { UnitProvider } from '../expression/data/provider';
import type { Site } from '../expression/sites/site';
import { siteOf } from '../expression/view';
import { defaultWorkspace } from '../expression/yang';

/** The schema of one data statement, or of any number of modules. */
export function providerOf(expressions: readonly SchemaExpression[]): SchemaProvider {
  const [first, ...others] = expressions.map(siteOf) as Site[];
  return first ? providerFor(first, others) : new UnitProvider(defaultWorkspace, []);
}
