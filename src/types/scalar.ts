import type { Codec, Value } from './codec';

/**
 * How far `read` goes beyond the forms of RFC 7951. `NATIVE` adds JavaScript's own form of the same value, such as a
 * number for a decimal64 or an array for bits. `CONVERTING` adds values of other kinds, such as `'7'` for 7.
 */
export type Leniency = typeof EXACT | typeof NATIVE | typeof CONVERTING;
export const EXACT = 0;
export const NATIVE = 1;
export const CONVERTING = 2;

/** The codec of a type that is neither a union nor a leafref. Without `present`, users see the stored value. */
export type Scalar = Pick<Codec, 'read' | 'readText'> & Partial<Pick<Codec, 'present'>>;

export function asStored(value: Value): Value {
  return value;
}

/** Whether a number stands for the digits that were written. Above 2^53 it may have been rounded already. */
export function isPrecise(input: unknown): input is number {
  return typeof input === 'number' && Math.abs(input) <= Number.MAX_SAFE_INTEGER;
}
