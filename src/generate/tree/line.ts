import type { ModuleInfo, SchemaNode } from '../../schema/nodes';
import { argumentOf, childOf, childrenOf } from '../../syntax/statement';

const STATUS_MARKS = new Map([
  ['deprecated', 'x'],
  ['obsolete', 'o'],
]);

function statusOf(node: SchemaNode): string {
  const stated = [node.statement, ...node.broughtBy].map((statement) => argumentOf(statement, 'status'));
  return STATUS_MARKS.get(stated.find(Boolean) ?? '') ?? '+';
}

function flagsOf(node: SchemaNode, inStructure: boolean): string {
  if (node.kind === 'rpc' || node.kind === 'action') return '-x';
  if (node.kind === 'notification') return '-n';
  if (node.statement.children.some(({ keyword }) => keyword.endsWith(':mount-point'))) return 'mp';
  if (inStructure) return '';
  for (let above: SchemaNode | undefined = node; above; above = above.parent) if (above.kind === 'input') return '-w';
  return node.config ? 'rw' : 'ro';
}

/** The name with its marks, as in `ip:address*` or `(transport)?`. */
export function labelOf(node: SchemaNode, home: ModuleInfo): string {
  const { kind, module, mandatory, parent } = node;
  const name = module.name === home.name ? node.name : `${module.prefix}:${node.name}`;
  if (kind === 'case') return `:(${name})`;
  if (kind === 'choice') return `(${name})${mandatory ? '' : '?'}`;
  if (kind === 'list' || kind === 'leaf-list') return `${name}*`;
  if (kind === 'leaf' || kind === 'anydata' || kind === 'anyxml')
    return mandatory || parent?.keys.includes(node) ? name : `${name}?`;
  return node.presence ? `${name}!` : name;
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

function featuresOf(node: SchemaNode): string {
  const tests = [node.statement, ...node.amendments, ...node.broughtBy].flatMap((each) =>
    childrenOf(each, 'if-feature'),
  );
  const names = new Set(tests.flatMap(({ argument }) => argument?.replace(/\s+/g, ' ') ?? []));
  return names.size > 0 ? `{${[...names].join(',')}}?` : '';
}

/** RFC 8340 2.6. `width` is that of the longest label among the siblings, which the types line up after. */
export function lineOf(node: SchemaNode, home: ModuleInfo, width: number, inStructure: boolean): string {
  const label = labelOf(node, home);
  const type = typeOf(node);
  const parts = [
    node.kind === 'case' ? label : `${flagsOf(node, inStructure)} ${type ? label.padEnd(width + 2) : label}`,
    node.keys.length > 0 ? `[${node.keys.map(({ name }) => name).join(' ')}]` : type,
    featuresOf(node),
  ];
  return `${statusOf(node)}--${parts.filter(Boolean).join(' ')}`;
}
