import { type Registry, YangError } from 'yang-ts';
import { listNames, quote, spellingHint } from '../../base/wording';
import { splitGnmiPath } from '../../path/gnmi-path';
import type { Module } from '../../schema/link/module';
import type { ModuleInfo, Schema, SchemaNode } from '../../schema/nodes';
import { childrenOf, type Statement } from '../../syntax/statement';
import { badOption, checkOptionNames, schemaOf } from '../shared/input';
import { isChoiceOrCase } from '../shared/members';
import { withinStack } from '../shared/stack';
import { type Line, labelOf, lineOf, lineOfUses, type Place } from './line';
import { wrapField, wrapLine } from './wrap';

export interface TreeOptions {
  /** The module to draw. If omitted, every implemented module that has nodes. */
  readonly module?: string | undefined;
  /** How many levels to draw, counted from the end of `path`. Deeper ones collapse to `...`. */
  readonly depth?: number | undefined;
  /** Draws only this node, its ancestors and what is below it. Steps may have a module's name or prefix. */
  readonly path?: string | undefined;
  /** Adds a section for each grouping at the top of the module (RFC 8340 2.2). With `path` there are none. */
  readonly groupings?: boolean | undefined;
  /** Draws each `uses` as one line with the name of its grouping, in place of the nodes that it brings. */
  readonly uses?: boolean | undefined;
  /** Breaks the lines that have more characters than this (RFC 8340 3.1). */
  readonly lineLength?: number | undefined;
}

interface Style {
  readonly depth: number;
  readonly focus: Focus | undefined;
  readonly uses: boolean;
  readonly lineLength: number;
}

interface Section {
  readonly title?: string;
  readonly nodes: readonly SchemaNode[];
  readonly place?: Place;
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
function augmentsIn(nodes: readonly SchemaNode[], home: ModuleInfo, place: Place, above = ''): Section[] {
  return nodes
    .filter((node) => node.enabled && node.module.name !== home.name)
    .flatMap((node) => {
      const path = `${above}/${node.module.prefix}:${node.name}`;
      const added = node.children.filter(({ module }) => module.name === home.name);
      const title = `${place === 'structure' ? 'augment-structure' : 'augment'} ${path}`;
      return [
        ...(added.length > 0 ? [{ title, nodes: added, place }] : []),
        ...augmentsIn(node.children, home, place, path),
      ];
    });
}

function groupingsOf(registry: Registry, home: ModuleInfo): Section[] {
  return (home as Module).sources
    .flatMap(({ statement }) => childrenOf(statement, 'grouping'))
    .map((grouping) => ({
      title: `grouping ${grouping.argument}`,
      nodes: registry.nodesOfGrouping(grouping),
      place: 'grouping',
    }));
}

/** RFC 8340 2, with the sections that RFC 8791 3 adds. */
function sectionsOf(schema: Schema, home: ModuleInfo, groupings: readonly Section[]): Section[] {
  const own = schema.children.filter(({ module }) => module.name === home.name);
  const structures = [...schema.structures.values()].flatMap(
    ({ module, statement, container, schema: { children } }) =>
      module === home.name
        ? {
            title: `${container ? 'structure' : 'yang-data'} ${statement.argument}`,
            nodes: container?.children ?? children,
            place: 'structure' as const,
          }
        : augmentsIn(children, home, 'structure'),
  );
  return [
    { nodes: own.filter(({ kind }) => kind !== 'rpc' && kind !== 'notification') },
    ...augmentsIn(schema.children, home, 'datastore'),
    { title: 'rpcs', nodes: own.filter(({ kind }) => kind === 'rpc') },
    { title: 'notifications', nodes: own.filter(({ kind }) => kind === 'notification') },
    ...groupings,
    ...structures,
  ];
}

function drawSection(section: Section, home: ModuleInfo, { depth, focus, uses, lineLength }: Style): string[] {
  const lines: string[] = [];
  const widthOf = (nodes: readonly SchemaNode[]): number =>
    nodes.reduce(
      (widest, node) =>
        Math.max(widest, isChoiceOrCase(node) ? 3 + widthOf(node.children) : labelOf(node, home).length),
      0,
    );
  const isInFocus = (node: SchemaNode): boolean =>
    !focus || focus.above.has(node) || [node, ...ancestorsOf(node)].some((each) => focus.targets.has(each));
  // The way to the end of a path is always expanded.
  const usesOf = (node: SchemaNode): Statement | undefined =>
    uses && !focus?.above.has(node) && !focus?.targets.has(node)
      ? node.broughtBy.findLast(({ keyword }) => keyword === 'uses')
      : undefined;
  const print = ({ marks, label, fields }: Line, indent: string, below: string): void => {
    lines.push(...wrapLine(indent + marks + label, fields, below.padEnd(indent.length + marks.length + 2), lineLength));
  };
  const draw = (nodes: readonly SchemaNode[], indent: string, levels: number, inherited?: number): void => {
    const shown = nodes.filter((node) => isShown(node) && isInFocus(node));
    if (shown.length > 0 && levels === 0) {
      lines.push(`${indent}...`);
      return;
    }
    const width = inherited ?? widthOf(shown.filter((node) => !usesOf(node)));
    const rows = [...new Set(shown.map((node) => usesOf(node) ?? node))];
    for (const row of rows) {
      const below = indent + (row === rows.at(-1) ? '   ' : '|  ');
      if ('keyword' in row) {
        print(lineOfUses(row), indent, below);
        continue;
      }
      print(lineOf(row, home, width, section.place ?? 'datastore'), indent, below);
      draw(
        row.children,
        below,
        focus?.above.has(row) ? levels : levels - 1,
        isChoiceOrCase(row) ? width - 3 : undefined,
      );
    }
  };
  draw(section.nodes, section.title ? '    ' : '  ', depth);
  if (!section.title || lines.length === 0) return lines;
  const title = `${section.title}:`;
  return ['', ...(title.includes('/') ? wrapField(title, '  ', ' '.repeat(12), lineLength) : [`  ${title}`]), ...lines];
}

/** The tree diagram (RFC 8340) of a registry's modules, with groupings expanded and deviations applied. */
export function tree(registry: Registry, options: TreeOptions = {}): string {
  const schema = schemaOf(registry);
  checkOptionNames(options, ['module', 'depth', 'path', 'groupings', 'uses', 'lineLength']);
  const { module, depth = Infinity, path, groupings = false, uses = false, lineLength = Infinity } = options;
  for (const [name, value] of Object.entries({ groupings, uses }))
    if (typeof value !== 'boolean') throw badOption(value, `true or false for "${name}"`);
  if (lineLength !== Infinity && !(Number.isInteger(lineLength) && lineLength > 0))
    throw badOption(lineLength, 'a line length of 1 or more');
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
      sectionsOf(schema, home, groupings && !focus ? groupingsOf(registry, home) : []).flatMap((section) =>
        drawSection(section, home, { depth, focus, uses, lineLength }),
      ),
    );
    return lines.length > 0 || module !== undefined ? `${[`module: ${name}`, ...lines].join('\n')}\n` : [];
  });
  return diagrams.join('\n');
}
