import type { Untyped, WriteOptions } from '../datastore/options';
import { Property } from '../model/nodes/property';
import { addMembers } from './members';

declare module '../model/nodes/property' {
  interface Property {
    /** The same as `data`. */
    get content(): Untyped;
    set content(value: unknown);
    /** No node is hidden from its parent's data. */
    readonly private: boolean;
    readonly configurable: boolean;
    /** The same as `delete`. */
    detach(options?: WriteOptions): this;
    /** The same as `attach`. */
    join<Target extends object>(object: Target, parent?: unknown, options?: WriteOptions): Target;
    /** Whether two values are the same for this node. The order and the repeats of a leaf-list do not count. */
    equals(one: unknown, other: unknown): boolean;
    /** Sets `value` after the next write to the model, and gives it back. */
    defer<Value>(value: Value): Value;
  }
}

export function installAliases(): void {
  addMembers(Property.prototype, {
    /** Stores a value past `config false` and the checks of types. */
    update(value: unknown, options?: WriteOptions): Property {
      // A child passes itself to say that it has changed, which the journal knows already.
      return value instanceof Property ? this : this.set(value, { ...options, force: true, bypass: true });
    },
  });

  addMembers(Property.prototype, {
    get content(): unknown {
      return this.data;
    },

    set content(value: unknown) {
      this.data = value;
    },

    get private(): boolean {
      return false;
    },

    get configurable(): boolean {
      return true;
    },

    detach(options?: WriteOptions): Property {
      return this.delete(options);
    },

    join(object: object, parent?: unknown, options?: WriteOptions): object {
      return this.attach(object, parent, options);
    },

    equals(one: unknown, other: unknown): boolean {
      if (this.kind !== 'leaf-list' || one == null || other == null) return one === other;
      const [ones, others] = [new Set([one].flat()), new Set([other].flat())];
      return ones.size === others.size && [...ones].every((value) => others.has(value));
    },

    defer(value: unknown): unknown {
      this.root.once('update', () => this.set(value, { force: true }));
      return value;
    },
  });
}
