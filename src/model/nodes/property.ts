import { quote } from '../../base/wording';
import { PlainWriter } from '../../codec/output/plain-writer';
import { commit, revert, transact } from '../../datastore/commit/commit';
import { changeOf, priorOf } from '../../datastore/copies';
import { Cursor } from '../../datastore/cursor';
import { metadataAt, setMetadataAt } from '../../datastore/edit/metadata';
import { insertAt, moveAt, type Place } from '../../datastore/edit/ordering';
import { createAt, deleteAt, mergeAt, setAt } from '../../datastore/edit/writes';
import { decorate, rewrite } from '../../datastore/errors';
import type { Data, RetrieveOptions, Untyped, WriteOptions } from '../../datastore/options';
import { resolved } from '../../datastore/read/locate';
import { heldAt } from '../../datastore/read/nodes';
import { retrieve } from '../../datastore/read/retrieve';
import type { SchemaExpression } from '../../datastore/schema-provider';
import type { Transaction } from '../../datastore/transactions';
import { printResourcePath } from '../../path/resource-path';
import { isPresent } from '../../tree/storage/branch';
import { dataAt, valueAt } from '../views/data-at';
import { lastViewAt } from '../views/host';
import { writeInput } from '../views/input';
import { INSPECT } from '../views/symbols';
import { cursorOfView } from '../views/view';
import { castInto } from './cast';
import { Context } from './context';
import { liveOf, propertyOf } from './live';
import type { XPathValue, XPathValueFor } from './options';
import { selectData, selectExisting, selectNodes, selectValue } from './selecting';
import { XPath } from './xpath';

/** YANG text, an expression, or either with the name that the data goes by. */
export type PropertySpec =
  string | SchemaExpression | { readonly name?: string; readonly schema?: string | Pick<SchemaExpression, 'kind'> };

/** Most events pass a `Property`, and a notification its data. */
export type Listener<Subject = Property & Data> = (this: Context, subject: Subject, ...details: Untyped[]) => unknown;

const NO_OPTIONS: WriteOptions = {};

/** @internal The names that `new Property({ name, schema })` was given. */
export const givenNames = new WeakMap<Cursor, string>();

/** The datastore knows the point of a place by its cursor, where users give a node or a data object. */
function withCursor({ where, point }: Place): Place {
  return { where, point: point instanceof Property ? point.cursor : (cursorOfView(point) ?? point) };
}

function writeLeafAt(cursor: Cursor, value: unknown): boolean {
  if (typeof value === 'object') return false;
  const { parent, shape } = cursor;
  const holder = shape.kind === 'leaf' && cursor.isLive ? parent?.storedBranch : undefined;
  return holder !== undefined && cursor.datastore.writeLeaf(parent!, holder, shape, value);
}

/** One node of live data: it reads, writes and finds under the control of its schema. */
export class Property {
  /** @internal */
  declare cursor: Cursor;

  /** @internal */
  constructor(cursor: Cursor);
  constructor(spec?: PropertySpec);
  constructor(cursor?: PropertySpec | Cursor) {
    // Users give a schema, which `compat/construct.ts` turns into a cursor, at once or on first use.
    if (!(cursor instanceof Cursor)) return;
    cursor.handle ??= this;
    this.cursor = cursor;
  }

  get name(): string {
    return givenNames.get(this.cursor) ?? this.cursor.shape.member;
  }

  get key(): string | undefined {
    return this.name;
  }

  get schema(): SchemaExpression {
    const { datastore, shape } = this.cursor;
    return datastore.boundSchema.answering(shape.shapes.schema).expressionOf(shape.node);
  }

  get kind(): string {
    return this.cursor.shape.node.kind;
  }

  get tag(): unknown {
    return this.schema.tag;
  }

  get type(): SchemaExpression | undefined {
    return Reflect.get(this.schema, 'type');
  }

  get default(): SchemaExpression | SchemaExpression[] | undefined {
    return Reflect.get(this.schema, 'default');
  }

  get external(): boolean {
    return this.schema.external;
  }

