import { literal } from './classes';

type Range = readonly [low: number, high: number];

/** A range of code points, or one of the classes that classes.ts names. */
export type Member = Range | string;

/** The characters that one position of a pattern takes. */
export interface CharSet {
  readonly members: readonly Member[];
  readonly negated?: boolean;
  readonly subtracted?: CharSet;
}

/** The native engine takes a tenth of a millisecond to compile each Unicode category, so all sets share these. */
const compiledClasses = new Map<string, RegExp>();

function compiledClass(name: string): RegExp {
  if (!compiledClasses.has(name)) compiledClasses.set(name, new RegExp(`[${name}]`, 'u'));
  return compiledClasses.get(name)!;
}

/** Ascending bounds, of which each even one starts a run of members, and each odd one a gap. */
function boundsOf(ranges: Range[]): number[] {
  const bounds: number[] = [];
  for (const [low, high] of ranges.sort((a, b) => a[0] - b[0])) {
    if (low > (bounds.at(-1) ?? -1)) bounds.push(low, high + 1);
    else bounds.push(Math.max(bounds.pop()!, high + 1));
  }
  return bounds;
}

function isWithin(bounds: readonly number[], code: number): boolean {
  let passed = 0;
  for (let end = bounds.length; passed < end; ) {
    const middle = (passed + end) >> 1;
    if (bounds[middle]! <= code) passed = middle + 1;
    else end = middle;
  }
  return passed % 2 === 1;
}

export type CharTest = (code: number) => boolean;

export function testOf({ members, negated = false, subtracted }: CharSet): CharTest {
  const bounds = boundsOf(members.filter((member) => typeof member !== 'string'));
  const classes = [...new Set(members.filter((member) => typeof member === 'string'))].map(compiledClass);
  const isSubtracted = subtracted && testOf(subtracted);
  return (code) =>
    (isWithin(bounds, code) || classes.some((each) => each.test(String.fromCodePoint(code)))) !== negated &&
    !isSubtracted?.(code);
}

function memberSource(member: Member): string {
  if (typeof member === 'string') return member;
  const [low, high] = member;
  return low === high ? literal(low, true) : `${literal(low, true)}-${literal(high, true)}`;
}

/** A native expression for exactly one character. */
export function sourceOf({ members, negated, subtracted }: CharSet): string {
  const [first] = members;
  const isOneCharacter = members.length === 1 && !negated && typeof first === 'object' && first[0] === first[1];
  const source = isOneCharacter
    ? literal(first[0], false)
    : `[${negated ? '^' : ''}${[...new Set(members.map(memberSource))].join('')}]`;
  return subtracted ? `(?:(?!${sourceOf(subtracted)})${source})` : source;
}
