import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { CompiledNode } from '../draft/compiled-node';
import { stepsOf } from '../draft/targets';
import { isChoiceOrCase } from '../kinds';
import { statementsMeaning } from '../link/meanings';
import type { Module, Written } from '../link/module';
import type { Report } from '../report';

/** A `yang-data` (RFC 8040 8) or a `structure` (RFC 8791), with the `augment-structure` statements that add to it. */
export interface Template extends Written {
  readonly id: string;
  readonly isYangData: boolean;
  readonly augments: Written[];
}

/** The templates of these modules, and of the modules whose structures they augment. */
export function templatesOf(implemented: ReadonlyMap<string, Module>, report: Report): Template[] {
  const modules = new Map(implemented);
  const augments: [id: string, augment: Written][] = [];
  const templates = new Map<string, Template>();
  for (const { name, sources } of modules.values()) {
    for (const meaning of ['yang-data', 'structure'] as const) {
      for (const written of statementsMeaning(meaning, sources)) {
        const id = `${name}:${written.statement.argument}`;
        templates.set(id, { ...written, id, isYangData: meaning === 'yang-data', augments: [] });
      }
    }
    for (const augment of statementsMeaning('augment-structure', sources)) {
      const steps = stepsOf(augment.statement.argument!).map(splitName);
      const named = steps.map(([prefix]) => augment.source.moduleOf(prefix));
      for (const other of named) if (other && !modules.has(other.name)) modules.set(other.name, other);
      augments.push([`${named[0]?.name ?? steps[0]?.[0]}:${steps[0]?.[1]}`, augment]);
    }
  }
  for (const [id, augment] of augments) {
    const template = templates.get(id);
    if (template && !template.isYangData) template.augments.push(augment);
    else {
      const message = `The path starts at ${quote(id)}, which is ${template ? 'a yang-data' : 'not defined'}. Expected a structure.`;
      report.error(augment.statement, 'unknown-node', message);
    }
  }
  return [...templates.values()];
}

function isOneContainer([node, ...others]: readonly CompiledNode[]): boolean {
  if (!node || others.length > 0) return false;
  if (node.kind === 'choice') return node.children.every(({ children }) => isOneContainer(children));
  return node.kind === 'container';
}

/** RFC 8040 8. A choice of containers also gives every document one top element. */
export function yangDataIsOneContainer(root: CompiledNode, { statement }: Template, report: Report): void {
  if (isOneContainer(root.children)) return;
  const found = root.children.map((node) => (isChoiceOrCase(node) ? 'a choice of other nodes' : `a ${node.kind}`));
  const message = `The yang-data ${quote(statement.argument)} has ${found.join(' and ') || 'no node'}. Expected exactly one container.`;
  report.warning(statement, 'invalid-structure', message);
}
