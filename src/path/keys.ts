import { Char } from '../base/characters';
import type { Prefixes } from '../base/names';
import { Refusal, textOf, type Value } from '../types/codec';
import type { PathShape } from './data-path';

/**
 * Reads a key out of XML or a module, where `prefixes` gives the modules. In a union, the first member that fits wins.
 */
export function readPrefixedKey(key: PathShape, text: string, prefixes: Prefixes): Value | Refusal {
  return key.codec.readText(text, (prefix) => (prefix === '' ? key.module : prefixes(prefix)));
}

/**
 * Reads a key out of a path whose prefixes are the names of modules, which is every spelling but XML.
 *
 * Paths are written with the canonical text of their keys (RFC 8040 3.5.3). So a text that is the canonical text of
 * one value means that value, even if an earlier member of a union could convert it. In a union of a number and a
 * string, "007" is the string, and never the number 7.
 */
export function readKey(key: PathShape, text: string): Value | Refusal {
  // The key may be an instance identifier itself, which JSON writes without a module on every step.
  const identifier = text.charCodeAt(0) === Char.Slash ? key.codec.read(text) : undefined;
  if (identifier !== undefined) return identifier;
  const value = readPrefixedKey(key, text, key.shapes.moduleNamed);
  if (value === text || value instanceof Refusal || textOf(value) === text) return value;
  return key.codec.read(text) === text ? text : value;
}

/** A string as an XPath expression. A literal has no escapes, so both kinds of quote together take a `concat`. */
export function printLiteral(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}

/** Whether one literal can hold a value, as the grammar of instance identifiers demands (RFC 7950 14). */
export function fitsOneLiteral(value: Value): boolean {
  const text = textOf(value);
  return !text.includes("'") || !text.includes('"');
}
