import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { DataPath } from '../../path/data-path';
import { faultAt } from '../../path/errors';
import { Editor } from '../../tree/edit/editor';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { Before } from '../../tree/storage/before';
import { type Branch, type Slot, slotOf, valuesOf } from '../../tree/storage/branch';
import { pathOf } from '../../tree/storage/branch-path';
import { nameOf } from '../../tree/storage/values';
import { textOf, type Value } from '../../types/codec';
import type { Cursor } from '../cursor';
import type { Datastore, WriteHooks } from '../datastore';
import type { WriteOptions } from '../options';
import { storedAt } from '../read/resource';
import type { EditVerb, Supervisor } from '../supervisor';
import { ChangeFinder, type ChangeListener, eachNode, eachNodeIn, isDisplaced } from './changes';
import type { Rights } from './rights';
import { whyPathIsUnfit } from './rule-path';
import { NACM, type WriteOperation } from './rules';

type Path = DataPath<Shape>;

/** A refusal that the later edits of the same request may yet take the ground from. */
interface Doubt {
  readonly error: unknown;
  isDispelled(): boolean;
}

/** Holds the writes of one request to a user's rights. What bindings and listeners write meanwhile is the program's. */
export class WriteGuard implements Supervisor, ChangeListener {
  /** While a write of the user's is under way, the parts of the journal that others have added to it. */
  private foreign: [start: number, end: number][] | undefined = undefined;
  private depth = 0;
  private readonly doubts: Doubt[] = [];
  private readonly doubtedOrders = new Set<Slot>();
  private readonly rulePaths: Path[] = [];

  /** @param start Where the transaction begins in the journal. */
  constructor(
    private readonly datastore: Datastore,
    private readonly rights: Rights,
    private readonly start: number,
  ) {}

  write(cursor: Cursor, options: WriteOptions, edit: (editor: Editor) => void, hooks: WriteHooks): void {
    const { datastore } = this;
    const { length } = datastore.tree.journal;
    const isUsers = this.depth++ === 0;
    try {
      datastore.writeUnsupervised(cursor, options, isUsers ? this.checked(edit) : edit, hooks);
    } finally {
      if (--this.depth === 1) this.foreign?.push([length, datastore.tree.journal.length]);
    }
  }

  aim(path: Path, verb: EditVerb): void {
    if (this.depth <= 1) this.rights.requireTarget(path, verb);
  }

  /** Gives the verdict on what could only be judged once all the edits were made. */
  finish(): void {
    const doubt = this.doubts.splice(0).find((each) => !each.isDispelled());
    this.doubtedOrders.clear();
    if (doubt) throw doubt.error;
    for (const path of this.rulePaths.splice(0)) {
      const { root } = this.datastore;
      const stored = storedAt(root, path)?.stored;
      const text = stored === undefined ? undefined : textOf(stored);
      const reason = text === undefined ? undefined : whyPathIsUnfit(root.shape, text);
      const message = `The rule could never apply to ${quote(text)}. ${reason}`;
      if (reason) throw new YangError({ code: 'invalid-value', tag: 'invalid-value', ...faultAt(path), message });
    }
  }

  changed(operation: WriteOperation, path: Path): void {
    this.rights.requireChange(operation, path);
    const { module, name, shapes } = path.at(-1)!.shape;
    // Rules that are mounted are another system's, and mere data here.
    if (module === NACM && name === 'path' && !shapes.mount && operation !== 'delete') this.rulePaths.push(path);
  }

  restated(path: Path): void {
    this.rights.requireRestating(path);
  }

  carried(path: Path): void {
    if (!this.rights.mayRead(path)) throw this.rights.denial(path);
  }

  moved(path: Path, parent: Branch): void {
    const { shape } = path.at(-1)!;
    const held = slotOf(parent, shape);
    if (this.doubtedOrders.has(held) || this.rights.may('update', path)) return;
    this.doubtedOrders.add(held);
    this.doubts.push({ error: this.rights.denial(path), isDispelled: () => !this.wasReordered(shape, held) });
  }

