import { inDependencyOrder } from '../order';
import type { Report } from '../report';
import { checkComplexTypes } from './complex-types';
import { Derivation } from './derivation';
import { LateResolver } from './late';
import { COMPLEX_TYPE_MODULES } from './meanings';
import type { Definition, Module } from './module';
import { type Customs, NameBinder } from './names';
import { allowConditionalRecursion } from './recursive-uses';

const dependenciesOf = (definition: Definition): readonly Definition[] => definition.dependencies;

function allowRecursion(definitions: Iterable<Definition>, report: Report): void {
  const groupings = [...definitions].filter(({ kind }) => kind === 'grouping');
  let hasCircle = false;
  inDependencyOrder(groupings, dependenciesOf, () => (hasCircle = true));
  if (hasCircle) allowConditionalRecursion(groupings, report);
}

/**
 * Does all the work on a module that depends neither on features nor on where its groupings are used. In a module that
 * is linked late, it does that only for the top level.
 */
export function resolveModule(module: Module, report: Report, customs: Customs): void {
  const binder = new NameBinder(module, report, customs);
  const derivation = new Derivation(binder, report);
  const { definitions, putOff } = binder;
  for (const source of module.sources) binder.declare(source.statement, source.scope, true);
  for (const source of module.sources) binder.visitChildren(source.statement, source.scope, 0, undefined);
  if (!report.strict) allowRecursion(definitions.values(), report);
  if (module.isLate) {
    const linker = new LateResolver(module, binder, derivation, report);
    module.linker = linker;
    // A complex type may be defined at any depth, and every instance of its base must know of it.
    if (module.imports.some(({ name }) => COMPLEX_TYPE_MODULES.includes(name))) linker.visitAll();
  }
  module.ordered = inDependencyOrder(definitions.values(), dependenciesOf, derivation.reportCircle);
  for (const identity of module.definitionsOf('identity')) derivation.identity(identity);
  for (const typedef of module.definitionsOf('typedef'))
    if (!putOff.has(typedef.statement)) derivation.typedef(typedef);
  checkComplexTypes(module, derivation.leafTypes(), report);
}
