import type { YangError } from '../../base/error';
import type { Cursor } from '../../datastore/cursor';
import type { Untyped } from '../../datastore/options';
import type { SchemaExpression } from '../../datastore/schema-provider';
import { liveOf } from './live';
import type { Model } from './model';
import { Root } from './root';

/** The data of several modules, as one datastore. Its top nodes are members too, as in `store['m:c']`. */
export class Store extends Root {
  [member: `${string}:${string}`]: Untyped;

  /** @internal */
  constructor(cursor: Cursor);
  constructor();
  constructor(cursor?: unknown) {
    super(cursor as Cursor);
    liveOf(this.cursor).store ??= this;
  }

  override get kind(): string {
    return 'store';
  }

  get store(): this {
    return this;
  }

  /** What was dropped from the data that it was made from, or is doubtful in it, such as an obsolete node. */
  get warnings(): YangError[] {
    return [...this.cursor.datastore.warnings()];
  }

  /** The expressions of its modules. */
  get schemas(): Set<SchemaExpression> {
    const { boundSchema } = this.cursor.datastore;
    return new Set([...boundSchema.schema.implemented].flatMap((name) => boundSchema.moduleExpression(name) ?? []));
  }

  /** The first of its modules, which `locate` and `lookup` start from. */
  override get schema(): SchemaExpression {
    return [...this.schemas][0]!;
  }

  get models(): Map<string, Model> {
    return new Map([...this.cursor.datastore.boundSchema.schema.implemented].map((name) => [name, this.access(name)]));
  }

  /** Whether it has a module, or a top node, of this name. */
  override has(name: string): boolean {
    return this.cursor.datastore.boundSchema.schema.implemented.has(name) || super.has(name);
  }

  /** A store has no name to put its data under, so `tagged` changes nothing. */
  override toJSON(_tagged?: unknown, state?: boolean): Untyped {
    return super.toJSON(false, state);
  }
}