  /** RFC 8341 3.2.5: what goes because its case or its `when` no longer holds needs no right. */
  removed(parent: Branch, shape: Shape, walk: () => void): void {
    try {
      walk();
    } catch (error) {
      const { tree } = this.datastore;
      // A node inside a container may go with the container's condition.
      const isImplied = (holder: Branch | undefined, node: Shape): boolean =>
        holder !== undefined &&
        (isDisplaced(holder, node) ||
          tree.host.falseWhen(holder, node.whens, true) !== undefined ||
          (holder[SHAPE].nonPresence && isImplied(holder[1], holder[SHAPE])));
      if (!shape.lineage().some(({ inCase, whens }) => inCase || whens.length > 0)) throw error;
      this.doubts.push({ error, isDispelled: () => isImplied(parent, shape) });
    }
  }

  private wasReordered(shape: Shape, held: Slot): boolean {
    const before = new Before(this.datastore.tree, this.start).catchUp();
    if (shape.kind === 'list') return before.wasReordered({ shape, before: held, after: held, isEntry: false });
    const values = valuesOf(shape, held);
    const places = new Map(values.map((value, place) => [nameOf(value), place]));
    const order = before.valuesOf(values).flatMap((value) => places.get(nameOf(value)) ?? []);
    return order.some((place, index) => index > 0 && place < order[index - 1]!);
  }

  /** A write that is made again, to set those of others aside, has been judged already. */
  private checked(edit: (editor: Editor) => void): (editor: Editor) => void {
    let isJudged = false;
    return (given) => {
      if (isJudged) return edit(given);
      isJudged = true;
      const { journal } = given.tree;
      const { length: start } = journal;
      const foreign: [number, number][] = [];
      const editor = new GuardedEditor(given, this.datastore, this.rights);
      this.foreign = foreign;
      try {
        edit(editor);
      } finally {
        this.foreign = undefined;
      }
      for (const branch of editor.passedThrough) given.passedThrough.push(branch);
      const bounds = [start, ...foreign.flat(), journal.length];
      const own = bounds.flatMap((from, index) => (index % 2 === 0 ? journal.slice(from, bounds[index + 1]) : []));
      if (given.diagnostics.count === 0) new ChangeFinder(own, this).find();
    };
  }
}

/** Judges what leaves no trace in the journal, and keeps a `delete` binding from running for a deletion that is denied. */
class GuardedEditor extends Editor {
  constructor(
    { tree, diagnostics, builder, options }: Editor,
    datastore: Datastore,
    private readonly rights: Rights,
  ) {
    const beforeDelete = (parent: Branch, shape: Shape, entry?: Branch): void => {
      const judge = (path: Path): void => rights.requireChange('delete', path);
      if (datastore.bindings?.bindingOf(shape).delete) {
        if (entry) eachNode(pathOf(entry), entry, judge);
        else eachNodeIn(pathOf(parent), shape, slotOf(parent, shape), judge);
      }
      options.beforeDelete?.(parent, shape, entry);
    };
    super(tree, diagnostics, builder, { ...options, beforeDelete: options.beforeDelete && beforeDelete });
  }

  override put(parent: Branch, shape: Shape, value: Slot): void {
    if (!shape.isKey && !shape.state && value === slotOf(parent, shape)) {
      if (value === undefined) this.rights.requireTarget(pathTo(parent, shape), 'remove');
      else this.rights.requireRestating(pathTo(parent, shape));
    }
    super.put(parent, shape, value);
  }

  override refill(branch: Branch, input: unknown): void {
    const former = branch.slice() as Branch;
    super.refill(branch, input);
    // A refused input leaves the branch as it was.
    if (this.diagnostics.count > 0) return;
    for (const shape of branch[SHAPE].layout.children) {
      const held = slotOf(branch, shape);
      if (!shape.isKey && held !== undefined && held === slotOf(former, shape))
        this.rights.requireRestating(pathTo(branch, shape));
    }
  }

  override mergeInto(branch: Branch, given: unknown): void {
    this.rights.requireRestating(pathOf(branch));
    super.mergeInto(branch, given);
  }

  override merge(parent: Branch, shape: Shape, given: unknown): void {
    if (shape.kind === 'container' && given != null) this.rights.requireRestating(pathTo(parent, shape));
    for (const item of shape.kind === 'leaf-list' && given != null ? [given].flat() : []) {
      const value = this.builder.peek(parent, shape, item);
      if (value !== undefined) this.rights.requireRestating(pathTo(parent, shape, value));
    }
    super.merge(parent, shape, given);
  }
}

const pathTo = (parent: Branch, shape: Shape, ...values: Value[]): Path => [...pathOf(parent), { shape, values }];
