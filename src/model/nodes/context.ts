import delegate from 'delegates';
import { quote } from '../../base/wording';
import type { Signal } from '../../datastore/deadline';
import type { Data, Untyped, WriteOptions } from '../../datastore/options';
import type { Transaction } from '../../datastore/transactions';
import type { MountSite } from '../../tree/shape/mount-site';
import { liveOf, propertyOf } from './live';
import type { Method } from './method';
import type { Model } from './model';
import type { Notification } from './notification';
import type { Property } from './property';
import { selectData, selectExisting, selectNodes, selectValue } from './selecting';

const READ = [
  'value',
  'delta',
  'root',
  'parent',
  'schema',
  'uri',
  'name',
  'kind',
  'path',
  'active',
  'attached',
  'changed',
  'changes',
  'change',
] as const;
const SELECTING = { get: selectData, find: selectExisting, in: selectNodes, evaluate: selectValue };
const CALLED = ['error', 'locate', 'lookup', 'inspect', 'toJSON'] as const;

// `delegates` defines these members, below.
export interface Context
  extends Pick<Property, (typeof READ)[number] | (typeof CALLED)[number] | keyof typeof SELECTING | 'data'> {}

/** What a binding gets: its node, and the options of the call that led to it. */
export class Context {
  /** The parameters of the rpc or action. */
  input: Data | undefined = undefined;
  /** A handler may set this in place of returning its output. */
  output: unknown = undefined;
  /** @internal That of a mounted rpc, whose node is the mount point, which is itself outside the mount. */
  declare mount?: MountSite | undefined;

  /** @internal */
  constructor(
    readonly node: Property,
    readonly opts: WriteOptions = {},
    private readonly within?: Transaction,
    private readonly givenUp?: { value: unknown },
  ) {}

  /** The data at the last commit. When a binding is told of a revert, it is the data that was given up. */
  get prior(): Untyped {
    return this.givenUp ? this.givenUp.value : this.node.prior;
  }

  /** It is aborted when the binding passes the deadline that a server sets, and is given up. */
  get signal(): Signal {
    const transaction = this.within ?? this.node.cursor.datastore.transactions.inside();
    return transaction?.deadline.signal ?? new AbortController().signal;
  }

  /** What is bound to a feature. */
  use<Feature = Untyped>(feature: string): Feature | undefined {
    const { datastore, shape } = this.node.cursor;
    return datastore.boundSchema
      .answering((this.mount ?? shape).shapes.schema)
      .featureBinding(feature, (this.opts.module as string) ?? (shape.module || undefined)) as Feature;
  }

  with(...options: WriteOptions[]): Context {
    const context = new Context(this.node, Object.assign({}, this.opts, ...options), this.within, this.givenUp);
    if (this.mount) context.mount = this.mount;
    return context;
  }

  /** The context of the one node that `path` leads to. */
  at(path: string): Context {
    const node = this.in<Property | Property[] | undefined>(path);
    if (node === undefined || Array.isArray(node)) {
      throw this.error(`The path ${quote(path)} must lead to one node, but leads to ${node?.length ?? 'none'}.`);
    }
    return new Context(node, this.opts, this.within);
  }

  access(module: string): Model {
    return (propertyOf(this.node.cursor.datastore.root) as Model).access(module);
  }

  /**
   * Merges and commits in a transaction of its own. At an rpc or action it calls that, and at a notification it sends
   * it.
   */
  async push(data?: unknown): Promise<Untyped> {
    const { node, opts } = this;
    if (node.cursor.shape.kind === 'operation') return (await (node as Method).answer(data, opts, this.within)).data;
    if (node.kind === 'notification') return (node as Notification).send(data, opts);
    return node.inTransaction(opts, () => node.merge(data, opts), this.within);
  }

  /** Runs a transaction. Inside a transaction or a commit binding, it is part of that one. */
  transaction<Result>(action: (node: Property, ctx: Context) => Result | PromiseLike<Result>): Promise<Result> {
    return this.node.transactionIn(action, this.opts, this.within);
  }

  replace(data: unknown): Promise<Untyped> {
    return this.with({ replace: true }).push(data);
  }

  set(data: unknown): Property {
    return this.node.set(data, this.opts);
  }

  merge(data: unknown): Property {
    return this.node.merge(data, this.opts);
  }

  commit(): Promise<Property> {
    return this.node.commitIn(this.opts, this.within);
  }

  revert(): Promise<Property> {
    return this.node.revertIn(this.opts, this.within);
  }

  /** Waits `timeout` milliseconds, and gives the time to wait before the next try: half as long again, up to `max`. */
  after(timeout = 100, max = 5000): Promise<number> {
    const wait = Number(timeout) || 100;
    return new Promise((resolve) => setTimeout(resolve, wait, Math.round(Math.min(wait * 1.5, Number(max) || 5000))));
  }

  /** Emits a `log` event with the topic, the arguments and this context. */
  log(topic: string, ...args: unknown[]): void {
    const { cursor } = this.node;
    liveOf(cursor).events.emit(cursor, ['log'], [topic, args, this]);
  }

  logDebug(...args: unknown[]): void {
    this.log('debug', ...args);
  }

  logInfo(...args: unknown[]): void {
    this.log('info', ...args);
  }

  logWarn(...args: unknown[]): void {
    this.log('warn', ...args);
  }

  logError(error: unknown, doing?: unknown): void {
    this.log('error', this.error(error, doing));
  }
}

const toNode = delegate(Context.prototype, 'node').access('data');
for (const name of READ) toNode.getter(name);
for (const name of CALLED) toNode.method(name);
for (const name of Object.keys(SELECTING) as (keyof typeof SELECTING)[]) {
  Context.prototype[name] = function (this: Context, path?: string): Untyped {
    const { node, mount } = this;
    return mount && path != null ? SELECTING[name](node.cursor, path, mount) : (node[name] as Property['get'])(path);
  };
}
