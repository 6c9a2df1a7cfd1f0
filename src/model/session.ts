import { YangError } from '../base/error';
import { type Limits, withLimits } from '../base/limits';
import { Trace } from '../base/trace';
import type { Selection } from '../codec/selection';
import type { Branch } from '../tree/branch';
import { Builder, type BuildOptions } from '../tree/builder';
import { type EditOptions, Editor } from '../tree/editor';
import { Findings } from '../tree/findings';
import { condense } from '../tree/journal';
import { Past } from '../tree/past';
import { Recheck } from '../tree/recheck';
import { Shapes } from '../tree/shapes';
import { type Content, DataTree } from '../tree/tree';
import { Cursor } from './cursor';
import { annotator, rewrite } from './errors';
import { Events } from './events';
import type { LinkedSchema, SchemaLink } from './link';
import { Logic } from './logic';
import { migrate } from './migrate';
import type { Model } from './model';
import type { WriteOptions } from './options';
import type { Persist } from './persist';
import { Replay, rememberingUnwrap } from './replay';
import type { Store } from './store';
import { Turns } from './turns';
import { unwrap } from './unwrap';

const trace = new Trace('yang:model');

const SHORTEST_CONDENSED = 4096;

/** One body of live data, with its schema, bindings, listeners and pending writes. Every `Property` over it shares this. */
export class Session {
  readonly root: Cursor;
  readonly events: Events = new Events(this);
  readonly turns = new Turns();
  readonly replay: Replay = new Replay(this);
  readonly features = new Set<string>();
  readonly models = new Map<string, Model>();
  store: Store | undefined = undefined;
  persist: Persist | undefined = undefined;
  /** The length of the journal that `rollback` returns to. */
  savepoint = 0;
  /** Runs after each change to the data or the schema. */
  onChange: (() => void) | undefined = undefined;
  private seen: number;
  private resolved: LinkedSchema;
  private data: DataTree;
  private bindings: Logic | undefined = undefined;
  private history: { tree: DataTree; past: Past } | undefined = undefined;
  private writing = 0;
  private condenseAt = SHORTEST_CONDENSED;

  constructor(
    private link: SchemaLink,
    content: Content,
  ) {
    this.resolved = link.resolve(this.features);
    this.seen = link.changes.count;
    this.data = new DataTree(Shapes.of(this.resolved.schema, this.resolved.top), content);
    this.root = new Cursor(this, this.data.shapes.root, undefined);
    this.bind();
  }

  get tree(): DataTree {
    if (this.seen !== this.link.changes.count) this.relink();
    return this.data;
  }

  get linked(): LinkedSchema {
    if (this.seen !== this.link.changes.count) this.relink();
    return this.resolved;
  }

  get logic(): Logic | undefined {
    if (this.seen !== this.link.changes.count) this.relink();
    return this.bindings;
  }

  get limits(): Limits {
    return this.resolved.schema.limits;
  }

  get isWriting(): boolean {
    return this.writing > 0;
  }

  /** The data as it was at the last commit. */
  get past(): Past {
    const { tree } = this;
    if (this.history?.tree !== tree || this.history.past.epoch !== tree.epoch) {
      this.history = { tree, past: new Past(tree, 0) };
    }
    return this.history.past.catchUp();
  }

  /** What data objects and `toJSON` show. */
  selection(state = true): Selection {
    return { defaults: 'near', state, stateDefaults: !this.tree.shapes.schema.strict, provided: 'all' };
  }

  buildOptions(options: WriteOptions): BuildOptions {
    const { content, shapes } = this.tree;
    const filters = this.bindings?.filters(options);
    return { content, force: options.force, dropRepeats: !shapes.schema.strict, filters, unwrap };
  }

  /** Follows the schema as it is now. It waits for a write that is under way, whose shapes must stay valid. */
  relink(link = this.link): void {
    if (this.writing > 0) return;
    const resolved = link.resolve(this.features);
    const shapes = Shapes.of(resolved.schema, resolved.top);
    [this.link, this.seen, this.resolved] = [link, link.changes.count, resolved];
    if (shapes !== this.data.shapes) {
      trace.log('moving data to a changed schema');
      const saved = { start: this.savepoint };
      this.data = migrate(this.data, shapes, [saved, ...this.turns.open, ...this.replay.log]);
      this.savepoint = saved.start;
    }
    this.bind();
    this.onChange?.();
  }

