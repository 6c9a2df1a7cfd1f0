import { YangError } from '../../base/error';
import { isPastLimit } from '../../base/limits';
import { quote } from '../../base/wording';
import { faultAt } from '../../path/errors';
import {
  isPlainPath,
  keyInPredicate,
  keyInStep,
  nameEnd,
  readJoinedKeys,
  readKeyPredicates,
  stepEnd,
} from '../../path/short-form';
import type { MountSite } from '../../tree/shape/mount-site';
import type { Shape } from '../../tree/shape/shape';
import type { Branch, DataNode } from '../../tree/storage/branch';
import { keyFrom } from '../../tree/storage/keys';
import { type Meter, STEPS_PER_CURSOR, spend } from '../../tree/xpath/metered-host';
import { Refusal } from '../../types/codec';
import { type Cursor, cursorAt } from '../cursor';
import { evaluate, evaluateAt } from './query';

/** What a path leads to. Unlike XPath's node-sets, it can hold whole lists and nodes that are absent. */
export class PathResult {
  readonly cursors: Cursor[] = [];
  /** Whether the path went through all the entries of a list, and so does not address one place. */
  fannedOut = false;
  /** Whether a step was taken for a key, which explains characters that XPath would not allow. */
  triedKey = false;
  spent = 0;
}

/** The cursor with its getter's value, if it has one. */
export function resolved(cursor: Cursor): Cursor {
  const { bindings } = cursor.datastore;
  if (cursor.role !== 'node' || cursor.detached || !bindings?.provides(cursor.shape)) return cursor;
  const holder = cursor.owner!.branch;
  const held = holder && bindings.provide(holder, cursor.shape);
  return held === cursor.stored ? cursor : cursor.showing(held);
}

/** The entries with a key such as `a,10`, or for a list without keys the one at a position. */
export function entriesByJoinedKey(list: Cursor, key: string): Branch[] {
  const { shape, storedEntries: entries, datastore } = list;
  if (!entries) return [];
  const { keys } = shape.layout;
  const values = keys.length > 0 ? readJoinedKeys(shape, key) : undefined;
  // Only a comparison with each entry can tell which commas part the keys.
  if (!values && keys.length > 1) return entries.all().filter((each) => datastore.tree.host.hasKey(each, key));
  const entry = keys.length === 0 ? entries.all()[Number(key) - 1] : values && entries.get(keyFrom(shape, values));
  return entry ? [entry] : [];
}

/** It refuses a key that several entries answer to, since a caller may go on to write to the one that it gets. */
export function entryByJoinedKey(list: Cursor, key: string): Cursor | undefined {
  const entries = entriesByJoinedKey(list, key);
  if (entries.length < 2) return entries[0] && list.entry(entries[0]);
  throw new YangError({
    code: 'ambiguous-key',
    tag: 'invalid-value',
    ...faultAt(list.path),
    message: `${entries.length} entries have keys that join to ${quote(key)}.`,
    hint: `Name each key, as in ${list.entry(entries[0]!).identifier}.`,
  });
}

/** The instances of a node that pass the predicates in `path` from `start` to `end`. */
function filtered(cursor: Cursor, path: string, start: number, end: number, meter: Meter): Cursor[] | undefined {
  const { shape } = cursor;
  if (cursor.isList && shape.layout.keys.length > 0) {
    const values = readKeyPredicates(shape, path, start, end);
    const joined = values ? undefined : keyInPredicate(path.slice(start, end));
    if (joined !== undefined) {
      const entry = entryByJoinedKey(resolved(cursor), joined);
      return entry ? [entry] : [];
    }
    if (values?.every((value) => !(value instanceof Refusal))) {
      const list = resolved(cursor);
      const entry = list.storedEntries?.get(keyFrom(shape, values));
      return entry ? [list.entry(entry)] : [];
    }
  }
  const step = `x${path.slice(start, end)}`;
  if (!isPlainPath(step)) return undefined;
  const whole = cursor.role === 'node' && cursor.parent !== undefined;
  const from = whole ? cursor.owner!.branch : cursor.anchor;
  const test = whole ? (shape.module ? `${shape.module}:${shape.name}` : shape.name) : 'self::node()';
  const nodes = from ? (evaluateAt(cursor, from, test + step.slice(1), meter) as DataNode[]) : [];
  spend(meter, nodes.length * STEPS_PER_CURSOR, cursor.datastore.limits.queryWork);
  return nodes.map((node) => cursorAt(cursor.datastore, node));
}

