import { toRaise } from '../../base/limits';
import { quote } from '../../base/wording';
import { childOf, childrenOf, type Statement } from '../../syntax/statement';
import type { Report } from '../report';
import { childrenMeaning } from './meanings';
import type { Definition, Module, Written } from './module';

/** Each instance repeats the nodes of all its bases, so these chains are kept shorter than those of typedefs. */
function longestChain(type: Definition): number {
  return Math.ceil(type.source.module.limits.derivationDepth / 10);
}

export function baseOf(type: Definition): Definition | undefined {
  return type.circular ? undefined : type.source.targets.get(childrenMeaning('extends', type)[0]!);
}

/** The types that a complex type extends, from the most general, and then itself. */
export function chainOf(type: Definition): Definition[] {
  const chain = [type];
  for (let base = baseOf(type); base && chain.length <= longestChain(type); base = baseOf(base)) chain.unshift(base);
  return chain;
}

export function isAbstract(type: Definition): boolean {
  return childrenMeaning('abstract', type)[0]?.argument === 'true';
}

function typeStatementsOf(holder: Written): Statement[] {
  return [...childrenMeaning('instance-type', holder), ...childrenOf(holder.statement, 'type')];
}

/** The complex type that an `instance`, an `instance-list` or a typed instance identifier names. */
export function typeNamedBy(holder: Written): Definition | undefined {
  return holder.source.targets.get(typeStatementsOf(holder)[0]!);
}

function checkType(type: Definition, report: Report): void {
  const { statement } = type;
  const subject = `The complex type ${quote(statement.argument)}`;
  for (const meaning of ['extends', 'abstract'] as const) {
    const second = childrenMeaning(meaning, type)[1];
    if (second) report.error(second, 'duplicate-statement', `${subject} may have only one "${second.keyword}".`);
  }
  const bases = chainOf(type).slice(0, -1);
  if (bases.length >= longestChain(type))
    report.error(
      statement,
      'too-deep',
      `${subject} extends ${longestChain(type)} or more types. ${toRaise('derivationDepth')}`,
    );
  const key = childOf(statement, 'key');
  const keyed = key && bases.find((base) => childOf(base.statement, 'key'));
  if (keyed)
    report.error(key, 'invalid-key', `${subject} inherits a key from ${quote(keyed.id)}, so it cannot have its own.`);
  const base = bases.at(-1);
  if (base && isAbstract(type) && !isAbstract(base)) {
    report.warning(
      statement,
      'invalid-complex-type',
      `${subject} is abstract, so its base ${quote(base.id)} must be too.`,
    );
  }
}

/** RFC 6095 3.2. */
function checkTypedIdentifier(holder: Written, report: Report): void {
  const { statement, source } = holder;
  const [at] = childrenMeaning('instance-type', holder);
  if (!at) return;
  const target = source.targets.get(at);
  if ((source.types.get(statement)?.base ?? statement.argument) !== 'instance-identifier') {
    report.warning(at, 'misplaced-statement', `"${at.keyword}" belongs in the type instance-identifier.`);
  } else if (target && !chainOf(target).some((type) => childOf(type.statement, 'key'))) {
    report.warning(at, 'missing-key', `The complex type ${quote(target.id)} needs a key to be referred to.`);
  }
}

/** The rules of RFC 6095 that do not depend on where a type is instantiated. */
export function checkComplexTypes(module: Module, leafTypes: readonly Written[], report: Report): void {
  if (module.sources.every(({ meanings }) => meanings.size === 0)) return;
  for (const type of module.definitionsOf('complex-type')) checkType(type, report);
  for (const source of module.sources) {
    for (const [statement, meaning] of source.meanings) {
      if (meaning !== 'instance' && meaning !== 'instance-list') continue;
      const count = typeStatementsOf({ statement, source }).length;
      if (count === 1) continue;
      const code = count === 0 ? 'missing-statement' : 'duplicate-statement';
      report.error(statement, code, `"${statement.keyword}" needs exactly one "instance-type", but has ${count}.`);
    }
  }
  for (const holder of leafTypes) checkTypedIdentifier(holder, report);
  for (const { statement, source } of module.definitionsOf('typedef')) {
    for (const type of childrenOf(statement, 'type')) checkTypedIdentifier({ statement: type, source }, report);
  }
}
