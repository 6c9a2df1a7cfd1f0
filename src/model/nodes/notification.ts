import { RELAYED } from '../../datastore/commit/replica';
import type { Cursor } from '../../datastore/cursor';
import { valueAt } from '../views/data-at';
import { propertyClasses } from '../views/symbols';
import { Container } from './container';
import { Context } from './context';
import { readMessage } from './message';
import type { WriteOptions } from './options';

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
    else this.raise(value, options)?.catch((error) => this.cursor.session.events.report(error));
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
    return this.last ? this.last.property.toJSON(tagged, state) : super.toJSON(tagged, state);
  }

  private raise(input: unknown, options: WriteOptions): Promise<unknown> | undefined {
    const { cursor } = this;
    const { session, shape } = cursor;
    const { branch, data } = readMessage(cursor, shape, input, options);
    const deliver = (): Promise<unknown> => {
      const message = cursor.showing(branch);
      if (shape.kind === 'message') this.last = message;
      const names = [shape.name, `${shape.module}:${shape.name}`, `${shape.node.module.prefix}:${shape.name}`];
      if (!options.suppress) session.events.emit(cursor, [...names, 'notification'], [valueAt(message), this]);
      const binding = options[RELAYED] ? undefined : session.bindings?.bindingOf(shape);
      const context = new Context(message.property, options);
      return Promise.resolve(
        typeof binding === 'function' ? Reflect.apply(binding, context, [context, data]) : binding?.commit?.(context),
      );
    };
    const transaction = session.transactions.inside();
    if (!transaction) return deliver();
    transaction.afterwards.push(deliver);
    return undefined;
  }
}

propertyClasses.notification = Notification;
