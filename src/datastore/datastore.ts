import { YangError } from '../base/error';
import { type Limits, withLimits } from '../base/limits';
import { Trace } from '../base/trace';
import type { OutputRules } from '../codec/output/output-rules';
import { DataBindings } from '../model/bindings/data-bindings';
import { Events } from '../model/bindings/events';
import { compatHooks } from '../model/compat-hooks';
import { annotator, rewrite } from '../model/nodes/errors';
import type { Model } from '../model/nodes/model';
import type { WriteOptions } from '../model/nodes/options';
import type { Store } from '../model/nodes/store';
import { revise } from '../model/views/identity';
import { unwrap } from '../model/views/input';
import { Snapshots } from '../model/views/snapshots';
import { Subscribers } from '../model/views/subscribers';
import { Views } from '../model/views/views';
import { Builder, type BuildOptions } from '../tree/edit/builder';
import { Editor } from '../tree/edit/editor';
import { ShapeSet } from '../tree/shape/shape-set';
import { Before } from '../tree/storage/before';
import type { Branch } from '../tree/storage/branch';
import { condense, repeatsArrayWrite } from '../tree/storage/journal';
import { type Content, DataTree, type TreeObserver } from '../tree/validate/data-tree';
import { Diagnostics } from '../tree/validate/diagnostics';
import { Recheck } from '../tree/validate/recheck';
import type { Persist } from './commit/persist';
import { Cursor } from './cursor';
import { migrate } from './migrate';
import { Recording } from './recording';
import { Replay } from './replay';
import type { BoundSchema, SchemaProvider } from './schema-provider';
import { Transactions } from './transactions';

const trace = new Trace('yang:model');

const SHORTEST_CONDENSED = 4096;

/** What sets one write apart from the usual. */
export interface WriteHooks {
  readonly build?: Partial<BuildOptions> | undefined;
  /** Stands in for the usual checks of what was written. */
  readonly check?: ((diagnostics: Diagnostics, builder: Builder) => void) | undefined;
  /** Runs once the write has succeeded, before anyone is told of it. */
  readonly done?: (() => void) | undefined;
}

const NO_HOOKS: WriteHooks = {};

/** One body of live data, with its schema, bindings, listeners and pending writes. Every `Property` over it shares this. */
export class Session {
  readonly root: Cursor;
  readonly events: Events = new Events(this);
  readonly transactions = new Transactions();
  readonly replay: Replay = new Replay(this);
  readonly views = new Views();
  readonly subscribers = new Subscribers();
  readonly features = new Set<string>();
  readonly models = new Map<string, Model>();
  store: Store | undefined = undefined;
  persist: Persist | undefined = undefined;
  /** The length of the journal that `rollback` returns to. */
  savepoint = 0;
  /** The session of the store that its data has moved to. */
  successor: Session | undefined = undefined;
  private seen: number;
  private resolved: BoundSchema;
  private data: DataTree;
  private currentBindings: DataBindings | undefined = undefined;
  private history: { tree: DataTree; committed: Before } | undefined = undefined;
  private frozen: Snapshots | undefined = undefined;
  private readonly observer: TreeObserver = {
    changed: (parent, shape) => {
      this.frozen?.changed(parent, shape);
      this.subscribers.changed(parent, shape);
    },
    undone: (shape, gone, back) => this.views.undo(shape, gone, back),
  };
  /** That of the write which is under way, if it may have to be made again. */
  private recording: Recording | undefined = undefined;
  private writing = 0;
  private quiet = 0;
  private condenseAt = SHORTEST_CONDENSED;

  constructor(
    public link: SchemaProvider,
    content: Content,
  ) {
    this.resolved = link.resolve(this.features);
    this.seen = link.changes.count;
    this.data = new DataTree(ShapeSet.of(this.resolved.schema, this.resolved.top), content);
    this.root = new Cursor(this, this.data.shapes.root, undefined);
    this.bind();
  }

  get tree(): DataTree {
    if (this.seen !== this.link.changes.count) this.relink();
    return this.data;
  }

  get boundSchema(): BoundSchema {
    if (this.seen !== this.link.changes.count) this.relink();
    return this.resolved;
  }

  get bindings(): DataBindings | undefined {
    if (this.seen !== this.link.changes.count) this.relink();
    return this.currentBindings;
  }

