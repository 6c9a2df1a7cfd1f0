import type { Value } from '../../types/codec';
import { textOf } from '../../types/codec';

/** A string as an XPath literal, which has no escapes. */
export function literal(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}

export function equalityPredicate(name: string, value: Value): string {
  return `[${name}=${literal(textOf(value))}]`;
}
