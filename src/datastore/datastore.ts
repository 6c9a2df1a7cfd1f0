import { YangError } from '../base/error';
import { guardingStack, type Limits } from '../base/limits';
import { Trace } from '../base/trace';
import type { OutputRules } from '../codec/output/output-rules';
import { plainRules } from '../codec/output-options';
import { Builder, type BuildOptions } from '../tree/edit/builder';
import { Editor } from '../tree/edit/editor';
import type { Shape } from '../tree/shape/shape';
import { ShapeSet } from '../tree/shape/shape-set';
import { Before } from '../tree/storage/before';
import { type Branch, slotOf } from '../tree/storage/branch';
import { condense, repeatsArrayWrite } from '../tree/storage/journal';
import type { Content } from '../tree/storage/stored-tree';
import { DataTree } from '../tree/validate/data-tree';
import { Diagnostics } from '../tree/validate/diagnostics';
import { noteLookups } from '../tree/validate/lookups';
import { Recheck, renewLookups } from '../tree/validate/recheck';
import type { WarningList } from '../tree/validate/warnings';
import type { Bindings } from './bindings';
import { Cursor } from './cursor';
import { annotator, rewrite } from './errors';
import { migrate } from './migrate';
import type { Observer } from './observer';
import type { Persist, WriteOptions } from './options';
import { isPlainLeaf, isPlainWrite, plainValue } from './plain-write';
import { Recording } from './recording';
import { Replay } from './replay';
import type { BoundSchema, SchemaProvider } from './schema-provider';
import { Transactions } from './transactions';

const trace = new Trace('yang:model');

const SHORTEST_CONDENSED = 4096;

/** What sets one write apart from the usual. */
export interface WriteHooks {
  /** Those of this write, in place of the schema's. */
  readonly limits?: Limits | undefined;
  readonly build?: Partial<BuildOptions> | undefined;
  /** Stands in for the usual checks of what was written. */
  readonly check?: ((diagnostics: Diagnostics, builder: Builder) => void) | undefined;
  /** Runs once the write has succeeded, before anyone is told of it. */
  readonly done?: (() => void) | undefined;
}

const NO_HOOKS: WriteHooks = {};

/**
 * One body of data, with its schema, its pending writes and its transactions. The live model and every protocol read
 * and write through this, at the addresses that its `root` cursor leads to.
 */
export class Datastore {
  readonly root: Cursor;
  readonly observer: Observer;
  readonly transactions = new Transactions();
  readonly replay: Replay = new Replay(this);
  /** The features that were turned on for this data alone, each as `module:name`. */
  readonly features = new Set<string>();
  persist: Persist | undefined = undefined;
  /** Is called when the pending writes are about to become permanent, while the journal still has them. */
  beforeSettling: (() => void) | undefined = undefined;
  /** Whether it is the committed version of another datastore, which runs the commit bindings in its place. */
  isVersion = false;
  /** Gives the warnings about the document that it was filled from. */
  warnings: WarningList = () => [];
  /** The length of the journal that `rollback` returns to. */
  savepoint = 0;
  /** The datastore that its data has moved to. */
  successor: Datastore | undefined = undefined;
  /** The provider's count of changes when the schema was last asked for. */
  private seen: number;
  private resolved: BoundSchema;
  private data: DataTree;
  private currentBindings: Bindings | undefined = undefined;
  private history: { tree: DataTree; committed: Before } | undefined = undefined;
  /** That of the write which is under way, if it may have to be made again. */
  private recording: Recording | undefined = undefined;
  /** The leaf that `writeLeaf` last found plain. Any other write may bring a node whose `when` reads it. */
  private plainLeaf: Shape | undefined = undefined;
  private writing = 0;
  private quiet = 0;
  private condenseAt = SHORTEST_CONDENSED;

  constructor(
    public provider: SchemaProvider,
    content: Content,
    observe: (datastore: Datastore) => Observer,
  ) {
    this.resolved = provider.resolve(this.features);
    this.seen = provider.changes.count;
    this.data = new DataTree(ShapeSet.of(this.resolved.schema, this.resolved.top), content);
    this.root = new Cursor(this, this.data.shapes.root, undefined);
    this.observer = observe(this);
    this.bind();
  }

  get tree(): DataTree {
    if (this.seen !== this.provider.changes.count) this.followSchema();
    return this.data;
  }

  get boundSchema(): BoundSchema {
    if (this.seen !== this.provider.changes.count) this.followSchema();
    return this.resolved;
  }

  get bindings(): Bindings | undefined {
    if (this.seen !== this.provider.changes.count) this.followSchema();
    return this.currentBindings;
  }

  get limits(): Limits {
    return this.resolved.schema.limits;
  }

  /** Whether it has followed every change to its schema and bindings. */
  get isUpToDate(): boolean {
    return this.seen === this.provider.changes.count;
  }

  get isWriting(): boolean {
    return this.writing > 0;
  }

