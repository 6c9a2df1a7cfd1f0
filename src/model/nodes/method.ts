import { YangError } from '../../base/error';
import { quote } from '../../base/wording';
import type { Cursor } from '../../datastore/cursor';
import type { Datastore } from '../../datastore/datastore';
import { decorate, rewrite } from '../../datastore/errors';
import type { Data, Untyped, WriteOptions } from '../../datastore/options';
import type { Transaction } from '../../datastore/transactions';
import { faultAt } from '../../path/errors';
import type { Shape } from '../../tree/shape/shape';
import type { Branch } from '../../tree/storage/branch';
import { Context } from './context';
import { propertyOf } from './live';
import { readMessage } from './message';
import { handlerIn, type OperationBinding } from './options';
import { Property } from './property';

/** An rpc or an action. */
export class Method extends Property {
  /** A function that calls it, if it is implemented. */
  override get data(): unknown {
    return this.handler ? (input?: unknown, options?: WriteOptions) => this.do(input, options) : this.value;
  }

  override set data(value: unknown) {
    this.set(value);
  }

  /** Checks the input, calls the handler, and checks and gives its output. */
  override do<Output = Untyped>(input?: unknown, options?: WriteOptions): Promise<Output>;
  override async do(given?: unknown, options: WriteOptions = {}): Promise<unknown> {
    return (await this.answer(given, options)).data;
  }

  /** @internal The output as data and, where the schema describes it, as a branch. */
  async answer(
    given: unknown,
    options: WriteOptions,
    claimed?: Transaction,
  ): Promise<{ data: unknown; branch?: Branch }> {
    const { cursor, handler } = this;
    if (!handler) {
      const message = `No function is bound to the ${this.kind} ${quote(cursor.shape.name)}.`;
      throw this.error(
        new YangError({ code: 'not-implemented', tag: 'operation-not-supported', ...faultAt(cursor.path), message }),
        'do',
      );
    }
    const [inputShape, outputShape] = cursor.shape.layout.messages!;
    // As in yang-js, paths in a handler start at the node that the operation is called on.
    const opts = { ...options, path: this.path, module: cursor.shape.module };
    const { transactions } = cursor.datastore;
    transactions.refuseLate(claimed);
    const input = readMessage(cursor, inputShape, given, options).data;
    const run = async (within: Transaction): Promise<unknown> => {
      const context = new Context(this.parent ?? this, opts, within);
      context.error = (error, doing) => this.error(error, doing);
      context.input = input;
      if (cursor.shape.isTop && cursor.shape.shapes.mount) this.enterMount(context);
      return (await handler(context, input)) ?? context.output;
    };
    const transaction = transactions.inside(claimed);
    let output: unknown;
    try {
      output = await (transaction ? run(transaction) : transactions.runUnlocked(run));
    } catch (error) {
      throw rewrite(decorate(error, cursor, 'do'));
    }
    const isFree = !cursor.shape.shapes.schema.strict && outputShape.layout.children.length === 0;
    if (isFree) return { data: output };
    const { data, branch } = readMessage(cursor, outputShape, output, options);
    return { data: output === undefined && Object.keys(data).length === 0 ? undefined : data, branch };
  }

  override toJSON(tagged?: unknown, state?: boolean): unknown {
    if (this.cursor.datastore.tree.holdsMessage) return super.toJSON(tagged, state);
    return tagged === true ? { [this.name]: undefined } : undefined;
  }

  /** The node of a mounted rpc's handler is the mount point, which stands for the root of the rpc's own schema. */
  private enterMount(context: Context): void {
    const { datastore, shape } = this.cursor;
    const module = datastore.boundSchema.answering(shape.shapes.schema).moduleExpression(shape.module);
    context.mount = shape.shapes.mount;
    context.locate = (path) => module?.locate(path);
    context.lookup = (kind, tag) => module?.lookup(kind, tag);
  }

  private get handler(): ((context: Context, input: Data) => unknown) | undefined {
    const { datastore, shape, stored } = this.cursor;
    const bound = handlerIn(datastore.bindings?.bindingOf(shape));
    if (bound) return (context, input) => Reflect.apply(bound, context, [context, input]);
    // A function among the data takes its arguments the other way round, as it does in yang-js.
    if (typeof stored === 'function')
      return (context, input) => Reflect.apply(stored, this.parent?.data, [input, context]);
    return undefined;
  }
}

/**
 * Calls the rpc or action at a cursor for a protocol. It gives the checked output, unless the schema describes none.
 */
export async function callOperation(operation: Cursor, input: unknown): Promise<Branch | undefined> {
  return (await (propertyOf(operation) as Method).answer(input, {})).branch;
}

/** Whether a server runs an rpc or action as one transaction, as it does unless the binding says otherwise. */
export function holdsLock({ bindings }: Datastore, operation: Shape): boolean {
  return (bindings?.bindingOf(operation) as Partial<OperationBinding> | undefined)?.transaction !== false;
}
