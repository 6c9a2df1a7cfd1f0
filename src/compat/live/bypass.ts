import type { Shape } from '../../tree/shape/shape';
import type { Value } from '../../types/codec';

/** Types that convert what they store, such as `binary`, cannot show every value. */
function readsBackAs({ codec }: Shape, stored: Value, input: unknown): boolean {
  try {
    return codec.present(stored) === input;
  } catch {
    return false;
  }
}

/**
 * With `bypass`, the default dialect stores a string, a number or a boolean that the type refuses, if it reads back the
 * same.
 */
export function admitScalar(shape: Shape, input: unknown): Value | undefined {
  const isScalar = typeof input === 'string' || typeof input === 'boolean' || Number.isFinite(input);
  if (!isScalar || shape.shapes.schema.strict) return undefined;
  return [input as Value, String(input)].find((stored) => readsBackAs(shape, stored, input));
}
