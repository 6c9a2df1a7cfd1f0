import { type Registry, YangError } from 'yang-ts';
import { listNames, quote, spellingHint } from '../../base/wording';
import { splitGnmiPath } from '../../path/gnmi-path';
import type { ModuleInfo, Schema, SchemaNode } from '../../schema/nodes';
import { checkOptionNames, schemaOf } from '../shared/input';
import { isChoiceOrCase } from '../shared/members';
import { withinStack } from '../shared/stack';
import { labelOf, lineOf } from './line';

export interface TreeOptions {
  /** The module to draw. If omitted, every implemented module that has nodes. */
  readonly module?: string | undefined;
  /** How many levels to draw, counted from the end of `path`. Deeper ones collapse to `...`. */
  readonly depth?: number | undefined;
  /** Draws only this node, its ancestors and what is below it. Steps may have a module's name or prefix. */
  readonly path?: string | undefined;
}

interface Section {
  readonly title?: string;
  readonly nodes: readonly SchemaNode[];
  readonly inStructure?: boolean;
}

/** The nodes that a path names, and those on the way to them. */
interface Focus {
  readonly targets: ReadonlySet<SchemaNode>;
  readonly above: ReadonlySet<SchemaNode>;
}

function isShown(node: SchemaNode): boolean {
  return node.enabled && ((node.kind !== 'input' && node.kind !== 'output') || node.children.some(isShown));
}

function ancestorsOf(node: SchemaNode): SchemaNode[] {
  return node.parent ? [node.parent, ...ancestorsOf(node.parent)] : [];
}

function focusOn(schema: Schema, path: string): Focus {
  const within = (nodes: readonly SchemaNode[]): SchemaNode[] =>
    nodes.filter(isShown).flatMap((node) => (isChoiceOrCase(node) ? [node, ...within(node.children)] : [node]));
  let targets: SchemaNode[] = [];
  let candidates = within([
    ...schema.children,
    ...[...schema.structures.values()].flatMap((structure) => structure.schema.children),
  ]);
  // A diagram has no instances, so the keys in a path that was copied from data are passed over.
  for (const step of splitGnmiPath(path)?.map(({ name }) => name) ?? path.split('/').filter(Boolean)) {
    targets = candidates.filter(({ name, module }) =>
      [name, `${module.name}:${name}`, `${module.prefix}:${name}`].includes(step),
    );
    if (targets.length === 0) {
      const names = new Set(candidates.map(({ name }) => name));
      const message = `Found ${quote(step)} in the path ${quote(path)}. Expected ${listNames(names) || 'no further step'}.`;
      throw new YangError({ code: 'bad-option', message, hint: spellingHint(step, names) });
    }
    candidates = within(targets.flatMap(({ children }) => children));
  }
  return { targets: new Set(targets), above: new Set(targets.flatMap(ancestorsOf)) };
}

/** A section for each place where `home` adds nodes to another module's. */
function augmentsIn(nodes: readonly SchemaNode[], home: ModuleInfo, inStructure: boolean, above = ''): Section[] {
  return nodes
    .filter((node) => node.enabled && node.module.name !== home.name)
    .flatMap((node) => {
      const path = `${above}/${node.module.prefix}:${node.name}`;
      const added = node.children.filter(({ module }) => module.name === home.name);
      const title = `${inStructure ? 'augment-structure' : 'augment'} ${path}`;
      return [
        ...(added.length > 0 ? [{ title, nodes: added, inStructure }] : []),
        ...augmentsIn(node.children, home, inStructure, path),
      ];
    });
}

/** RFC 8340 2, with the sections that RFC 8791 3 adds. */
function sectionsOf(schema: Schema, home: ModuleInfo): Section[] {
  const own = schema.children.filter(({ module }) => module.name === home.name);
  const structures = [...schema.structures.values()].flatMap(
    ({ module, statement, container, schema: { children } }) =>
      module === home.name
        ? {
            title: `${container ? 'structure' : 'yang-data'} ${statement.argument}`,
            nodes: container?.children ?? children,
            inStructure: true,
          }
        : augmentsIn(children, home, true),
  );
  return [
    { nodes: own.filter(({ kind }) => kind !== 'rpc' && kind !== 'notification') },
    ...augmentsIn(schema.children, home, false),
    { title: 'rpcs', nodes: own.filter(({ kind }) => kind === 'rpc') },
    { title: 'notifications', nodes: own.filter(({ kind }) => kind === 'notification') },
    ...structures,
  ];
}

function drawSection(section: Section, home: ModuleInfo, depth: number, focus: Focus | undefined): string[] {
  const lines: string[] = [];
  const widthOf = (nodes: readonly SchemaNode[]): number =>
    nodes.reduce(
      (widest, node) =>
        Math.max(widest, isChoiceOrCase(node) ? 3 + widthOf(node.children) : labelOf(node, home).length),
      0,
    );
  const isInFocus = (node: SchemaNode): boolean =>
    !focus || focus.above.has(node) || [node, ...ancestorsOf(node)].some((each) => focus.targets.has(each));
  const draw = (nodes: readonly SchemaNode[], indent: string, levels: number, inherited?: number): void => {
    const shown = nodes.filter((node) => isShown(node) && isInFocus(node));
    if (shown.length > 0 && levels === 0) {
      lines.push(`${indent}...`);
      return;
    }
    const width = inherited ?? widthOf(shown);
    for (const node of shown) {
      lines.push(indent + lineOf(node, home, width, section.inStructure ?? false));
      draw(
        node.children,
        indent + (node === shown.at(-1) ? '   ' : '|  '),
        focus?.above.has(node) ? levels : levels - 1,
        isChoiceOrCase(node) ? width - 3 : undefined,
      );
    }
  };
  draw(section.nodes, section.title ? '    ' : '  ', depth);
  return section.title && lines.length > 0 ? ['', `  ${section.title}:`, ...lines] : lines;
}

/** The tree diagram (RFC 8340) of a registry's modules, with groupings expanded and deviations applied. */
export function tree(registry: Registry, options: TreeOptions = {}): string {
  const schema = schemaOf(registry);
  checkOptionNames(options, ['module', 'depth', 'path']);
  const { module, depth = Infinity, path } = options;
  if (depth !== Infinity && !(Number.isInteger(depth) && depth > 0))
    throw new YangError({ code: 'bad-option', message: `Found the depth ${quote(depth)}. Expected 1 or more.` });
  if (path !== undefined && typeof path !== 'string')
    throw new YangError({ code: 'bad-option', message: `Found the path ${quote(path)}. Expected text.` });
  if (module !== undefined && !schema.implemented.has(module)) {
    const message = `Found ${quote(module)}. Expected an implemented module: ${listNames(schema.implemented) || 'there is none'}.`;
    throw new YangError({ code: 'module-not-found', message, hint: spellingHint(String(module), schema.implemented) });
  }
  const focus = path && /[^/]/.test(path) ? focusOn(schema, path) : undefined;
  const diagrams = (module === undefined ? [...schema.implemented] : [module]).flatMap((name) => {
    const home = schema.modules.get(name)!;
    const lines = withinStack(() =>
      sectionsOf(schema, home).flatMap((section) => drawSection(section, home, depth, focus)),
    );
    return lines.length > 0 || module !== undefined ? `${[`module: ${name}`, ...lines].join('\n')}\n` : [];
  });
  return diagrams.join('\n');
}
