// What a path gives from a node, in the four forms of `get`, `find`, `in` and `evaluate`. With `mount`, the node is a
// mount point that is taken for the root of that mount.

import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { Cursor } from '../../datastore/cursor';
import { type PathResult, select } from '../../datastore/read/locate';
import { entriesOf, existing, lenientSelect } from '../../datastore/read/nodes';
import { evaluate } from '../../datastore/read/query';
import type { MountSite } from '../../tree/shape/mount-site';
import { propertyOf } from './live';
import type { XPathValue } from './options';
import type { Property } from './property';
import { XPath } from './xpath';

type Path = string | XPath;

function pathText(path: Path): string {
  return typeof path === 'object' && path instanceof XPath ? `${path}` : path;
}

export function selectData(from: Cursor, path: Path, mount?: MountSite): unknown {
  const selected = lenientSelect(from, pathText(path), mount);
  if (typeof selected !== 'object') return selected;
  const { cursors, fannedOut } = selected;
  if (cursors.length === 1 && !fannedOut) return propertyOf(cursors[0]!).data;
  const data = cursors
    .flatMap(entriesOf)
    .map((cursor) => propertyOf(cursor).data)
    .filter((each) => each !== undefined);
  return data.length > 1 || cursors.some(({ isList }) => isList) ? data : data[0];
}

export function selectExisting(from: Cursor, path: Path, mount?: MountSite): Property[] {
  const selected = select(from, pathText(path), mount);
  if (typeof selected !== 'object') {
    const message = `${quote(`${path}`)} gives a ${typeof selected}, not nodes.`;
    throw new YangError({ code: 'not-nodes', tag: 'invalid-value', message, hint: 'Use evaluate.' });
  }
  const cursors = selected.cursors.flatMap((cursor) => (cursor === from ? cursor : entriesOf(cursor)));
  return cursors.filter(existing).map(propertyOf);
}

export function selectNodes(from: Cursor, path: Path, mount?: MountSite): Property | Property[] | undefined {
  const { cursors } = (lenientSelect(from, pathText(path), mount) ?? {}) as Partial<PathResult>;
  return cursors && cursors.length > 1 ? cursors.map(propertyOf) : cursors?.[0] && propertyOf(cursors[0]);
}

export function selectValue(from: Cursor, expression: Path, mount?: MountSite): XPathValue {
  const value = evaluate(from, `${expression}`, mount);
  return typeof value === 'object' ? value.map(propertyOf) : value;
}
