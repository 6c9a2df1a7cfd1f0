// What the grammar allows in a place.
import { grammar } from '#engine';
import type { Scopes } from './names/scopes';
import type { Written } from './text/written';

/** The arguments that are one of a few words, by the name of their syntax in the grammar. */
const WORDS = new Map(
  Object.entries({
    boolean: 'true false',
    deviate: 'not-supported add replace delete',
    maximum: 'unbounded',
    modifier: 'invert-match',
    order: 'user system',
    status: 'current deprecated obsolete',
    version: '1.1 1',
  }),
);

/** RFC 7950 9: what a built-in type takes, and what of that may restrict a typedef of it. */
const RESTRICTIONS: readonly (readonly [type: RegExp, direct: string, derived: string])[] = [
  [/^u?int\d+$/, 'range', 'range'],
  [/^decimal64$/, 'fraction-digits range', 'range'],
  [/^string$/, 'length pattern', 'length pattern'],
  [/^binary$/, 'length', 'length'],
  [/^enumeration$/, 'enum', 'enum'],
  [/^bits$/, 'bit', 'bit'],
  [/^leafref$/, 'path require-instance', 'require-instance'],
  [/^instance-identifier$/, 'require-instance', 'require-instance'],
  [/^identityref$/, 'base', ''],
  [/^union$/, 'type', ''],
  [/^(boolean|empty)$/, '', ''],
];

/** RFC 7950 7.20.3.2. */
const DEVIATES = new Map(
  Object.entries({
    'not-supported': /^$/,
    add: /^(?!type$)/,
    replace: /^(?!must$|unique$)/,
    delete: /^(units|must|unique|default)$/,
  }),
);

/** Narrows the grammar's table, where the argument of a statement decides what it may hold. */
function filterFor(holder: Written, scopes: Scopes): (keyword: string) => boolean {
  if (holder.keyword === 'deviate') return (keyword) => DEVIATES.get(holder.name)?.test(keyword) ?? true;
  if (holder.keyword !== 'type') return () => true;
  const typedef = scopes.lookup('typedef', holder.name, holder);
  const row = (typedef ? scopes.typesOf(typedef) : [holder]).flatMap(({ name }) =>
    RESTRICTIONS.filter(([type]) => type.test(name)),
  )[0];
  return (keyword) => row?.[typedef ? 2 : 1].split(' ').includes(keyword) ?? true;
}

/** @param typed The statement that is being typed, which does not count as one that is there already. */
export function keywordsIn(holder: Written | undefined, typed: Written | undefined, scopes: Scopes): string[] {
  if (!holder) return ['module', 'submodule'];
  const version = holder.top.child('yang-version')?.argument === '1.1' ? '1.1' : '1';
  const counts = grammar.get(holder.keyword)?.substatements[version];
  if (!counts) return [...grammar.keys()];
  const hasRoom = (keyword: string): boolean =>
    '*+'.includes(counts.get(keyword) ?? '') || holder.all(keyword).every((child) => child === typed);
  return [...counts.keys()].filter(hasRoom).filter(filterFor(holder, scopes));
}

export function wordsAfter(keyword: string): string[] {
  return WORDS.get(grammar.get(keyword)?.syntax ?? '')?.split(' ') ?? [];
}
