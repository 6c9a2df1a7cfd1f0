import type { SchemaExpression, SchemaProvider } from '../datastore/schema-provider';
import { linkOf } from '../expression/evaluate';
import { Link } from '../expression/link';
import type { Site } from '../expression/site';
import { siteOf } from '../expression/view';
import { defaultWorkspace } from '../expression/yang';

/** The schema of one data statement, or of any number of modules. */
export function providerOf(expressions: readonly SchemaExpression[]): SchemaProvider {
  const [first, ...others] = expressions.map(siteOf) as Site[];
  return first ? linkOf(first, others) : new Link(defaultWorkspace, []);
}
