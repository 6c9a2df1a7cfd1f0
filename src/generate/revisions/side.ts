import { Registry } from 'yang-ts';
import { splitName } from '../../base/names';
import type { CompileOptions } from '../../schema/compile/compile';
import type { CompiledNode } from '../../schema/draft/compiled-node';
import { routesOf } from '../../schema/draft/routes';
import { type Definition, type Module, type Source, type Written, withImports } from '../../schema/link/module';
import type { Schema } from '../../schema/nodes';
import { argumentOf, childOf, type Statement } from '../../syntax/statement';
import type { FeatureGate } from '../../types/type';
import type { ParsedXPath } from '../../xpath/ast';

/** The same thing in the old revision and in the new. */
export type Pair<T> = readonly [before: T, after: T];

export function both<T, U>([before, after]: Pair<T>, read: (one: T, side: 0 | 1) => U): Pair<U> {
  return [read(before, 0), read(after, 1)];
}

/** The children of a node, with the leaves that lenient modules leave out of `children` for a fault. */
export function nodesIn(node: CompiledNode | undefined): readonly CompiledNode[] {
  return node?.children ? node.members : [];
}

function pathOf({ parent, module, name }: CompiledNode): string {
  return `${parent ? pathOf(parent) : ''}/${module.name}:${name}`;
}

/** The deviations that say "not-supported", by the path of their target. */
function withdrawalsIn(module: Module): Map<string, Statement> {
  const withdrawals = new Map<string, Statement>();
  for (const { statement, source, steps } of routesOf(module)) {
    if (argumentOf(statement, 'deviate') !== 'not-supported') continue;
    const path = steps.map(splitName).map(([prefix, name]) => `/${source.prefixes(prefix)}:${name}`);
    withdrawals.set(path.join(''), statement);
  }
  return withdrawals;
}

/** One revision of a module. It is compiled apart from its registry, where other modules may deviate its nodes. */
export class Side {
  readonly schema: Schema;
  private readonly options: CompileOptions;
  private readonly sources: readonly Source[];
  private readonly withdrawals: ReadonlyMap<string, Statement>;

  /** @param others The modules whose nodes are wanted too, because the other revision augments or deviates them. */
  constructor(
    readonly module: Module,
    others: readonly Module[],
  ) {
    const { strict, limits } = module;
    // The registry has judged the faults already.
    this.options = { strict, limits, lenient: true, isOn: () => true, isTrusted: () => true };
    this.sources = withImports([module, ...others]).flatMap(({ sources }) => sources);
    module.openAll();
    this.withdrawals = withdrawalsIn(module);
    this.schema = Registry.compilers.compileSchema([module, ...others], this.options);
  }

  schemaOf(grouping: Definition): Schema {
    return Registry.compilers.compileGrouping(grouping, this.options);
  }

  /** The `if-feature` statements in a statement of the module or of one that it imports. */
  gateOf(statement: Statement): FeatureGate | undefined {
    if (!childOf(statement, 'if-feature')) return undefined;
    return this.sources.find(({ gates }) => gates.has(statement))?.gates.get(statement);
  }

  xpathOf(statement: Statement): ParsedXPath | undefined {
    return this.sources.find(({ xpaths }) => xpaths.has(statement))?.xpaths.get(statement);
  }

  /** The deviation by which the module takes a node away. The node may be the other revision's. */
  withdrawalOf(node: CompiledNode): Statement | undefined {
    return this.withdrawals.size > 0 ? this.withdrawals.get(pathOf(node)) : undefined;
  }

  /** The feature named `module:name`. */
  feature(id: string): Definition | undefined {
    const [module = '', name = ''] = id.split(':');
    return (this.schema.modules.get(module) as Module | undefined)?.definitions.get('feature', name);
  }
}

export function substatementsOf({ statement, source }: Written): Written[] {
  return statement.children.map((child) => ({ statement: child, source }));
}
