// The path strings of gNMI, such as `/interfaces/interface[name=Ethernet1/1]`, as text that no schema has seen yet.
//
// People paste paths from wherever they saw them. So a key may also be in quotes, as in an instance identifier, or
// follow "=", as in RESTCONF.

import { REFERENCE } from '../base/names';
import { percentDecode } from './uri-steps';

/** The step that stands for any number of levels. */
export const ANY_LEVELS = '...';

export interface GnmiKey {
  /** A leaf's name, `.` for the value of a leaf-list, or for RESTCONF the key's place among the keys. */
  readonly name: string | number;
  /** It is absent for the wildcard `*`. */
  readonly text: string | undefined;
  readonly isQuoted: boolean;
}

export interface GnmiStep {
  /** A name with or without its module, `*`, or `ANY_LEVELS`. */
  readonly name: string;
  readonly keys: readonly GnmiKey[];
}

const KEY = String.raw`\[\s*(\.|${REFERENCE})\s*=(?:\s*'([^']*)'\s*|\s*"([^"]*)"\s*|((?:[^\]\\]|\\.)*))\]`;
const STEP = new RegExp(String.raw`/(\.\.\.|\*|${REFERENCE})(?:=([^/]*)|((?:${KEY})*))`, 'gys');
const ORIGIN = /^[\w.-]+:(?=\/)/;

function withoutEscapes(text: string): string {
  return text.replace(/\\(?:[uU]([\da-fA-F]{4})|(.))/gs, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : ({ n: '\n', r: '\r' }[character] ?? character),
  );
}

function keysIn(predicates: string): GnmiKey[] {
  return Array.from(predicates.matchAll(new RegExp(KEY, 'gs')), ([, name = '', single, double, bare = '']) => {
    const quoted = single ?? double;
    return { name, text: quoted ?? (bare === '*' ? undefined : withoutEscapes(bare)), isQuoted: quoted !== undefined };
  });
}

/** The steps of a path, unless the text is none. An origin before it is dropped, and its first slash is optional. */
export function splitGnmiPath(text: string): GnmiStep[] | undefined {
  let rest = text
    .replace(ORIGIN, '')
    .replace(/^\/\//, `/${ANY_LEVELS}/`)
    .replace(/^(?!\/)/, '/');
  const steps: GnmiStep[] = [];
  for (const [whole, name = '', joined, predicates = ''] of rest.matchAll(STEP)) {
    const inTurn = joined
      ?.split(',')
      .map((key, place) => ({ name: place, text: percentDecode(key, text), isQuoted: false }));
    steps.push({ name, keys: inTurn ?? keysIn(predicates) });
    rest = rest.slice(whole.length);
  }
  return text !== '' && (rest === '' || rest === '/') ? steps : undefined;
}
