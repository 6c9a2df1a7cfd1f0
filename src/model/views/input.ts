import { guardingStack } from '../../base/limits';
import type { Cursor } from '../../datastore/cursor';
import type { Datastore } from '../../datastore/datastore';
import type { WriteOptions } from '../../datastore/options';
import type { BuildOptions } from '../../tree/edit/builder';
import type { Editor } from '../../tree/edit/editor';
import { hasMembers, isFree, type Members, putMember } from '../../tree/input';
import { type View, viewBehind } from './view';

/**
 * Remembering each object would cost more than the write. Past this many, it ends a walk of objects that are shared.
 */
const MOST_UNREMEMBERED = 200_000;

/**
 * Reads what is given to a write before the write changes anything, since the data objects in it may show the very
 * nodes that are about to change.
 */
export class InputReader {
  private readonly copies = new Map<object, unknown>();
  private readonly views: [view: View, input: unknown][] = [];
  private count = 0;

  /** @param copiesAll Whether the result must outlast what its owner does to the input afterwards. */
  constructor(
    private readonly datastore: Datastore,
    private readonly copiesAll = datastore.replay.wants(datastore.transactions.writer),
  ) {}

  /**
   * `value` with plain data in the place of each data object. What holds none is the same object, unless all is copied.
   */
  read(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const { limits } = this.datastore;
    // What nests deeper than this is refused by the write.
    const levels = limits.dataDepth + 4 * limits.statementDepth;
    this.copies.clear();
    return guardingStack(limits, () => this.whole(value, levels));
  }

  /** Lets each data object that was put back where it came from stand for the data there again. */
  finish(): void {
    for (const [view, input] of this.views) view.followInput(input);
  }

  private whole(value: object, levels: number): unknown {
    const known = this.copies.get(value);
    if (known !== undefined || levels === 0) return known ?? value;
    const view = viewBehind(value);
    if (!view && ++this.count < MOST_UNREMEMBERED) return this.members(value, levels);
    // An object that contains itself is met again as itself, which the write then refuses.
    this.copies.set(value, value);
    const result = view ? view.toInput() : this.members(value, levels);
    if (view) this.views.push([view, result]);
    this.copies.set(value, result);
    return result;
  }

  private members(value: object, levels: number): unknown {
    const isArray = Array.isArray(value);
    if (!isArray && !hasMembers(value)) return value;
    const copyOf = (): Members => (isArray ? value.slice() : { ...value }) as Members;
    let copy = this.copiesAll && isFree(value) ? copyOf() : undefined;
    for (const name of isArray ? value.keys() : Object.keys(value)) {
      const member = (copy ?? (value as Members))[name];
      if (typeof member !== 'object' || member === null) continue;
      const plain = this.whole(member, levels - 1);
      if (plain !== member) putMember((copy ??= copyOf()), name as string, plain);
    }
    return copy ?? value;
  }
}

/** Makes one write at `cursor` with what a user gave. */
export function writeInput(
  cursor: Cursor,
  options: WriteOptions,
  value: unknown,
  edit: (editor: Editor, input: unknown) => void,
  build?: Partial<BuildOptions>,
  done?: () => void,
): void {
  const { datastore } = cursor;
  const reader = typeof value === 'object' && value !== null ? new InputReader(datastore) : undefined;
  const input = reader ? reader.read(value) : value;
  const finish = (): void => {
    done?.();
    reader?.finish();
  };
  datastore.write(cursor, options, (editor) => edit(editor, input), { build, done: finish });
}

/** For input that is only checked or built apart: the plain data of an object that is a view. */
export function unwrap(input: object): unknown {
  return viewBehind(input)?.toInput() ?? input;
}