  get limits(): Limits {
    return this.resolved.schema.limits;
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

  get snapshots(): Snapshots {
    this.frozen ??= new Snapshots(this);
    return this.frozen;
  }

  /** What data objects and `toJSON` show. */
  selection(state = true): OutputRules {
    const { drafts } = this.views;
    const drafted = drafts.size > 0 ? drafts.plainFor : undefined;
    return { defaults: 'near', state, stateDefaults: !this.tree.shapes.schema.strict, provided: 'all', drafted };
  }

  buildOptions(options: WriteOptions, recording?: Recording): BuildOptions {
    const { content, shapes } = this.tree;
    const filters = this.currentBindings?.filters(options, true, recording);
    const admit = options.bypass ? compatHooks.admit : undefined;
    return { content, force: options.force, dropRepeats: !shapes.schema.strict, filters, unwrap, admit };
  }

  /** Follows the schema as it is now. It waits for a write that is under way, whose shapes must stay valid. */
  relink(link = this.link): void {
    if (this.writing > 0) return;
    const resolved = link.resolve(this.features);
    const shapes = ShapeSet.of(resolved.schema, resolved.top);
    [this.link, this.seen, this.resolved] = [link, link.changes.count, resolved];
    if (shapes !== this.data.shapes) {
      trace.log('moving data to a changed schema');
      const saved = { start: this.savepoint };
      this.data = migrate(this.data, shapes, [saved, ...this.transactions.open, ...this.replay.log]);
      this.savepoint = saved.start;
    }
    this.bind();
    this.subscribers.changed();
    this.changed();
  }

  /** Makes the data objects, nodes and listeners of `other`, whose data has been copied here, those of this session. */
  takeOver(other: Session): void {
    other.successor = this;
    this.root.adoptChildren(other.root);
    this.events.adopt(other.events);
    this.subscribers.adopt(other.subscribers);
    this.views.mirrors.adopt(other.views.mirrors);
    this.changed();
  }

  /** Makes one atomic write at `cursor`. */
  write(cursor: Cursor, options: WriteOptions, edit: (editor: Editor) => void, hooks = NO_HOOKS): void {
    const { tree, replay } = this;
    // The old copies of a long array that is edited item by item would soon fill the memory.
    if (tree.journal.length >= this.condenseAt || repeatsArrayWrite(tree.journal)) this.condense();
    const start = tree.journal.length;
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
      // Even a write that changed nothing is logged, since the value that it found may be that of a turn which fails.
      if (Array.isArray(log)) log.push(again);
      else replay.record(start, again);
    }
    hooks.done?.();
    if (tree.journal.length === start) return;
    if (trace.active) trace.log('wrote %s', cursor.identifier);
    const announce = options.suppress ? undefined : this.events.updating(cursor, start);
    this.changed();
    announce?.();
  }

  /** Makes the checks that the writes from `start` on went without, and removes the nodes whose `when` is now false. */
  checkDeferred(start: number): void {
    const diagnostics = new Diagnostics(this.limits.errors);
    this.checkWritten(start, diagnostics, []);
    diagnostics.throwIfAny(annotator(this, 'commit'));
    this.changed();
  }

  /** Rolls back for a user. Inside a transaction it goes no further than its start, and from outside it may not. */
  undo(length: number): void {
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

  /** Undoes the journal back to a length that it had. */
  rewind(length: number): void {
    this.tree.undo(length);
    this.savepoint = Math.min(this.savepoint, length);
    this.views.drafts.clear();
    this.changed();
  }

  /** Runs `undo`, which gives up the writes at and below `origin` from `start` on, and tells the listeners. */
  undoing(start: number, undo: () => void, options: WriteOptions = {}, origin = this.root): void {
    const announce = this.events.reverting(origin, start, options);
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

  /** Brings up to date all that follows the data or the schema. */
  changed(): void {
    if (this.writing + this.quiet > 0) return;
    this.views.mirrors.push();
    this.subscribers.notify();
  }

  private apply(
    options: WriteOptions,
    edit: (editor: Editor) => void,
    { build, check }: WriteHooks,
    recording?: Recording,
  ): void {
    const { tree, recording: outer } = this;
    const { length } = tree.journal;
    const diagnostics = new Diagnostics(this.limits.errors);
    const usual = this.buildOptions(options, recording);
    const builder = new Builder(diagnostics, tree.shapes.schema.strict, build ? { ...usual, ...build } : usual);
    const editor = new Editor(tree, diagnostics, builder, {
      deep: options.deep,
      append: options.append,
      beforeDelete: options.force ? undefined : this.currentBindings?.beforeDelete(options, recording),
      revised: revise,
      seen: recording?.seen,
    });
    const { drafts } = this.views;
    this.writing++;
    this.recording = recording;
    try {
      withLimits(this.limits, () => edit(editor));
      if (drafts.size > 0) drafts.refuseCrossed(tree.journal.slice(length), diagnostics);
      if (check) check(diagnostics, builder);
      else if (diagnostics.count === 0 && !this.transactions.writer?.defers)
        this.checkWritten(length, diagnostics, editor.passedThrough);
      if (diagnostics.count > 0) diagnostics.throwIfAny(annotator(this, 'set'));
    } catch (error) {
      tree.undo(length);
      if (this.writing + this.quiet === 1) this.subscribers.skip();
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
    this.currentBindings = this.resolved.hasBindings ? new DataBindings(this, this.resolved) : undefined;
    this.data.providers = this.currentBindings;
    this.data.observer = this.observer;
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
    data.epoch++;
    if (isDue) this.condenseAt = 2 * data.journal.length + SHORTEST_CONDENSED;
  }
}
