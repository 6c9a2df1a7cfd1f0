import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import { encodeExcerpt } from '../../codec/encode';
import { parseFields } from '../../codec/fields';
import { chooseFormat } from '../../codec/formats';
import { listOf, PartialCopy } from '../../codec/output/partial-copy';
import { encodingRules } from '../../codec/output-options';
import { type Branch, hasData, isPresent, newBranch, putSlot, slotOf, valuesOf } from '../../tree/storage/branch';
import { extrasOf } from '../../tree/storage/extras';
import type { Value } from '../../types/codec';
import { type Cursor, cursorAt } from '../cursor';
import { annotator } from '../errors';
import type { RetrieveOptions } from '../options';
import { heldAt } from './nodes';
import type { Readable } from './query';

function count(option: string, value: number | undefined, least: number, otherwise: number): number {
  if (value === undefined || (Number.isInteger(value) && value >= least)) return value ?? otherwise;
  const message = `The option ${option} is ${quote(value)}. Expected an integer of ${least} or more.`;
  throw new YangError({ code: 'bad-option', tag: 'invalid-value', message });
}

/**
 * One node as text, or `undefined` if it has nothing to show. It reads the stored data before it first waits.
 * @param onAsk Is called whenever a getter is asked.
 * @param readable What else there is, is treated as absent.
 */
export async function retrieve(
  cursor: Cursor,
  options: RetrieveOptions,
  onAsk?: () => void,
  readable?: Readable,
): Promise<string | undefined> {
  const { datastore, shape, role } = cursor;
  const { tree } = datastore;
  const format = chooseFormat(options);
  const reach = {
    depth: count('depth', options.depth, 1, Infinity),
    fields: options.fields === undefined ? undefined : parseFields(shape, options.fields),
  };
  const [offset, limit] = [count('offset', options.offset, 0, 0), count('limit', options.limit, 0, Infinity)];
  const ask = (parent: Branch, child: typeof shape) => {
    onAsk?.();
    return datastore.bindings!.ask(cursorAt(datastore, parent).child(child), parent);
  };
  const selection = encodingRules(cursor.datastore.tree, options);
  const excerpt = new PartialCopy(tree, selection, ask, readable);
  if (readable && !readable.has(cursor.path)) return undefined;
  const holder = cursor.owner?.branch;
  if (cursor.parent && (!holder || shape.inMessage || (shape.state && !selection.state))) return undefined;
  // The root's children are what is written, and for any other node a stand-in for its parent has only that one child.
  const top = holder ? newBranch(holder[0], holder[1]) : excerpt.branch(tree.root, undefined, reach);
  if (holder) {
    putSlot(top, holder[0].layout.extras, shape.isTerminal ? extrasOf(holder) : undefined);
    const entry = role === 'entry' ? cursor.storedBranch : undefined;
    if (role === 'node') excerpt.fill(top, holder, shape, reach, (items) => items.slice(offset, offset + limit));
    else
      putSlot(
        top,
        shape,
        role === 'value' ? [cursor.pinned as Value] : entry && listOf([excerpt.branch(entry, top, reach)]),
      );
  }
  while (excerpt.pending.length > 0) await Promise.all(excerpt.pending.splice(0));
  if (options.content === 'state') holder ? excerpt.keepStateIn(top, shape) : excerpt.keepState(top);
  // RFC 8040 3.5.4: a leaf that is asked for by name answers with its default.
  if (holder && shape.isTerminal && options.content !== 'state' && slotOf(top, shape) === undefined) {
    const [held, sieve] = [heldAt(cursor), readable?.sieve(holder, shape)];
    putSlot(top, shape, typeof sieve === 'function' ? valuesOf(shape, held).filter(sieve) : held);
  }
  // An empty container would tell that hidden data keeps it stored.
  if (readable && holder && excerpt.cutShort.size === 0 && !hasData(shape, slotOf(top, shape))) return undefined;
  if (holder && !isPresent(shape, slotOf(top, shape))) return undefined;
  const settings = { format, space: options.space ?? 0, annotator: annotator(datastore, 'encode') };
  return encodeExcerpt(tree, top, holder && shape, excerpt.cutShort, settings);
}
