import { localNameOf, prefixOf } from '../../base/names';
import { quote, spellingHint } from '../../base/wording';
import { describeNode } from '../kinds';
import type { Module, Written } from '../link/module';
import { checkPrefix } from '../link/resolve';
import type { Report } from '../report';
import type { CompiledNode } from './compiled-node';

const MOST_SEARCHED = 100;

export function stepsOf(path: string): string[] {
  return path.match(/[^/\s]+/g) ?? [];
}

/** The modules whose nodes a module's augments and deviations name. */
export function modulesTargetedBy(module: Module): Set<Module> {
  const targeted = new Set<Module>();
  for (const source of module.sources) {
    for (const statement of source.statement.children) {
      if ((statement.keyword !== 'augment' && statement.keyword !== 'deviation') || source.refused.has(statement))
        continue;
      for (const step of stepsOf(statement.argument ?? '')) targeted.add(source.moduleOf(prefixOf(step)) ?? module);
    }
  }
  targeted.delete(module);
  return targeted;
}

/** A list of siblings only ever grows, so its index is brought up to date by adding the new ones. */
const indexes = new WeakMap<readonly CompiledNode[], { size: number; byName: Map<string, CompiledNode[]> }>();

function namedAmong(nodes: readonly CompiledNode[], name: string): readonly CompiledNode[] {
  if (nodes.length <= MOST_SEARCHED) return nodes.filter((node) => node.name === name);
  const index = indexes.get(nodes) ?? { size: 0, byName: new Map<string, CompiledNode[]>() };
  indexes.set(nodes, index);
  for (const node of nodes.slice(index.size))
    index.byName.set(node.name, [...(index.byName.get(node.name) ?? []), node]);
  index.size = nodes.length;
  return index.byName.get(name) ?? [];
}

/**
 * The node that a schema node identifier names (RFC 7950 6.5), or `undefined` after reporting why there is none.
 * @param candidates The nodes that the first step chooses from.
 * @param namespace The module that a name with the text's own prefix belongs to. In a grouping, it is the module that
 * uses the grouping.
 */
export function findTarget(
  path: string,
  { statement, source }: Written,
  candidates: readonly CompiledNode[],
  namespace: Module,
  report: Report,
): CompiledNode | undefined {
  let node: CompiledNode | undefined;
  const failure = `The "${statement.keyword}" path`;
  const steps = stepsOf(path);
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i]!;
    const prefix = prefixOf(step);
    const name = localNameOf(step);
    if (!checkPrefix(prefix, statement, source, report)) return undefined;
    const written = source.moduleOf(prefix)!;
    const wanted = written === source.module ? namespace.name : written.name;
    const among: readonly CompiledNode[] = node?.children ?? candidates;
    const named = namedAmong(among, name);
    const found =
      named.find((child) => child.module.name === wanted) ?? named.find((child) => child.module.name === written.name);
    if (!found) {
      const message = `${failure} ${quote(path)} finds no ${quote(step)}${node ? ` in the ${describeNode(node)}` : ''}.`;
      const elsewhere = named[0] && `A node of that name is in module ${quote(named[0].module.name)}.`;
      const hint =
        elsewhere ??
        spellingHint(
          name,
          among.map((child) => child.name),
        );
      report[named.length === 1 ? 'warning' : 'error'](statement, 'unknown-node', message, hint);
      if (named.length !== 1) return undefined;
    }
    node = found ?? named[0];
  }
  if (!node) report.error(statement, 'unknown-node', `${failure} ${quote(path)} names no node.`);
  return node;
}

/** Whether a path from `top` leads to or through a node that a deviation took away. */
export function isWithdrawn(top: CompiledNode, path: string): boolean {
  let node: CompiledNode | undefined = top;
  for (const step of stepsOf(path)) {
    const isNamed = ({ name }: CompiledNode): boolean => name === localNameOf(step);
    if (node?.withdrawn.some(isNamed)) return true;
    node = node?.children.find(isNamed);
  }
  return false;
}
