import type { Cursor, SchemaNode } from '#engine';
import { type Exchange, HttpError, quoted } from '../http/exchange';
import { isObject, parseJson } from '../http/json';
import { type Place, placeOfEntry } from '../resources/place';
import { qualified } from '../resources/schema';
import { explainName, findChildren, isSpellingOf } from './names';

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;
/** The most decimal digits that a double always keeps. */
const SURE_DIGITS = 15;

const hasMembers = ({ kind }: SchemaNode): boolean => kind === 'container' || kind === 'list' || kind === 'input';

const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '');

/** Once parsed, 1.000000000000000001 could not be told from 1. @param text Valid JSON. */
function refuseRounding(text: string): void {
  if (!/[\d.]{16}/.test(text)) return;
  for (const [number] of text
    .replace(/\\./g, '')
    .replace(/"[^"]*"/g, '')
    .matchAll(/\d[\d.e+-]{15,}/gi)) {
    const [digits, value] = [digitsOf(number), Number(number)];
    if (digits.length <= SURE_DIGITS || digits === digitsOf(`${value}`)) continue;
    // Some writers give every double 17 digits.
    if (digits === digitsOf(value.toPrecision(Math.min(digits.length, 100)))) continue;
    throw new HttpError(400, `Found the number ${quoted(number)}, which would be rounded. Write it as a string.`);
  }
}

/** The request's JSON, or `undefined` if it has no body. */
export async function readJson(exchange: Exchange, root: Cursor): Promise<unknown> {
  const text = await exchange.body();
  if (text.trim() === '') return undefined;
  const type = exchange.request.headers['content-type'] ?? '';
  if (!JSON_TYPE.test(type))
    throw new HttpError(415, `Found the content type ${quoted(type)}. Expected application/json.`);
  const value = parseJson(root, text);
  refuseRounding(text);
  return value;
}

/** The content of a body, which may be wrapped in the name of its node, as replies are. */
export function unwrap(place: Place, body: unknown, wrapper = place.shape): unknown {
  const [only, another] = isObject(body) ? Object.entries(body) : [];
  if (!only || another || !isSpellingOf(wrapper, only[0])) return body;
  const [name, inner] = only;
  const [child] = findChildren(place, name);
  if (!child) return inner;
  // A child has the same name. The reply's spelling, or an object where that child takes a value, tells them apart.
  const isWrapper = child.kind === 'leaf' || name === qualified(wrapper.node);
  return isWrapper && [inner].flat().every(isObject) ? inner : body;
}

/** RFC 7951 writes 64-bit integers and decimals as strings. A number is taken too, where it is exact. */
function scalar(type: SchemaNode['type'], value: unknown): unknown {
  if (typeof value !== 'number' || !type) return value;
  if (type.base === 'leafref') return scalar(type.target, value);
  if (type.base === 'decimal64') {
    const text = value.toFixed(type.fractionDigits);
    const shortest = `${value}`.includes('e') && Number(text) === value ? text : `${value}`;
    return Number(value.toPrecision(SURE_DIGITS)) === value ? shortest : value;
  }
  return type.base.endsWith('int64') && Number.isSafeInteger(value) ? `${value}` : value;
}

/** Gives members their RFC 7951 names, and refuses those that the schema lacks. The library checks all the rest. */
export function conform(outer: Place, value: unknown): unknown {
  const { node } = outer.shape;
  if (node.kind === 'leaf') return scalar(node.type, value);
  if (node.kind === 'leaf-list') return Array.isArray(value) ? value.map((item) => scalar(node.type, item)) : value;
  if (!hasMembers(node)) return value;
  if (Array.isArray(value)) return value.map((entry) => conform(outer, entry));
  if (!isObject(value)) return value;
  const place = placeOfEntry(outer, value);
  const members = new Map<string, unknown>();
  for (const [given, member] of Object.entries(value)) {
    if (given.startsWith('@')) {
      members.set(given, member);
      continue;
    }
    const [child, rival] = findChildren(place, given);
    if (!child || rival)
      throw new HttpError(400, `Found the member ${quoted(given)} in ${node.name}. ${explainName(place, given)}`);
    if (child.kind === 'operation')
      throw new HttpError(400, `The member ${quoted(given)} is an action. Expected data.`);
    const name = child.member;
    if (members.has(name)) throw new HttpError(400, `The member ${quoted(name)} is given more than once.`);
    members.set(
      name,
      conform({ ...place, shape: child }, child.kind === 'list' && isObject(member) ? [member] : member),
    );
  }
  return Object.fromEntries(members);
}