  /** The data as it was at the last commit. */
  get committed(): Before {
    const { tree } = this;
    if (this.history?.tree !== tree || this.history.committed.epoch !== tree.epoch) {
      this.history = { tree, committed: new Before(tree, 0) };
    }
    return this.history.committed.catchUp();
  }

  /** What data objects and `toJSON` show. */
  outputRules(state = true): OutputRules {
    return plainRules(this.tree, state, this.observer.unfinishedItems);
  }

  buildOptions(options: WriteOptions, recording?: Recording): BuildOptions {
    const { content, shapes } = this.tree;
    const filters = this.currentBindings?.filters(options, true, recording);
    const { unwrap, admit } = this.observer.inputOptions(options);
    return { content, force: options.force, dropRepeats: !shapes.schema.strict, filters, unwrap, admit };
  }

  /** Follows the schema as it is now. It waits for a write that is under way, whose shapes must stay valid. */
  followSchema(provider = this.provider): void {
    if (this.writing > 0) return;
    const resolved = provider.resolve(this.features);
    const shapes = ShapeSet.of(resolved.schema, resolved.top);
    [this.provider, this.seen, this.resolved] = [provider, provider.changes.count, resolved];
    if (shapes !== this.data.shapes) {
      trace.log('moving data to a changed schema');
      const saved = { start: this.savepoint };
      this.data = migrate(this.data, shapes, [saved, ...this.transactions.open, ...this.replay.log]);
      this.savepoint = saved.start;
    }
    this.bind();
    this.changed();
  }

  /** Makes the cursors of `other`, whose data has been copied here, address this datastore. */
  takeOver(other: Datastore): void {
    other.successor = this;
    this.root.adoptChildren(other.root);
  }

  /** Makes one atomic write at `cursor`. */
  write(cursor: Cursor, options: WriteOptions, edit: (editor: Editor) => void, hooks = NO_HOOKS): void {
    const { supervisor } = this.transactions;
    if (supervisor) supervisor.write(cursor, options, edit, hooks);
    else this.writeUnsupervised(cursor, options, edit, hooks);
  }

  writeUnsupervised(cursor: Cursor, options: WriteOptions, edit: (editor: Editor) => void, hooks: WriteHooks): void {
    const { tree, replay } = this;
    this.condenseIfDue();
    const start = tree.journal.length;
    if (start === 0) renewLookups(tree, this.limits);
    const writer = this.transactions.noteWrite();
    // What a binding writes is part of the write that called it.
    const log = this.isWriting ? this.recording?.writes : replay.wants(writer);
    const recording = log ? new Recording() : undefined;
    this.apply(options, edit, hooks, recording);
    if (!writer) replay.serial++;
    if (recording) {
      const again = (): void => {
        recording.replay();
        this.apply(options, edit, hooks, recording);
      };
      // Even a write that changed nothing is logged, since the value that it found may be that of a transaction which
      // fails.
      if (Array.isArray(log)) log.push(again);
      else replay.record(start, again);
    }
    hooks.done?.();
    if (tree.journal.length === start) return;
    if (trace.active) trace.log('wrote %s', cursor.identifier);
    const announce = options.suppress ? undefined : this.observer.written(cursor, start);
    this.changed();
    announce?.();
  }

  /**
   * Does what `write` would, for the commonest write: a primitive for a leaf that only its type constrains. For any
   * other, and for a value that the type refuses, it changes nothing and answers false.
   * @param holder The branch that is stored at `owner`.
   */
  writeLeaf(owner: Cursor, holder: Branch, shape: Shape, input: unknown): boolean {
    const { tree, replay } = this;
    if (this.writing > 0 || !isPlainWrite(holder, shape, input) || this.observer.unfinishedItems) return false;
    if (shape !== this.plainLeaf) {
      if (!isPlainLeaf(tree, shape) || this.currentBindings?.filtersInput(shape)) return false;
      this.plainLeaf = shape;
    }
    const writer = this.transactions.noteWrite();
    const value = replay.wants(writer) ? undefined : plainValue(shape, input);
    if (value === undefined) return false;
    this.condenseIfDue();
    if (!writer) replay.serial++;
    const old = slotOf(holder, shape);
    if (old === value) return true;
    const start = tree.journal.length;
    tree.set(holder, shape, value);
    if (trace.active) trace.log('wrote %s', owner.child(shape).identifier);
    const announce = this.observer.hasListeners ? this.observer.written(owner.child(shape), start) : undefined;
    this.changed(old !== undefined);
    announce?.();
    return true;
  }

  /** Makes the checks that the writes from `start` on went without, and removes the nodes whose `when` is now false. */
  checkDeferred(start: number): void {
    const diagnostics = new Diagnostics(this.limits);
    this.checkWritten(start, diagnostics, []);
    diagnostics.throwIfAny(annotator(this, 'commit'));
    this.changed();
  }

