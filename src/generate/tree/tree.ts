import { type Registry, YangError } from 'yang-ts';
import { listNames, quote, spellingHint } from '../../base/wording';
import { splitGnmiPath } from '../../path/gnmi-path';
import type { Module } from '../../schema/link/module';
import type { ModuleInfo, Schema, SchemaNode } from '../../schema/nodes';
import { childrenOf, type Statement } from '../../syntax/statement';
import { badOption, checkOptionNames, schemaOf } from '../shared/input';
import { isChoiceOrCase } from '../shared/members';
import { MountedNodes } from '../shared/mounted-nodes';
import { withinStack } from '../shared/stack';
import { type Line, labelOf, lineOf, lineOfUses, type Place } from './line';
import { Row } from './row';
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
  readonly rows: readonly Row[];
  readonly place?: Place;
}

/** The rows of some sibling nodes that have no row above them. Each node keeps its row, which a focus may hold. */
type RowsOf = (nodes: readonly SchemaNode[]) => Row[];

/** The nodes that a path names, and those on the way to them. */
interface Focus {
  readonly targets: ReadonlySet<Row>;
  readonly above: ReadonlySet<Row>;
}

function isShown(node: SchemaNode): boolean {
  return node.enabled && ((node.kind !== 'input' && node.kind !== 'output') || node.children.some(isShown));
}

function topRows(schema: Schema): RowsOf {
  const mounted = new MountedNodes(schema);
  const rows = new Map<SchemaNode, Row>();
  return (nodes) => nodes.map((node) => rows.get(node) ?? rows.set(node, new Row(mounted, node)).get(node)!);
}

function focusOn(schema: Schema, rowsOf: RowsOf, path: string): Focus {
  const within = (rows: readonly Row[]): Row[] =>
    rows
      .filter(({ node }) => isShown(node))
      .flatMap((row) => (isChoiceOrCase(row.node) ? [row, ...within(row.children)] : [row]));
  let targets: Row[] = [];
  let candidates = within(
    rowsOf([...schema.children, ...[...schema.structures.values()].flatMap((structure) => structure.schema.children)]),
  );
  // A diagram has no instances, so the keys in a path that was copied from data are passed over.
  for (const step of splitGnmiPath(path)?.map(({ name }) => name) ?? path.split('/').filter(Boolean)) {
    targets = candidates.filter(({ node: { name, module } }) =>
      [name, `${module.name}:${name}`, `${module.prefix}:${name}`].includes(step),
    );
    if (targets.length === 0) {
      const names = new Set(candidates.map(({ node }) => node.name));
      const message = `Found ${quote(step)} in the path ${quote(path)}. Expected ${listNames(names) || 'no further step'}.`;
      throw new YangError({ code: 'bad-option', message, hint: spellingHint(step, names) });
    }
    candidates = within(targets.flatMap(({ children }) => children));
  }
  return { targets: new Set(targets), above: new Set(targets.flatMap(({ ancestors }) => ancestors)) };
}

/** A section for each place where `home` adds nodes to another module's. */
function augmentsIn(rows: readonly Row[], home: ModuleInfo, place: Place, above = ''): Section[] {
  return rows
    .filter(({ node }) => node.enabled && node.module.name !== home.name)
    .flatMap(({ node, own }) => {
      const path = `${above}/${node.module.prefix}:${node.name}`;
      const added = own.filter((row) => row.node.module.name === home.name);
      const title = `${place === 'structure' ? 'augment-structure' : 'augment'} ${path}`;
      return [...(added.length > 0 ? [{ title, rows: added, place }] : []), ...augmentsIn(own, home, place, path)];
    });
}

function groupingsOf(registry: Registry, rowsOf: RowsOf, home: ModuleInfo): Section[] {
  return (home as Module).sources
    .flatMap(({ statement }) => childrenOf(statement, 'grouping'))
    .map((grouping) => ({
      title: `grouping ${grouping.argument}`,
      rows: rowsOf(registry.nodesOfGrouping(grouping)),
      place: 'grouping',
    }));
}

/** RFC 8340 2, with the sections that RFC 8791 3 adds. */
function sectionsOf(schema: Schema, rowsOf: RowsOf, home: ModuleInfo, groupings: readonly Section[]): Section[] {
  const own = schema.children.filter(({ module }) => module.name === home.name);
  const structures = [...schema.structures.values()].flatMap(
    ({ module, statement, container, schema: { children } }) =>
      module === home.name
        ? {
            title: `${container ? 'structure' : 'yang-data'} ${statement.argument}`,
            rows: container ? rowsOf([container])[0]!.children : rowsOf(children),
            place: 'structure' as const,
          }
        : augmentsIn(rowsOf(children), home, 'structure'),
  );
  return [
    { rows: rowsOf(own.filter(({ kind }) => kind !== 'rpc' && kind !== 'notification')) },
    ...augmentsIn(rowsOf(schema.children), home, 'datastore'),
    { title: 'rpcs', rows: rowsOf(own.filter(({ kind }) => kind === 'rpc')) },
    { title: 'notifications', rows: rowsOf(own.filter(({ kind }) => kind === 'notification')) },
    ...groupings,
    ...structures,
  ];
}

function drawSection(section: Section, home: ModuleInfo, { depth, focus, uses, lineLength }: Style): string[] {
  const lines: string[] = [];
  const widthOf = (rows: readonly Row[]): number =>
    rows.reduce(
      (widest, row) =>
        Math.max(widest, isChoiceOrCase(row.node) ? 3 + widthOf(row.children) : labelOf(row, home).length),
      0,
    );
  const isInFocus = (row: Row): boolean =>
    !focus || focus.above.has(row) || [row, ...row.ancestors].some((each) => focus.targets.has(each));
  // The way to the end of a path is always expanded, and so are the top nodes below a mount point, which have marks.
  const usesOf = (row: Row): Statement | undefined =>
    uses && !focus?.above.has(row) && !focus?.targets.has(row) && !row.isGrafted
      ? row.node.broughtBy.findLast(({ keyword }) => keyword === 'uses')
      : undefined;
  const print = ({ marks, label, fields }: Line, indent: string, below: string): void => {
    lines.push(...wrapLine(indent + marks + label, fields, below.padEnd(indent.length + marks.length + 2), lineLength));
  };
  const draw = (siblings: readonly Row[], indent: string, levels: number, inherited?: number): void => {
    const shown = siblings.filter((row) => isShown(row.node) && isInFocus(row));
    if (shown.length > 0 && levels === 0) {
      lines.push(`${indent}...`);
      return;
    }
    const width = inherited ?? widthOf(shown.filter((row) => !usesOf(row)));
    const rows = [...new Set(shown.map((row) => usesOf(row) ?? row))];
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
        isChoiceOrCase(row.node) ? width - 3 : undefined,
      );
    }
  };
  draw(section.rows, section.title ? '    ' : '  ', depth);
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
  const rowsOf = topRows(schema);
  const focus = path && /[^/]/.test(path) ? focusOn(schema, rowsOf, path) : undefined;
  const diagrams = (module === undefined ? [...schema.implemented] : [module]).flatMap((name) => {
    const home = schema.modules.get(name)!;
    const lines = withinStack(() =>
      sectionsOf(schema, rowsOf, home, groupings && !focus ? groupingsOf(registry, rowsOf, home) : []).flatMap(
        (section) => drawSection(section, home, { depth, focus, uses, lineLength }),
      ),
    );
    return lines.length > 0 || module !== undefined ? `${[`module: ${name}`, ...lines].join('\n')}\n` : [];
  });
  return diagrams.join('\n');
}
