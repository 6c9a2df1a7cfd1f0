import { type Codec, Refusal, type TypeEnvironment, textOf, type Value } from './codec';
import { expectedUnion } from './expectations';
import { asStored, CONVERTING, EXACT, type Leniency, NATIVE, type Scalar } from './scalar';
import type { Type } from './type';

/**
 * RFC 7950 9.12: the first member that takes a value wins.
 * A member may convert a value that a later one takes as it is only if the text stays the same, as from `'5'` to 5.
 */
export function unionCodec<Member extends Type>(
  union: Type,
  members: readonly Member[],
  env: TypeEnvironment,
  compile: (member: Member, leniency: Leniency) => Scalar,
): Codec {
  const { strict } = env;
  const passes: Leniency[] = strict ? [EXACT] : [EXACT, NATIVE, CONVERTING];
  const attempts = passes.flatMap((leniency) => members.map((member) => compile(member, leniency)));
  const readers = attempts.map(({ read }) => read);
  const scalars = attempts.slice(-members.length);
  const refusal = new Refusal(() => expectedUnion(union, members, scalars, env));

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
