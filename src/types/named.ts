import { Refusal, type TypeEnvironment, type Value } from './codec';
import { indexOfMembers } from './members';
import { CONVERTING, EXACT, type Leniency, type Scalar } from './scalar';
import type { NamedValue, NamedValuesType } from './type';

const SWITCHED_OFF = new Refusal('a value whose if-feature is on');

export function enumerationScalar(type: NamedValuesType, leniency: Leniency, env: TypeEnvironment): Scalar {
  const { byName: members, byNumber, listed } = indexOfMembers(type.members);
  const unknown = new Refusal(`one of ${listed}`);

  function nameOf(member: NamedValue | undefined): string | Refusal {
    if (member === undefined) return unknown;
    return member.gate === undefined || member.gate(env.isOn) ? member.name : SWITCHED_OFF;
  }

  function numbered(input: unknown): NamedValue | undefined {
    if (leniency !== CONVERTING || !['number', 'bigint', 'string'].includes(typeof input)) return undefined;
    const text = String(input);
    return byNumber.get(text) ?? members.get(text);
  }

  return {
    read: (input) => nameOf(members.get(input) ?? numbered(input)),
    readText: (text) => nameOf(members.get(text)),
  };
}

function presentAsNames(value: Value): string[] {
  return value === '' ? [] : (value as string).split(' ');
}

export function bitsScalar(type: NamedValuesType, leniency: Leniency, env: TypeEnvironment): Scalar {
  const { byName: members, listed } = indexOfMembers(type.members);
  const unknown = new Refusal(`any of the bits ${listed}, each at most once`);

  /** RFC 7950 9.7.2: the canonical order is that of the positions. */
  function fromNames(names: readonly unknown[]): string | Refusal {
    const set: NamedValue[] = [];
    for (const name of names) {
      const member = members.get(name);
      if (!member) return unknown;
      if (member.gate && !member.gate(env.isOn)) return SWITCHED_OFF;
      set.push(member);
    }
    set.sort((a, b) => a.value - b.value);
    return set.some((member, i) => member === set[i + 1]) ? unknown : set.map(({ name }) => name).join(' ');
  }

  function readText(text: string): string | Refusal {
    const only = members.get(text);
    if (only && !only.gate) return only.name;
    const value = fromNames(text.match(/[^ \t\r\n]+/g) ?? []);
    return value === text ? text : value;
  }

  return {
    read(input) {
      if (typeof input === 'string') return readText(input);
      return leniency !== EXACT && Array.isArray(input) ? fromNames(input) : unknown;
    },
    readText,
    present: leniency === EXACT ? undefined : presentAsNames,
  };
}
