import { type CatalogNode, isRetired, withoutModule } from '../catalog/catalog';
import { element } from './dom';

/** What a row says of a node: its name, its keys, type or kind, and whether it is state. */
export function labelOf(node: CatalogNode): HTMLElement[] {
  const { kind, name, keys, type, access, marks, children } = node;
  const typeName = type && withoutModule(type.name) + (kind === 'leaf-list' ? '[]' : '');
  const isObvious = kind === name || (kind === 'container' && children.length > 0);
  const summary = keys.length > 0 ? `[${keys.join(' ')}]` : (typeName ?? (isObvious ? '' : kind));
  return [
    element('span', `name is-${kind}${isRetired(node) ? ' is-retired' : ''}`, name),
    element('span', type ? 'summary type' : 'summary', summary),
    ...marks.filter((mark) => /^(key|mandatory|mount point)$/.test(mark)).map((mark) => element('span', 'mark', mark)),
    ...(access === 'ro' ? [element('span', 'mark is-state', 'ro')] : []),
  ];
}

/** A description with the lines joined that were broken only for their length. Lists and drawings keep theirs. */
export function reflowed(text: string): string {
  return text.trim().replace(/(?<=[^\n]{35}[^\s|+:-])\n ?(?=[\p{L}("'`]|\d+[^\d.)])/gu, ' ');
}