  /** Rolls back for a user. Inside a transaction it goes no further than its start, and from outside it may not. */
  undo(length: number): void {
    this.transactions.refuseLate();
    const { writer, open, isIdle } = this.transactions;
    if (this.isWriting || (!isIdle && (!writer || writer !== open.at(-1)))) {
      const message = 'A write, a commit or a transaction is under way, and a rollback would undo part of it.';
      throw new YangError({
        code: 'in-use',
        tag: 'operation-failed',
        path: '/',
        message,
        hint: 'Use revert, which waits.',
      });
    }
    if (writer) this.replay.undo(writer, Math.max(length, writer.start));
    else this.undoing(length, () => this.rewind(length));
  }

  /** Makes the pending writes permanent. They must have been verified. */
  settle(): void {
    this.beforeSettling?.();
    this.tree.settle();
  }

  /** Undoes the journal back to a length that it had. */
  rewind(length: number): void {
    this.tree.undo(length);
    this.savepoint = Math.min(this.savepoint, length);
    this.observer.dropUnfinished();
    this.changed();
  }

  /** Runs `undo`, which gives up the writes at and below `origin` from `start` on, and tells the listeners. */
  undoing(start: number, undo: () => void, options: WriteOptions = {}, origin = this.root): void {
    const announce = this.observer.reverting(origin, start, options);
    this.quietly(undo);
    announce();
  }

  /** Runs `action`, which passes through states that nobody should see, and tells the subscribers afterwards. */
  quietly<Result>(action: () => Result): Result {
    this.quiet++;
    try {
      return action();
    } finally {
      this.quiet--;
      this.changed();
    }
  }

  /** Runs code that can no longer change an outcome, and reports its failure. The promise never rejects. */
  async guard(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.observer.report(error);
    }
  }

  /** Tells the observer that the data or the schema may have changed, unless that change is only half done. */
  private changed(isOnlyRevalued = false): void {
    if (this.writing + this.quiet === 0) this.observer.settled(isOnlyRevalued);
  }

  private apply(
    options: WriteOptions,
    edit: (editor: Editor) => void,
    { build, check, limits = this.limits }: WriteHooks,
    recording?: Recording,
  ): void {
    const { tree, recording: outer } = this;
    const { length } = tree.journal;
    const diagnostics = new Diagnostics(limits);
    const usual = this.buildOptions(options, recording);
    const builder = new Builder(diagnostics, tree.shapes.schema.strict, build ? { ...usual, ...build } : usual);
    const editor = new Editor(tree, diagnostics, builder, {
      deep: options.deep,
      append: options.append,
      beforeDelete: options.force ? undefined : this.currentBindings?.beforeDelete(options, recording),
      revised: this.observer.valuesEdited,
      seen: recording?.seen,
    });
    this.writing++;
    this.plainLeaf = undefined;
    this.recording = recording;
    try {
      guardingStack(limits, () => edit(editor));
      this.observer.refuseUnfinished(diagnostics, tree.journal, length);
      if (check) check(diagnostics, builder);
      else if (diagnostics.count === 0 && !this.transactions.writer?.defers)
        this.checkWritten(length, diagnostics, editor.passedThrough);
      if (diagnostics.count > 0) diagnostics.throwIfAny(annotator(this, 'set'));
    } catch (error) {
      tree.undo(length);
      if (this.writing + this.quiet === 1) this.observer.refused();
      throw rewrite(error);
    } finally {
      this.writing--;
      this.recording = outer;
    }
  }

  private checkWritten(start: number, diagnostics: Diagnostics, passedThrough: readonly Branch[]): void {
    const recheck = new Recheck(this.data, diagnostics, start);
    recheck.dropUnconditioned();
    recheck.written();
    for (const branch of passedThrough) recheck.passedThrough(branch);
  }

  private bind(): void {
    this.plainLeaf = undefined;
    this.currentBindings = this.observer.rebind(this.resolved);
    this.data.providers = this.currentBindings;
    this.data.observer = this.observer;
    noteLookups(this.data);
  }

  private condenseIfDue(): void {
    const { journal } = this.data;
    // The old copies of a long array that is edited item by item would soon fill the memory.
    if (journal.length >= this.condenseAt || repeatsArrayWrite(journal)) this.condense();
  }

  private condense(): void {
    const { data } = this;
    if (this.writing > 0 || this.replay.log.length > 0) return;
    const { length } = data.journal;
    const isDue = length >= this.condenseAt;
    const floor = Math.max(
      this.savepoint,
      data.verified,
      this.transactions.open.at(-1)?.start ?? 0,
      isDue ? 0 : length - 2,
    );
    condense(data.journal, floor);
    data.checked = data.checked === length ? data.journal.length : Math.min(data.checked, floor);
    data.epoch++;
    if (isDue) this.condenseAt = 4 * data.journal.length + SHORTEST_CONDENSED;
  }
}
