import type { ModuleInfo, SchemaNode } from '../../schema/nodes';
import { argumentOf, childOf, childrenOf, type Statement } from '../../syntax/statement';
import type { Row } from './row';

/** What a section draws. Outside a datastore, a node is neither configuration nor state unless it says so. */
export type Place = 'datastore' | 'grouping' | 'structure';

export interface Line {
  /** All that comes before the name, as in `+--rw `. */
  readonly marks: string;
  readonly label: string;
  /** The keys or the type, and the features. */
  readonly fields: readonly string[];
}

const STATUS_MARKS = new Map([
  ['deprecated', 'x'],
  ['obsolete', 'o'],
]);

function statusOf(statements: readonly Statement[]): string {
  const stated = statements.map((statement) => argumentOf(statement, 'status'));
  return STATUS_MARKS.get(stated.find(Boolean) ?? '') ?? '+';
}

function flagsOf({ node, graft, ancestors }: Row, place: Place): string {
  if (node.kind === 'rpc' || node.kind === 'action') return '-x';
  if (node.kind === 'notification') return '-n';
  if (node.mountPoint) return 'mp';
  if (place === 'structure') return '';
  // RFC 8340 4.1: what a parent reference reaches is written only outside.
  if (graft?.mark === '@') return 'ro';
  if (node.kind === 'input' || ancestors.some((above) => above.node.kind === 'input')) return '-w';
  if (!node.config) return 'ro';
  return place === 'grouping' ? '' : 'rw';
}

/** The name with its marks, as in `ip:address*` or `(transport)?`. */
export function labelOf(row: Row, home: ModuleInfo): string {
  const { node } = row;
  const { kind, module, mandatory, parent } = node;
  const name = module.name === row.homeIn(home)?.name ? node.name : `${module.prefix}:${node.name}`;
  const mark = row.isGrafted ? row.graft!.mark : '';
  if (kind === 'case') return `:(${name})`;
  if (kind === 'choice') return `(${name})${mandatory ? '' : '?'}`;
  if (kind === 'list' || kind === 'leaf-list') return `${name}${mark}*`;
  if (kind === 'leaf' || kind === 'anydata' || kind === 'anyxml')
    return mandatory || parent?.keys.includes(node) ? name + mark : `${name}${mark}?`;
  return node.presence ? `${name}${mark}!` : name + mark;
}

/** Keeps a prefix only where the path enters another module. */
function shortPath(path: string, ownPrefix: string): string {
  let current = ownPrefix;
  return path.replace(/\s+/g, ' ').replace(/\[[^\]]*\]|([\w.-]+):/g, (text, prefix: string | undefined) => {
    if (prefix === current) return '';
    current = prefix ?? current;
    return text;
  });
}

function typeOf(node: SchemaNode): string {
  if (node.kind === 'anydata' || node.kind === 'anyxml') return `<${node.kind}>`;
  if (!node.type) return '';
  const written = [node.statement, ...node.amendments].map((each) => childOf(each, 'type')).findLast(Boolean);
  const path = written?.argument === 'leafref' && argumentOf(written, 'path');
  return path ? `-> ${shortPath(path, node.module.prefix)}` : (written?.argument ?? '');
}

function featuresOf(statements: readonly Statement[]): string {
  const tests = statements.flatMap((each) => childrenOf(each, 'if-feature'));
  const names = new Set(tests.flatMap(({ argument }) => argument?.replace(/\s+/g, ' ') ?? []));
  return names.size > 0 ? `{${[...names].join(',')}}?` : '';
}

/** RFC 8340 2.6. `width` is that of the longest label among the siblings, which the types line up after. */
export function lineOf(row: Row, home: ModuleInfo, width: number, place: Place): Line {
  const { node } = row;
  const label = labelOf(row, home);
  const type = typeOf(node);
  const marks = `${statusOf([node.statement, ...node.broughtBy])}--${node.kind === 'case' ? '' : `${flagsOf(row, place)} `}`;
  const keys = node.keys.map(({ name }) => name).join(' ');
  const features = featuresOf([node.statement, ...node.amendments, ...node.broughtBy]);
  return {
    marks,
    label: type ? label.padEnd(width + 2) : label,
    fields: [keys ? `[${keys}]` : type, features].filter(Boolean),
  };
}

/** RFC 8340 2.2: a `uses` in place of its nodes. */
export function lineOfUses(uses: Statement): Line {
  return { marks: `${statusOf([uses])}---u `, label: uses.argument!, fields: [featuresOf([uses])].filter(Boolean) };
}
