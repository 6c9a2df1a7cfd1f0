import { localNameOf, prefixOf } from '../../base/names';
import { quote, spellingHint } from '../../base/wording';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import { describeNode } from '../kinds';
import type { Module, Written } from '../link/module';
import { checkPrefix } from '../link/names';
import type { Report } from '../report';
import type { CompiledNode } from './compiled-node';

const MOST_SEARCHED = 100;

export function stepsOf(path: string): string[] {
  return path.match(/[^/\s]+/g) ?? [];
}

/** Whether a module defines data nodes, or changes those of another. */
export function shapesData({ sources }: Module): boolean {
  return sources.some(({ statement }) =>
    statement.children.some(({ keyword }) => NODE_KEYWORDS.has(keyword) || /^(uses|augment|deviation)$/.test(keyword)),
  );
}

const targetsByModule = new WeakMap<Module, Set<Module>>();

/** The modules whose nodes a module's augments and deviations name. */
export function modulesTargetedBy(module: Module): ReadonlySet<Module> {
  let targeted = targetsByModule.get(module);
  if (targeted) return targeted;
  targeted = new Set<Module>();
  targetsByModule.set(module, targeted);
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
 * The node that one step of a schema node identifier names (RFC 7950 6.5), or `undefined` after reporting why there is
 * none.
 * @param parent The node that the step before it named.
 * @param namespace The module that a name with the text's own prefix belongs to. In a grouping, it is the module that
 * uses the grouping.
 */
export function findStep(
  step: string,
  { statement, source }: Written,
  parent: CompiledNode | undefined,
  among: readonly CompiledNode[],
  namespace: Module,
  report: Report,
  path = statement.argument,
): CompiledNode | undefined {
  const prefix = prefixOf(step);
  const name = localNameOf(step);
  if (!checkPrefix(prefix, statement, source, report)) return undefined;
  const written = source.moduleOf(prefix)!;
  const wanted = written === source.module ? namespace.name : written.name;
  const named = namedAmong(among, name);
  const found =
    named.find((child) => child.module.name === wanted) ?? named.find((child) => child.module.name === written.name);
  if (found) return found;
  const place = parent ? ` in the ${describeNode(parent)}` : '';
  const message = `The "${statement.keyword}" path ${quote(path)} finds no ${quote(step)}${place}.`;
  const elsewhere = named[0] && `A node of that name is in module ${quote(named[0].module.name)}.`;
  const hint =
    elsewhere ??
    spellingHint(
      name,
      among.map((child) => child.name),
    );
  report[named.length === 1 ? 'warning' : 'error'](statement, 'unknown-node', message, hint);
  return named.length === 1 ? named[0] : undefined;
}

/**
 * The node that a path names, by the rules of `findStep`.
 * @param candidates The nodes that the first step chooses from.
 * @param stage Whether the path sees the nodes as they were built, or after top-level augments and deviations.
 */
export function findTarget(
  path: string,
  written: Written,
  candidates: readonly CompiledNode[],
  namespace: Module,
  report: Report,
  stage: 'built' | 'checked' = 'built',
): CompiledNode | undefined {
  let node: CompiledNode | undefined;
  const steps = stepsOf(path);
  for (let i = 0; i < steps.length; i++) {
    node = findStep(steps[i]!, written, node, node?.[stage] ?? candidates, namespace, report, path);
    if (!node) return undefined;
  }
  const { statement } = written;
  if (!node) report.error(statement, 'unknown-node', `The "${statement.keyword}" path ${quote(path)} names no node.`);
  return node;
}

/** Whether a path from `top` leads to or through a node that a deviation took away. */
export function isWithdrawn(top: CompiledNode, path: string): boolean {
  let node: CompiledNode | undefined = top;
  for (const step of stepsOf(path)) {
    const isNamed = ({ name }: CompiledNode): boolean => name === localNameOf(step);
    const children: readonly CompiledNode[] = node?.checked ?? [];
    if (node?.withdrawn.some(isNamed)) return true;
    node = children.find(isNamed);
  }
  return false;
}