  get binding(): unknown {
    return this.schema.binding;
  }

  /** That of a list entry is its list. A statement that was evaluated on its own has none. */
  get parent(): Property | undefined {
    const { parent, shape } = this.cursor;
    return shape.shapes.standalone && !parent?.parent ? undefined : parent && propertyOf(parent);
  }

  get root(): Property {
    return this.parent?.root ?? this;
  }

  /** The path in yang-js's short form, which `find` takes. */
  get path(): XPath {
    return this.parent?.path.append(this.name) ?? new XPath(this.cursor.parent ? '.' : '/');
  }

  get uri(): string {
    return this.parent ? `${this.parent.uri}/${this.name}` : this.cursor.parent ? this.name : '';
  }

  /** The path as an RFC 7951 instance identifier. */
  get identifier(): string {
    return this.cursor.identifier;
  }

  /** The path as RESTCONF and YANG Patch write it. */
  get resourcePath(): string {
    return printResourcePath(this.cursor.path);
  }

  /** The data, from the node's getter if it has one. Assigning to it may write state. */
  get data(): Untyped {
    return dataAt(this.cursor);
  }

  set data(value: unknown) {
    this.set(value, { force: true });
  }

  /** The stored data or its default, without the getter. */
  get value(): Untyped {
    return valueAt(this.cursor);
  }

  /** A plain copy of the data at the last commit. */
  get prior(): Untyped {
    return priorOf(this.cursor, this.cursor.datastore.committed);
  }

  get changed(): boolean {
    const { committed } = this.cursor.datastore;
    return committed.differs(this.cursor.pair(committed));
  }

  /** The children with pending changes. */
  get changes(): Property[] {
    const { committed } = this.cursor.datastore;
    return committed.changes(this.cursor.pair(committed)).map((pair) => propertyOf(this.cursor.below(pair)));
  }

  /** The pending changes as data, with `null` for what is removed. */
  get change(): Untyped {
    const { committed } = this.cursor.datastore;
    return this.changed ? changeOf(this.cursor, committed, this.cursor.pair(committed)) : undefined;
  }

  /** Whether it has a value, its default included. */
  get active(): boolean {
    const held = heldAt(this.cursor);
    return this.cursor.role === 'node' ? isPresent(this.cursor.shape, held) : held !== undefined;
  }

  get enumerable(): boolean {
    return this.active || (this.cursor.datastore.bindings?.provides(this.cursor.shape) ?? false);
  }

  get mutable(): boolean {
    return !this.cursor.shape.state;
  }

  get attached(): boolean {
    return !this.cursor.detached;
  }

  /** Whether a commit or a transaction is under way. */
  get locked(): boolean {
    return !this.cursor.datastore.transactions.isIdle;
  }

  /** A copy of its annotations (RFC 7952), by `module:name`. Assigning replaces them all. */
  get metadata(): Readonly<Data> {
    return Object.freeze(metadataAt(this.cursor));
  }

  set metadata(annotations: Readonly<Data> | undefined) {
    const { cursor } = this;
    cursor.datastore.write(cursor, NO_OPTIONS, (editor) => setMetadataAt(cursor, editor, annotations));
  }

  get context(): Context {
    return new Context(this);
  }

  /** The data here, or at `path`: that of one node, or an array for several. */
  get<T = Untyped>(path?: string | XPath): T;
  get(path?: string | XPath): unknown {
    if (path === undefined || path === null) return this.data;
    return selectData(this.cursor, path);
  }

  /** The nodes that exist at `path`, which may be any XPath expression that gives nodes. A list gives its entries. */
  find(path: string | XPath = '.'): Property[] {
    return selectExisting(this.cursor, path);
  }

  /** The node at `path`, even if it is absent, or an array where there are several. As in yang-js, one is assumed. */
  in<Found extends Property | Property[] | undefined = Property>(path?: string | XPath): Found;
  in(path: string | XPath = '.'): Property | Property[] | undefined {
    return selectNodes(this.cursor, path);
  }