  /**
   * Makes one atomic write at `cursor`.
   * @param check Stands in for the usual checks of what was written.
   */
  write(
    cursor: Cursor,
    options: WriteOptions,
    edit: (editor: Editor) => void,
    overrides?: Partial<BuildOptions>,
    check?: (findings: Findings, builder: Builder) => void,
  ): void {
    const { tree, turns, replay } = this;
    if (tree.journal.length >= this.condenseAt) this.condense();
    const start = tree.journal.length;
    const { writer } = turns;
    // What a setter writes is part of the write that called it.
    const logged = !this.isWriting && replay.wants(writer);
    const extra = logged ? { unwrap: rememberingUnwrap(), ...overrides } : overrides;
    const seen = logged ? new Map() : undefined;
    const apply = (build: BuildOptions, beforeDelete?: EditOptions['beforeDelete']): void => {
      const { tree } = this;
      const { length } = tree.journal;
      const findings = new Findings(this.limits.errors);
      const builder = new Builder(findings, tree.shapes.schema.strict, extra ? { ...build, ...extra } : build);
      const editor = new Editor(tree, findings, builder, {
        deep: options.deep,
        append: options.append,
        beforeDelete,
        seen,
      });
      this.writing++;
      try {
        withLimits(this.limits, () => edit(editor));
        if (check) check(findings, builder);
        else if (findings.count === 0 && !turns.writer?.defers)
          this.checkWritten(length, findings, editor.passedThrough);
        if (findings.count > 0) findings.throwIfAny(annotator(this, 'set'));
      } catch (error) {
        tree.undo(length);
        throw rewrite(error);
      } finally {
        this.writing--;
      }
    };
    apply(this.buildOptions(options), options.force ? undefined : this.bindings?.beforeDelete(options));
    if (!writer) replay.serial++;
    // Even a write that changed nothing is logged, since the value that it found may be that of a turn which fails.
    if (logged) replay.record(start, () => apply(this.buildOptions(options)));
    if (tree.journal.length === start) return;
    if (trace.active) trace.log('wrote %s', cursor.identifier);
    this.onChange?.();
    if (!options.suppress) this.events.updated(cursor, start);
  }

  /** Makes the checks that the writes from `start` on went without, and removes the nodes whose `when` is now false. */
  checkDeferred(start: number): void {
    const findings = new Findings(this.limits.errors);
    this.checkWritten(start, findings, []);
    findings.throwIfAny(annotator(this, 'commit'));
    this.onChange?.();
  }

  /** Rolls back for a user. Inside a transaction it goes no further than its start, and from outside it may not. */
  undo(length: number): void {
    const { writer, open, isIdle } = this.turns;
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
    else this.rewind(length);
  }

  /** Undoes the journal back to a length that it had. */
  rewind(length: number): void {
    this.tree.undo(length);
    this.savepoint = Math.min(this.savepoint, length);
    this.onChange?.();
  }

  private checkWritten(start: number, findings: Findings, passedThrough: readonly Branch[]): void {
    const recheck = new Recheck(this.data, findings, start);
    recheck.dropUnconditioned();
    recheck.written();
    for (const branch of passedThrough) recheck.passedThrough(branch);
  }

  private bind(): void {
    this.bindings = this.resolved.hasLogic ? new Logic(this, this.resolved) : undefined;
    this.data.providers = this.bindings;
  }

  private condense(): void {
    const { data } = this;
    if (this.writing > 0 || this.replay.log.length > 0) return;
    condense(data.journal, Math.max(this.savepoint, data.verified, this.turns.open.at(-1)?.start ?? 0));
    data.epoch++;
    this.condenseAt = 2 * data.journal.length + SHORTEST_CONDENSED;
  }
}
