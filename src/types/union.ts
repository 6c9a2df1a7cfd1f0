import { type Codec, Refusal, textOf, type Value } from './codec';
import { asStored, CONVERTING, EXACT, type Leniency, NATIVE, type Scalar } from './scalar';
import type { Type } from './type';

const LONGEST_EXPLANATION = 4;

/** Names the members, for when each refuses. */
function refusalOf(members: readonly Type[], scalars: readonly Scalar[]): Refusal {
  const descriptions = members.slice(0, LONGEST_EXPLANATION).map((member, i) => {
    if (member.typedefs[0] || member.base === 'custom') return `a valid ${member.typedefs[0] ?? member.base}`;
    const refusal = scalars[i]!.read([[]]);
    const isRestrictedText = member.base === 'string' && (member.length || member.patterns.length > 0);
    return refusal instanceof Refusal && !isRestrictedText ? refusal.expected : `a valid ${member.base}`;
  });
  const others = members.length - descriptions.length;
  if (others > 0) descriptions.push(`a value of ${others} more type${others > 1 ? 's' : ''}`);
  return new Refusal(descriptions.join(', or '));
}

/**
 * RFC 7950 9.12: the first member that takes a value wins.
 * A member may convert a value that a later one takes as it is only if the text stays the same, as from `'5'` to 5.
 */
export function unionCodec<Member extends Type>(
  members: readonly Member[],
  strict: boolean,
  compile: (member: Member, leniency: Leniency) => Scalar,
): Codec {
  const passes: Leniency[] = strict ? [EXACT] : [EXACT, NATIVE, CONVERTING];
  const attempts = passes.flatMap((leniency) => members.map((member) => compile(member, leniency)));
  const readers = attempts.map(({ read }) => read);
  const scalars = attempts.slice(-members.length);
  const refusal = refusalOf(members, scalars);

  function memberIndexOf(value: Value): number {
    const last = members.length - 1;
    const input = value === null ? [null] : value;
    for (let i = 0; i < last; i++) if (readers[i]!(input) === value) return i;
    return last;
  }

  return {
    read(input) {
      const text = strict || typeof input === 'object' ? undefined : String(input);
      for (let i = 0; text !== undefined && i < scalars.length; i++) {
        const value = scalars[i]!.read(input);
        if (value !== undefined && !(value instanceof Refusal) && textOf(value) === text) return value;
        if (!(readers[i]!(input) instanceof Refusal)) break;
      }
      for (let i = 0; i < readers.length; i++) {
        const value = readers[i]!(input);
        if (!(value instanceof Refusal)) return value;
      }
      return refusal;
    },
    readText(text, prefixes, inModule) {
      for (const scalar of scalars) {
        const value = scalar.readText(text, prefixes, inModule);
        if (!(value instanceof Refusal)) return value;
      }
      return refusal;
    },
    present: scalars.some(({ present }) => present)
      ? (value) => {
          const index = memberIndexOf(value);
          const { present, read } = scalars[index]!;
          // A value outlives its member when a feature is switched off, and then no other member may present it.
          return present && read(value === null ? [null] : value) === value ? present(value) : value;
        }
      : asStored,
    typeOf: (value) => members[memberIndexOf(value)]!,
  };
}