  /** The value of any XPath expression. Nodes come as an array of `Property`. */
  evaluate<Wanted = XPathValue>(expression: string): XPathValueFor<Wanted>;
  evaluate(expression: string): XPathValue {
    return selectValue(this.cursor, expression);
  }

  /** This node as JSON or XML, with what async getters give. It is `undefined` if there is nothing to show. */
  retrieve(options: RetrieveOptions = {}): Promise<string | undefined> {
    return retrieve(this.cursor, options);
  }

  /** Replaces the data. */
  set(value: unknown, options = NO_OPTIONS): this {
    const { cursor } = this;
    if (options === NO_OPTIONS && writeLeafAt(cursor, value)) return this;
    const view = lastViewAt(cursor);
    view?.look();
    writeInput(
      cursor,
      options,
      value,
      (editor, input) => setAt(cursor, editor, input),
      undefined,
      view && (() => view.displace()),
    );
    return this;
  }

  /** Adds to the data: containers by member and lists by key. `null` deletes. */
  merge(value: unknown, options = NO_OPTIONS): this {
    if (options.replace) return this.set(value, options);
    if (options.createOnly) return this.create(value, options);
    const { cursor } = this;
    writeInput(cursor, options, value, (editor, input) => mergeAt(cursor, editor, input), { nullIsAbsent: true });
    return this;
  }

  /** Like `merge`, but it refuses what exists already. */
  create(value: unknown, options = NO_OPTIONS): this {
    const { cursor } = this;
    writeInput(cursor, options, value, (editor, input) => createAt(cursor, editor, input), { dropRepeats: false });
    return this;
  }

  /** Adds entries or values at a place in a list or leaf-list that is `ordered-by user`. */
  insert(value: unknown, place: Place = {}, options = NO_OPTIONS): this {
    const { cursor } = this;
    writeInput(cursor, options, value, (editor, input) => insertAt(cursor, editor, input, withCursor(place)), {
      dropRepeats: false,
    });
    return this;
  }

  /** Moves this entry, or this value of a leaf-list, to another place. */
  move(place: Place, options = NO_OPTIONS): this {
    const { cursor } = this;
    cursor.datastore.write(cursor, options, (editor) => moveAt(cursor, editor, withCursor(place ?? {})));
    return this;
  }

  /** Sets one annotation, named as `module:name`, or with `undefined` removes it. */
  annotate(name: string, value: unknown, options = NO_OPTIONS): this {
    const { cursor } = this;
    cursor.datastore.write(cursor, options, (editor) => setMetadataAt(cursor, editor, { [name]: value }, true));
    return this;
  }

  delete(options = NO_OPTIONS): this {
    const { cursor } = this;
    cursor.datastore.write(cursor, options, (editor) => deleteAt(cursor, editor));
    return this;
  }

  remove(options = NO_OPTIONS): this {
    return this.delete(options);
  }

  /** Calls an rpc or an action. */
  async do(..._args: unknown[]): Promise<Untyped> {
    throw this.error(`A ${this.kind} cannot be called. Only an rpc or an action can.`, 'do');
  }

  /** Commits all the pending writes of the model, or reverts them and rejects. */
  commit(options = NO_OPTIONS): Promise<this> {
    return this.commitIn(options ?? NO_OPTIONS);
  }

  /** Returns this node, with all below it, to the last commit. */
  revert(options = NO_OPTIONS): Promise<this> {
    return this.revertIn(options ?? NO_OPTIONS);
  }

  /** Runs `action` with all but type checks put off to its end, and commits everything or nothing. */
  transaction<Result>(
    action: (node: this, ctx: Context) => Result | PromiseLike<Result>,
    options = NO_OPTIONS,
  ): Promise<Result> {
    return this.transactionIn(action, options ?? NO_OPTIONS);
  }

  /** @internal */
  transactionIn<Result>(
    action: (node: this, ctx: Context) => Result | PromiseLike<Result>,
    options: WriteOptions,
    outer?: Transaction,
  ): Promise<Result> {
    if (typeof action !== 'function') return Promise.reject(this.error(`Found ${quote(action)}. Expected a function.`));
    return transact(
      this.cursor,
      options,
      (transaction) => action(this, new Context(this, options, transaction)),
      outer,
    );
  }

