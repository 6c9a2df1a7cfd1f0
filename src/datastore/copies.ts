import { STORED } from '../codec/output/output-rules';
import { PlainWriter } from '../codec/output/plain-writer';
import { type Members, putMember } from '../tree/input';
import type { Shape } from '../tree/shape/shape';
import type { Before, Pair } from '../tree/storage/before';
import type { Branch, Slot } from '../tree/storage/branch';
import type { Cursor } from './cursor';
import type { Datastore } from './datastore';

function plain(cursor: Cursor, held: Slot): unknown {
  const { datastore, shape } = cursor;
  if (cursor.role === 'value') return held === undefined ? undefined : shape.codec.present(cursor.pinned!);
  const holder = held === undefined && shape.isTerminal ? cursor.owner!.branch : undefined;
  const writer = new PlainWriter(datastore.tree, { ...datastore.outputRules(), provided: 'none' });
  return writer.slot(shape, holder ? datastore.tree.host.implied(holder, shape) : held);
}

/** A plain copy of what is stored at a cursor, with defaults. */
export function plainCopy(cursor: Cursor): unknown {
  return plain(cursor, cursor.stored);
}

/** A plain copy of what a slot holds, without defaults. */
export function storedCopy({ tree }: Datastore, shape: Shape, held: Slot): unknown {
  return new PlainWriter(tree, STORED).slot(shape, held);
}

/** A plain copy of what was there before the writes that `earlier` covers. */
export function priorOf(cursor: Cursor, earlier: Before): unknown {
  const isNew =
    cursor.owner !== undefined && cursor.owner.pair(earlier).before === undefined && !cursor.owner.shape.nonPresence;
  return isNew ? undefined : plain(cursor, earlier.copy(cursor.pair(earlier), cursor.owner?.anchor));
}

/** Only what changed at and below a cursor. A removed node is `null`, and an entry keeps its keys. */
export function changeOf(cursor: Cursor, earlier: Before, pair: Pair): unknown {
  if (pair.after === undefined) return null;
  if (pair.shape.isTerminal) return plainCopy(cursor);
  const changes = earlier.changes(pair);
  if (cursor.isList) {
    return changes.filter(({ after }) => after).map((entry) => changeOf(cursor.below(entry), earlier, entry));
  }
  const out: Members = {};
  for (const key of pair.shape.layout.keys)
    putMember(out, key.member, key.codec.present((pair.after as Branch)[key.slot]!));
  for (const child of changes) putMember(out, child.shape.member, changeOf(cursor.below(child), earlier, child));
  return out;
}
