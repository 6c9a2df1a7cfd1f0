/** Joins texts into a string of its own, where `+` and `slice` would keep the parts alive behind it. */
export function flat(...parts: (string | number)[]): string {
  return parts.join('');
}