/** Where a path goes on from several cursors, which are taken in turn. */
interface Fork {
  readonly cursors: Iterator<Cursor, undefined>;
  readonly offset: number;
}

function* cursorsOf(list: Cursor, entries: readonly Branch[]): Iterator<Cursor, undefined> {
  for (const entry of entries) yield list.entry(entry);
}

/** Follows a path that only names nodes and keys. It answers false at any step that is something else. */
function walk(from: Cursor, path: string, offset: number, out: PathResult): boolean {
  const first = walkToFork(from, path, offset, out);
  if (typeof first === 'boolean') return first;
  const forks = [first];
  for (let fork = forks.at(-1); fork; fork = forks.at(-1)) {
    const cursor = fork.cursors.next().value;
    const next = cursor && walkToFork(cursor, path, fork.offset, out);
    if (next === false) return false;
    if (next === undefined) forks.pop();
    else if (next !== true) forks.push(next);
  }
  return true;
}

/** A name that was just cut out of a path is quicker to compare than to hash. */
function childNamed(cursor: Cursor, name: string): Shape | undefined {
  const { shape } = cursor;
  if (shape.likelyStep?.member === name) return shape.likelyStep;
  const child = shape.isTerminal ? undefined : cursor.names.find(name);
  if (child && !shape.shapes.varies) shape.likelyStep = child;
  return child;
}

function walkToFork(from: Cursor, path: string, offset: number, out: PathResult): Fork | boolean {
  let cursor: Cursor | undefined = from;
  for (let start = offset; cursor && start < path.length; ) {
    const middle = nameEnd(path, start);
    const end = stepEnd(path, middle);
    const name = path.slice(start, middle);
    if (name === '..') cursor = cursor.owner;
    else if (name !== '.') {
      const here: Cursor = resolved(cursor);
      const child = childNamed(here, name);
      if (!here.isList) cursor = child && here.child(child);
      else if (child) {
        out.fannedOut = true;
        const entries: readonly Branch[] = here.storedEntries?.all() ?? [];
        spend(out, entries.length * STEPS_PER_CURSOR, here.datastore.limits.queryWork);
        return { cursors: cursorsOf(here, entries), offset: start };
      } else {
        out.triedKey = true;
        cursor = entryByJoinedKey(here, keyInStep(name));
      }
      if (!cursor) return false;
    }
    start = end + 1;
    if (cursor && end > middle) {
      const matches = filtered(cursor, path, middle, end, out);
      out.fannedOut ||= matches !== undefined && matches.length > 1;
      if (matches?.length !== 1) return matches ? { cursors: matches.values(), offset: start } : false;
      cursor = matches[0];
    }
  }
  if (cursor) out.cursors.push(cursor);
  return true;
}

/** Where an absolute path starts: at the nearest mount point above that has its first node, or else at the root. */
export function rootFor(from: Cursor, path: string, start = from.shape.shapes.mount): Cursor {
  let cursor = from;
  for (let mount = start; mount; { mount } = mount.point.shapes) {
    while (cursor.shape.depth > mount.point.depth) cursor = cursor.owner!;
    if (path === '/' || mount.shapes.root.layout.find(path.slice(1, nameEnd(path, 1)))) return cursor;
  }
  return from.datastore.root;
}

/**
 * Everything that a path, or any XPath expression, leads to.
 * @param mount The one whose mount point is `/`, if that is not the one that `from` is in.
 */
export function select(from: Cursor, path: string, mount?: MountSite): PathResult | string | number | boolean {
  if (typeof path !== 'string') {
    throw new YangError({ code: 'bad-path', tag: 'invalid-value', message: `Found ${quote(path)}. Expected a path.` });
  }
  const { root, observer } = from.datastore;
  observer.collectEdits(false);
  const absolute = path.startsWith('/');
  const selected = new PathResult();
  const walked = walk(absolute ? rootFor(from, path, mount) : from, path, absolute ? 1 : 0, selected);
  if (walked && selected.cursors.length > 0) return selected;
  if (isPlainPath(path)) {
    // In yang-js the root of a statement on its own is that statement's node.
    const [top, other] = root.shape.shapes.standalone && absolute ? root.shape.layout.children : [];
    if (top && !other && !walked && selected.cursors.length === 0) walk(root.child(top), path, 1, selected);
    return selected;
  }
  try {
    const value = evaluate(from, path, mount);
    return typeof value === 'object' ? Object.assign(new PathResult(), { cursors: value }) : value;
  } catch (error) {
    if (selected.triedKey && error instanceof YangError && !isPastLimit(error)) return selected;
    throw error;
  }
}
