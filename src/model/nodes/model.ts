import { YangError } from '../../base/error';
import { splitName } from '../../base/names';
import { quote } from '../../base/wording';
import type { Cursor } from '../../datastore/cursor';
import type { Data, Untyped, WriteOptions } from '../../datastore/options';
import type { SchemaExpression } from '../../datastore/schema-provider';
import { hasMembers } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { share } from '../snapshots/snapshots';
import { evaluateData } from './cast';
import { liveOf } from './live';
import type { Property, PropertySpec } from './property';
import { Root } from './root';
import type { Store } from './store';

/** It is not kept in private fields, since those fail behind a framework's proxy. */
export interface ModelState {
  module: string;
  /** Whether it shares its data with other modules' models, and so leaves their top nodes alone. */
  shares: boolean;
  transactable: boolean;
  lastSnapshot: unknown;
}

/** The data of one module. Its top nodes are members too, as in `model['m:c']`. */
export class Model extends Root {
  [member: `${string}:${string}`]: Untyped;

  /** @internal */
  declare readonly ownState: ModelState;

  /** @internal */
  constructor(cursor: Cursor);
  constructor(spec: PropertySpec);
  constructor(cursor: PropertySpec | Cursor) {
    super(cursor as Cursor);
    const state: ModelState = { module: '', shares: false, transactable: false, lastSnapshot: undefined };
    Object.defineProperty(this, 'ownState', { value: state, configurable: true });
  }

  override get name(): string {
    return this.ownState.module;
  }

  override get kind(): string {
    return 'module';
  }

  override get schema(): SchemaExpression {
    return this.cursor.datastore.boundSchema.moduleExpression(this.ownState.module)!;
  }

  override get props(): Property[] {
    return super.props.filter(({ cursor }) => this.hasTopNode(cursor.shape));
  }

  /** The store that holds this model's data, with that of the modules which it depends on. */
  get store(): Store {
    const live = liveOf(this.cursor);
    return live.store ?? live.newStore();
  }

  /** yang-js needs this on before `rollback` works. Here writes can always be rolled back. */
  get transactable(): boolean {
    return this.ownState.transactable;
  }

  set transactable(on: boolean) {
    const { datastore } = this.cursor;
    if (on && !this.ownState.transactable) datastore.savepoint = datastore.tree.journal.length;
    this.ownState.transactable = on;
  }

  /** Turns a feature on for this model. With `binding`, it also binds that to the feature. */
  enable(feature: string, binding?: unknown): this {
    const { datastore } = this.cursor;
    const [prefix, name] = splitName(feature);
    const module = prefix === '' ? this.ownState.module : datastore.tree.shapes.moduleNamed(prefix);
    const expression =
      module === undefined ? undefined : datastore.boundSchema.moduleExpression(module)?.lookup('feature', name);
    if (!expression)
      throw new YangError({ code: 'no-such-feature', message: `There is no feature ${quote(feature)}.` });
    if (binding !== undefined) Reflect.apply(Reflect.get(expression, 'bind'), expression, [binding]);
    datastore.features.add(`${module}:${name}`);
    datastore.followSchema();
    return this;
  }

  override set(value: unknown, options: WriteOptions = {}): this {
    if (!this.ownState.shares || !(hasMembers(value) || value == null)) return super.set(value, options);
    const absent = Object.fromEntries(this.props.filter(({ active }) => active).map(({ name }) => [name, null]));
    const { layout } = this.cursor.shape;
    const given = Object.entries(value ?? {}).map(([name, data]) => [layout.find(name)?.member ?? name, data]);
    return this.merge({ ...absent, ...Object.fromEntries(given) }, { ...options, replace: false, deep: false });
  }

  override delete(options?: WriteOptions): this {
    return this.set(undefined, options);
  }

  override attach<Target extends object>(data: Target, _parent?: unknown, options: WriteOptions = {}): Target {
    evaluateData(this.cursor.datastore, data, options);
    return this as Model as Target & Model;
  }

  override toJSON(tagged?: unknown, state?: boolean): Data {
    const data = ownPart(this.ownState, super.toJSON(false, state));
    return tagged === true ? { [this.name]: data } : data;
  }

  override snapshot(): Untyped {
    const { ownState } = this;
    if (!ownState.shares) return super.snapshot();
    ownState.lastSnapshot = share(ownState.lastSnapshot, ownPart(ownState, super.snapshot()));
    return ownState.lastSnapshot;
  }

  /** @internal */
  represent(module: string, shares: boolean): this {
    const { datastore } = this.cursor;
    [this.ownState.module, this.ownState.shares] = [module, shares];
    if (!shares) datastore.tree.demanded = new Set([module]);
    liveOf(this.cursor).models.set(module, this);
    return this;
  }

  /** @internal */
  override hasTopNode({ module }: Shape): boolean {
    return !this.ownState.shares || module === this.ownState.module;
  }
}

function ownPart({ shares, module }: ModelState, data: Data): Data {
  return Object.fromEntries(Object.entries(data).filter(([member]) => !shares || splitName(member)[0] === module));
}
