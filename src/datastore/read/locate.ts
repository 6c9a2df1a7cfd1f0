import { YangError } from '../../base/error';
import { isPastLimit } from '../../base/limits';
import { quote } from '../../base/wording';
import { isPlainPath, keyInStep, nameEnd, stepEnd } from '../../path/short-form';
import { readJoinedKeys, readKey } from '../../tree/shape/instance-identifier';
import type { Shape } from '../../tree/shape/shape';
import type { Branch, DataNode } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import { keyFrom } from '../../tree/storage/keys';
import { type Meter, STEPS_PER_CURSOR, spend } from '../../tree/xpath/metered-host';
import { Refusal, type Value } from '../../types/codec';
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

export function entryByJoinedKey(list: Cursor, key: string): Cursor | undefined {
  const { shape, stored } = list;
  if (stored === undefined) return undefined;
  const entries = stored as Entries;
  const { keys } = shape.layout;
  const values = keys.length > 0 ? readJoinedKeys(shape, key) : undefined;
  let entry = values && entries.get(keyFrom(shape, values));
  if (keys.length === 0) entry = entries.all()[Number(key) - 1];
  // Only a comparison with each entry can tell which commas part the keys.
  else if (!values && keys.length > 1) entry = entries.all().find((each) => list.datastore.tree.host.hasKey(each, key));
  return entry && list.entry(entry);
}

/** The values in predicates of the form `[a='1'][b='2']`, if they name each of a list's keys and nothing else. */
function keysIn(list: Shape, path: string, start: number, end: number): (Value | Refusal)[] | undefined {
  const { layout } = list;
  const values: (Value | Refusal)[] = new Array(layout.keys.length);
  let count = 0;
  for (let at = start; at < end; count++) {
    const equals = path.indexOf('=', at);
    const mark = path[equals + 1];
    const close = equals > 0 && (mark === "'" || mark === '"') ? path.indexOf(mark, equals + 2) : -1;
    const key =
      close > 0 &&
      close < end &&
      path[at] === '[' &&
      path[close + 1] === ']' &&
      layout.find(path.slice(at + 1, equals));
    const index = key ? layout.keys.indexOf(key) : -1;
    if (!key || index < 0 || values[index] !== undefined) return undefined;
    values[index] = readKey(key, path.slice(equals + 2, close));
    at = close + 2;
  }
  return count === values.length ? values : undefined;
}

/** The instances of a node that pass the predicates in `path` from `start` to `end`. */
function filtered(cursor: Cursor, path: string, start: number, end: number, meter: Meter): Cursor[] | undefined {
  const { shape } = cursor;
  if (cursor.isList && shape.layout.keys.length > 0) {
    const values = keysIn(shape, path, start, end);
    const joined = values ? undefined : /^\[(?:'([^']*)'|"([^"]*)")\]$/.exec(path.slice(start, end));
    if (joined) return [entryByJoinedKey(resolved(cursor), joined[1] ?? joined[2]!) ?? []].flat();
    if (values?.every((value) => !(value instanceof Refusal))) {
      const list = resolved(cursor);
      const entry = (list.stored as Entries | undefined)?.get(keyFrom(shape, values));
      return entry ? [list.entry(entry)] : [];
    }
  }
  const step = `x${path.slice(start, end)}`;
  if (!isPlainPath(step)) return undefined;
  const whole = cursor.role === 'node' && cursor.parent !== undefined;
  const from = whole ? cursor.owner!.branch : cursor.site;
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

function walkToFork(from: Cursor, path: string, offset: number, out: PathResult): Fork | boolean {
  let cursor: Cursor | undefined = from;
  for (let start = offset; cursor && start < path.length; ) {
    const middle = nameEnd(path, start);
    const end = stepEnd(path, middle);
    const name = path.slice(start, middle);
    if (name === '..') cursor = cursor.owner;
    else if (name !== '.') {
      const here: Cursor = resolved(cursor);
      const child = here.shape.isTerminal ? undefined : here.shape.layout.find(name);
      if (!here.isList) cursor = child && here.child(child);
      else if (child) {
        out.fannedOut = true;
        const entries: readonly Branch[] = (here.stored as Entries | undefined)?.all() ?? [];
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

/** Everything that a path, or any XPath expression, leads to. */
export function select(from: Cursor, path: string): PathResult | string | number | boolean {
  if (typeof path !== 'string') {
    throw new YangError({ code: 'bad-path', tag: 'invalid-value', message: `Found ${quote(path)}. Expected a path.` });
  }
  const { root, observer } = from.datastore;
  observer.collectEdits(false);
  const absolute = path.startsWith('/');
  const selected = new PathResult();
  const walked = walk(absolute ? root : from, path, absolute ? 1 : 0, selected);
  if (walked && selected.cursors.length > 0) return selected;
  if (isPlainPath(path)) {
    // In yang-js the root of a statement on its own is that statement's node.
    const [top, other] = root.shape.shapes.standalone && absolute ? root.shape.layout.children : [];
    if (top && !other && !walked && selected.cursors.length === 0) walk(root.child(top), path, 1, selected);
    return selected;
  }
  try {
    const value = evaluate(from, path);
    return typeof value === 'object' ? Object.assign(new PathResult(), { cursors: value }) : value;
  } catch (error) {
    if (selected.triedKey && error instanceof YangError && !isPastLimit(error)) return selected;
    throw error;
  }
}
