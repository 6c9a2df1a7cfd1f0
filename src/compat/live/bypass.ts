import { compatHooks } from '../../model/compat-hooks';
import type { WriteOptions } from '../../model/nodes/options';
import { Property } from '../../model/nodes/property';
import type { Shape } from '../../tree/shape/shape';
import type { Value } from '../../types/codec';
import { addYieldingMembers } from '../members';

/** Types that convert what they store, such as `binary`, cannot show every value. */
function readsBackAs({ codec }: Shape, stored: Value, input: unknown): boolean {
  try {
    return codec.present(stored) === input;
  } catch {
    return false;
  }
}

export function installBypass(): void {
  /** The default dialect stores a string, a number or a boolean that the type refuses, if it reads back the same. */
  compatHooks.admit = (shape, input) => {
    const isScalar = typeof input === 'string' || typeof input === 'boolean' || Number.isFinite(input);
    if (!isScalar || shape.shapes.schema.strict) return undefined;
    return [input as Value, String(input)].find((stored) => readsBackAs(shape, stored, input));
  };

  addYieldingMembers(Property.prototype, {
    /** Stores a value past `config false` and the checks of types. */
    update(value: unknown, options?: WriteOptions): Property {
      // A child passes itself to say that it has changed, which the journal knows already.
      return value instanceof Property ? this : this.set(value, { ...options, force: true, bypass: true });
    },
  });
}
