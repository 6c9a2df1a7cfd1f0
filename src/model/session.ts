import createDebug from 'debug';
import type { Selection } from '../codec/selection';
import type { Branch } from '../tree/branch';
import { Builder, type BuildOptions } from '../tree/builder';
import { Editor } from '../tree/editor';
import { Findings } from '../tree/findings';
import { condense } from '../tree/journal';
import { Past } from '../tree/past';
import { Recheck } from '../tree/recheck';
import type { Shape } from '../tree/shape';
import { Shapes } from '../tree/shapes';
import { type Content, DataTree } from '../tree/tree';
import { Context } from './context';
import { Cursor, cursorAt } from './cursor';
import { annotator, decorate, rewrite } from './errors';
import { Events } from './events';
import type { LinkedSchema, SchemaLink } from './link';
import { Logic } from './logic';
import { migrate } from './migrate';
import type { Model } from './model';
import type { WriteOptions } from './options';
import type { Store } from './store';
import { Turns } from './turns';
import { unwrap } from './unwrap';

const trace = createDebug('yang:model');

const SHORTEST_CONDENSED = 4096;

/** One body of live data, with its schema, bindings, listeners and pending writes. Every `Property` over it shares this. */
export class Session {
  readonly root: Cursor;
  readonly events: Events = new Events(this);
  readonly turns = new Turns();
  readonly features = new Set<string>();
  readonly models = new Map<string, Model>();
  store: Store | undefined = undefined;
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
      trace('moving data to a changed schema');
      this.data = migrate(this.data, shapes);
      this.savepoint = this.data.journal.length;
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
    const { tree, turns } = this;
    if (tree.journal.length >= this.condenseAt) this.condense();
    const start = tree.journal.length;
    const findings = new Findings();
    const build = overrides ? { ...this.buildOptions(options), ...overrides } : this.buildOptions(options);
    const builder = new Builder(findings, tree.shapes.schema.strict, build);
    const beforeDelete = this.bindings && !options.force ? this.deleteBinding(options) : undefined;
    const editor = new Editor(tree, findings, builder, { deep: options.deep, beforeDelete });
    const intruding = turns.current !== undefined && turns.isIntruder();
    this.writing++;
    try {
      edit(editor);
      if (check) check(findings, builder);
      else if (findings.count === 0 && (intruding || !turns.current?.defers)) {
        this.checkWritten(start, findings, editor.passedThrough);
      }
      if (findings.count > 0) findings.throwIfAny(annotator(this, 'set'));
    } catch (error) {
      tree.undo(start);
      throw rewrite(error);
    } finally {
      this.writing--;
    }
    if (tree.journal.length === start) return;
    if (trace.enabled) trace('wrote %s', cursor.identifier);
    if (intruding)
      turns.current!.intrusions.push({ start, repeat: () => this.write(cursor, options, edit, overrides) });
    this.onChange?.();
    if (!options.suppress) this.events.updated(cursor, start);
  }

  checkWritten(start: number, findings: Findings, passedThrough: readonly Branch[] = []): void {
    const recheck = new Recheck(this.data, findings, start);
    recheck.dropUnconditioned();
    recheck.written();
    for (const branch of passedThrough) recheck.passedThrough(branch);
  }

  /** Undoes the journal back to a length that it had. */
  undo(length: number): void {
    this.tree.undo(length);
    this.savepoint = Math.min(this.savepoint, length);
    this.onChange?.();
  }

  private bind(): void {
    this.bindings = this.resolved.hasLogic ? new Logic(this, this.resolved) : undefined;
    this.data.providers = this.bindings;
  }

  private deleteBinding(options: WriteOptions): (parent: Branch, shape: Shape, entry?: Branch) => void {
    return (parent, shape, entry) => {
      const binding = this.bindings!.bindingOf(shape);
      if (!binding.delete) return;
      const cursor = entry ? cursorAt(this, entry) : cursorAt(this, parent).child(shape);
      try {
        binding.delete(new Context(cursor.property, options));
      } catch (error) {
        throw decorate(error, cursor, 'delete');
      }
    };
  }

  private condense(): void {
    const { data } = this;
    if (this.writing > 0 || this.turns.current) return;
    condense(data.journal, Math.max(this.savepoint, data.verified));
    data.epoch++;
    this.condenseAt = 2 * data.journal.length + SHORTEST_CONDENSED;
  }
}
