import { RELAYED } from '../../datastore/commit/replica';
import type { Cursor } from '../../datastore/cursor';
import type { WriteOptions } from '../../datastore/options';
import { valueAt } from '../views/data-at';
import { Container } from './container';
import { Context } from './context';
import { liveOf, propertyOf } from './live';
import { readMessage } from './message';
import { handlerIn, type NodeBinding } from './options';

/** A notification. Writing to it checks the data and sends it, and it keeps the last that it sent. */
export class Notification extends Container {
  private last: Cursor | undefined = undefined;

  override get data(): unknown {
    return this.value;
  }

  override set data(value: unknown) {
    this.set(value);
  }

  override get value(): unknown {
    return valueAt(this.last ?? this.cursor);
  }

  override set(value: unknown, options: WriteOptions = {}): this {
    if (this.cursor.shape.kind === 'container') super.set(value, options);
    if (value === undefined || value === null) this.last = undefined;
    else this.raise(value, options)?.catch((error) => this.cursor.datastore.observer.report(error));
    return this;
  }

  override merge(value: unknown, options?: WriteOptions): this {
    return this.set(value, options);
  }

  /** Checks `data`, tells the listeners, and waits for the binding. In a transaction, it is sent after the commit. */
  async send(data: unknown = {}, options: WriteOptions = {}): Promise<this> {
    await this.raise(data, options);
    return this;
  }

  override toJSON(tagged?: unknown, state?: boolean): unknown {
    return this.last ? propertyOf(this.last).toJSON(tagged, state) : super.toJSON(tagged, state);
  }

  private raise(input: unknown, options: WriteOptions): Promise<unknown> | undefined {
    const { cursor } = this;
    const { datastore, shape } = cursor;
    const { branch, data } = readMessage(cursor, shape, input, options);
    const deliver = (): Promise<unknown> => {
      const message = cursor.showing(branch);
      if (shape.kind === 'message') this.last = message;
      const names = [shape.name, `${shape.module}:${shape.name}`, `${shape.node.module.prefix}:${shape.name}`];
      if (!options.suppress) liveOf(cursor).events.emit(cursor, [...names, 'notification'], [valueAt(message), this]);
      const binding = options[RELAYED] ? undefined : datastore.bindings?.bindingOf(shape);
      const handler = handlerIn(binding);
      const context = new Context(propertyOf(message), options);
      return Promise.resolve(
        handler ? handler.call(context, context, data) : (binding as NodeBinding | undefined)?.commit?.(context),
      );
    };
    datastore.transactions.refuseLate();
    const transaction = datastore.transactions.inside();
    if (!transaction) return deliver();
    transaction.afterwards.push(deliver);
    return undefined;
  }
}
