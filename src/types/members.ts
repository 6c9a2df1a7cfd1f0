import { listNames, quote } from '../base/wording';
import { childOf, type Statement } from '../syntax/statement';
import type { TypeContext } from './context';
import type { FeatureGate, NamedValue } from './type';

const NUMBERING = {
  enum: { field: 'value', lowest: -(2 ** 31), highest: 2 ** 31 - 1 },
  bit: { field: 'position', lowest: 0, highest: 2 ** 32 - 1 },
} as const;

/** The enums or bits of a type, ready to be looked up. */
interface MemberIndex {
  readonly byName: ReadonlyMap<unknown, NamedValue>;
  /** By the decimal text of the value or position. */
  readonly byNumber: ReadonlyMap<string, NamedValue>;
  /** The names as a message lists them. */
  readonly listed: string;
}

const indexes = new WeakMap<readonly NamedValue[], MemberIndex>();

/** All the types that derive from one typedef share its index. */
export function indexOfMembers(members: readonly NamedValue[]): MemberIndex {
  const index = indexes.get(members) ?? {
    byName: new Map(members.map((member) => [member.name, member])),
    byNumber: new Map(members.map((member) => [String(member.value), member])),
    listed: listNames(members.map(({ name }) => name)),
  };
  indexes.set(members, index);
  return index;
}

function both(first: FeatureGate | undefined, second: FeatureGate | undefined): FeatureGate | undefined {
  return first && second ? (isOn) => first(isOn) && second(isOn) : (first ?? second);
}

/** Numbers the enums or bits of a type (RFC 7950 9.6.4, 9.7.4), or picks a subset of those `inherited`. */
export function deriveMembers(
  keyword: 'enum' | 'bit',
  statements: readonly Statement[],
  inherited: readonly NamedValue[] | undefined,
  context: TypeContext,
): NamedValue[] {
  const { field, lowest, highest } = NUMBERING[keyword];
  const originals = inherited && indexOfMembers(inherited);
  const members = new Map<string, NamedValue>();
  const namesByValue = new Map<number, string>();
  let greatest: number | undefined;

  for (const statement of statements) {
    const name = statement.argument ?? '';
    const stated = childOf(statement, field);
    const original = originals?.byName.get(name);
    const value = stated ? Number(stated.argument) : (original?.value ?? (greatest ?? -1) + 1);
    const refuse = (problem: string, at = statement): void =>
      context.error({ code: `invalid-${keyword}`, at, message: `The ${keyword} ${quote(name)} ${problem}.` });

    if (name === '' || name !== name.trim()) refuse('needs a name that is not empty and has no space at either end');
    else if (members.has(name)) refuse('is defined twice');
    else if (originals && !original) refuse(`is not in the type it restricts, which has ${originals.listed}`);
    else if ((stated && !/^[+-]?\d+$/.test(stated.argument ?? '')) || value < lowest || value > highest) {
      refuse(`needs a ${field} in ${lowest}..${highest}, not ${stated?.argument ?? value}`, stated);
    } else if (original && original.value !== value) refuse(`must keep its ${field}, ${original.value}`, stated);
    else if (namesByValue.has(value))
      refuse(`has the ${field} ${value}, as ${quote(namesByValue.get(value))} does`, stated);
    else {
      if (stated && stated.argument !== String(value) && (keyword === 'bit' || stated.argument !== '-0')) {
        context.warning({ code: `invalid-${keyword}`, at: stated, message: `Write the ${field} as ${value}.` });
      }
      members.set(name, { name, value, gate: both(original?.gate, context.gate(statement)), statement });
      namesByValue.set(value, name);
      greatest = Math.max(greatest ?? value, value);
    }
  }
  return [...members.values()];
}
