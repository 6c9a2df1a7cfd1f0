import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import { STORED } from '../../codec/output/output-rules';
import { PlainWriter } from '../../codec/output/plain-writer';
import { Replica } from '../../datastore/commit/replica';
import { Cursor } from '../../datastore/cursor';
import { Session } from '../../datastore/datastore';
import { linker, type SchemaExpression } from '../../datastore/schema-provider';
import { propertyClasses } from '../views/symbols';
import type { Model } from './model';
import type { Untyped } from './options';
import type { Property } from './property';
import { Root } from './root';
import { Wire } from './wire';

/** The data of several modules, as one datastore. Its top nodes are members too, as in `store['m:c']`. */
export class Store extends Root {
  [member: `${string}:${string}`]: Untyped;

  /** @internal */
  constructor(cursor: Cursor);
  constructor();
  constructor(cursor?: unknown) {
    super(cursor instanceof Cursor ? cursor : new Session(linker().link([]), 'config').root);
    this.cursor.session.store ??= this;
  }

  /** @internal For the server. */
  static wire({ cursor }: Property): Wire {
    return new Wire(cursor);
  }

  override get kind(): string {
    return 'store';
  }

  get store(): this {
    return this;
  }

  /** The expressions of its modules. */
  get schemas(): Set<SchemaExpression> {
    const { boundSchema } = this.cursor.session;
    return new Set([...boundSchema.schema.implemented].flatMap((name) => boundSchema.moduleExpression(name) ?? []));
  }

  /** The first of its modules, which `locate` and `lookup` start from. */
  override get schema(): SchemaExpression {
    return [...this.schemas][0]!;
  }

  get models(): Map<string, Model> {
    return new Map([...this.cursor.session.boundSchema.schema.implemented].map((name) => [name, this.access(name)]));
  }

  /** @internal For the server's storage. */
  replica(): Replica {
    return new Replica(this.cursor.session);
  }

  /** Whether it has a module, or a top node, of this name. */
  override has(name: string): boolean {
    return this.cursor.session.boundSchema.schema.implemented.has(name) || super.has(name);
  }

  /** A store has no name to put its data under, so `tagged` changes nothing. */
  override toJSON(_tagged?: unknown, state?: boolean): Untyped {
    return super.toJSON(false, state);
  }

  /** Adds modules. The data that it has stays. */
  use(...schemas: (SchemaExpression | string)[]): this {
    const added = schemas.map((schema) => linker().expression(schema)).filter(({ kind }) => kind === 'module');
    const kept = [...this.schemas].filter(({ tag }) => !added.some((schema) => schema.tag === tag));
    this.cursor.session.relink(linker().link([...kept, ...added]));
    return this;
  }

  /** Takes in models with their data. From then on they are views of this store. */
  add(...models: Model[]): this {
    for (const model of models) {
      const { session } = model.cursor;
      if (session === this.cursor.session) continue;
      if (!session.transactions.isIdle || session.isWriting) {
        const message = `A write, a commit or a transaction of the model ${quote(model.name)} is under way.`;
        throw new YangError({
          code: 'in-use',
          tag: 'operation-failed',
          path: '/',
          message,
          hint: 'Wait for it first.',
        });
      }
      session.views.mirrors.pullAll();
      for (const feature of session.features) this.cursor.session.features.add(feature);
      this.use(model.schema).merge(new PlainWriter(session.tree, STORED).branch(session.tree.root), { force: true });
      // The data of a model that belongs to another store is copied, and that store keeps what it has.
      if (!model.ownState.shares) this.cursor.session.takeOver(session);
      model.cursor = this.cursor;
      model.represent(model.name, true);
    }
    return this;
  }
}

propertyClasses.store = Store;