  /** @internal */
  async commitIn(options: WriteOptions, transaction?: Transaction): Promise<this> {
    const pending = commit(this.cursor, options, transaction);
    if (pending) await pending;
    return this;
  }

  /** @internal */
  async revertIn(options: WriteOptions, transaction?: Transaction): Promise<this> {
    await revert(this.cursor, options, transaction);
    return this;
  }

  /** @internal */
  inTransaction<Result>(
    options: WriteOptions,
    action: () => Result | PromiseLike<Result>,
    transaction?: Transaction,
  ): Promise<Result> {
    return transact(this.cursor, options, action, transaction);
  }

  /**
   * Deeply frozen plain data, with defaults and without the values of getters. It is the same object until something
   * at or below this node changes, and then shares all that did not.
   */
  snapshot(): Untyped {
    const { datastore } = this.cursor;
    datastore.observer.collectEdits(false);
    return liveOf(this.cursor).snapshots.at(this.cursor);
  }

  /**
   * Calls `listener` after any change at or below this node, undoing included. It gives the function that ends this.
   */
  subscribe(listener: () => unknown): () => void {
    return liveOf(this.cursor).subscribers.add(this.cursor, listener);
  }

  /** Listens at and below this node. Paths before the listener narrow it to the nodes that they select. */
  on<Subject = Property & Data>(event: string, ...rest: [...filters: string[], listener: Listener<Subject>]): this {
    liveOf(this.cursor).events.add(this.cursor, event, rest, false);
    return this;
  }

  once<Subject = Property & Data>(event: string, ...rest: [...filters: string[], listener: Listener<Subject>]): this {
    liveOf(this.cursor).events.add(this.cursor, event, rest, true);
    return this;
  }

  off(event: string, listener?: Listener<never>): this {
    liveOf(this.cursor).events.remove(this.cursor, event, listener);
    return this;
  }

  /** Calls the listeners here and above. With the name of a notification below this node, it sends that. */
  emit(event: string, ...args: unknown[]): boolean {
    const { cursor } = this;
    const shape = cursor.isList ? undefined : cursor.names.find(event);
    if (shape?.kind !== 'message') return liveOf(cursor).events.emit(cursor, [event], args);
    propertyOf(cursor.child(shape)).set(args[0] ?? {});
    return true;
  }

  /** Takes this node's data from `object`, and leaves an accessor for it there. */
  attach<Target extends object>(object: Target, _parent?: unknown, options = NO_OPTIONS): Target {
    return castInto(this.cursor.datastore, object, options, givenNames.get(this.cursor)) as Target;
  }

  locate(path: string): SchemaExpression | undefined {
    return this.schema.locate(path);
  }

  lookup(kind: string, tag: string): SchemaExpression | undefined {
    return this.schema.lookup(kind, tag);
  }

  /** An error that says it happened here, for a binding to throw. */
  error(error: unknown, doing?: unknown): Error {
    return rewrite(decorate(error, this.cursor, doing)) as Error;
  }

  /**
   * A plain copy of the data, with its defaults.
   * @param tagged With `true`, it is wrapped in an object under this node's name.
   * @param state With `false`, `config false` nodes are left out.
   */
  toJSON(tagged?: unknown, state = true): Untyped {
    this.cursor.datastore.observer.collectEdits(false);
    const cursor = resolved(this.cursor);
    const { datastore, shape } = cursor;
    const held = state || !shape.state ? heldAt(cursor) : undefined;
    const writer = new PlainWriter(datastore.tree, datastore.outputRules(state));
    const data =
      cursor.role === 'value' ? valueAt(cursor) : (writer.slot(shape, held) ?? (cursor.isList ? [] : undefined));
    return tagged === true ? { [this.name]: data } : data;
  }

  /** @internal */
  [INSPECT](): unknown {
    return { path: this.identifier, value: this.toJSON() };
  }
}
