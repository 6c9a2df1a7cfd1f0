import { localNameOf, prefixOf } from '../../base/names';
import { listNames, quote, spellingHint } from '../../base/wording';
import type { CompiledNode } from '../../schema/draft/compiled-node';
import { describeNode } from '../../schema/kinds';
import type { Source } from '../../schema/link/module';
import { Refusal, textOf, type Value } from '../../types/codec';
import { compileType } from '../../types/compile';
import { derivesFromAll, type Identity, type IdentityrefType, type Type } from '../../types/type';
import type { Expr } from '../../xpath/ast';
import { parseNumber } from '../../xpath/values';
import { equalitiesIn, identitiesMeant, judgeConditions, leavesOf, typesOf, type Verdict } from '../subject/conditions';
import { identitiesAround, identityHint } from '../subject/identities';
import type { Reading } from '../subject/reading';
import type { Rule } from '../subject/rule';

/** Gives a hint if no value of the type passes a test, and nothing if one may. */
type Objection = (type: Type) => string | undefined;

const isOpaque = ({ base }: Type): boolean => /^(any|custom|number|instance-identifier)$/.test(base);

function read(text: string, type: Type, { holder }: Reading): Value | Refusal {
  const codec = compileType(type, {
    strict: true,
    limits: holder.module.limits,
    module: holder.module.name,
    identities: new Map(),
    isOn: () => true,
    moduleNamed: () => undefined,
    readInstanceIdentifier: (path) => path,
  });
  return codec.readText(text, () => undefined);
}

function objectToName(text: string, names: readonly string[]): string | undefined {
  if (names.includes(text)) return undefined;
  if (names.includes(localNameOf(text))) return `Only an identity has a prefix. Write ${quote(localNameOf(text))}.`;
  return spellingHint(text, names) ?? `Expected one of ${listNames(names)}.`;
}

function objectToIdentity(text: string, { bases }: IdentityrefType, reading: Reading): string | undefined {
  const identities = identitiesAround(reading.tree.module);
  const fits = (identity: Identity | undefined): boolean => identity !== undefined && derivesFromAll(identity, bases);
  const meant = identitiesMeant(text, reading);
  if (meant.some((id) => fits(identities.get(id)))) return undefined;
  if (bases.some(({ id }) => meant.includes(id))) return 'A base is never a value. Use derived-from().';
  const { xpath } = reading.condition;
  const expected = `Expected an identity derived from ${listNames(bases.map(({ id }) => id))}.`;
  return identityHint(text, [...identities.values()].filter(fits), xpath) ?? expected;
}

/** RFC 7950 9.1: an expression sees the canonical form of a value. */
function objectToText(text: string, type: Type, reading: Reading): string | undefined {
  if (type.base === 'identityref') return objectToIdentity(text, type, reading);
  if (type.base === 'empty') return text ? 'A leaf of type "empty" has no value. Test whether it exists.' : undefined;
  if (type.base === 'enumeration') return objectToName(text, namesOf(type));
  const value = read(text, type, reading);
  if (value instanceof Refusal) return `Expected ${value.expected}.`;
  return textOf(value) === text ? undefined : `Write the canonical form, ${quote(textOf(value))}.`;
}

function objectToNumber(number: number, type: Type, reading: Reading): string | undefined {
  if (type.base === 'boolean') return "Compare a boolean with 'true' or 'false'.";
  if (type.base === 'enumeration') {
    const isName = namesOf(type).some((name) => parseNumber(name) === number);
    return isName ? undefined : 'An enumeration is compared by name. For its number, use enum-value().';
  }
  // A double stands for many 64-bit numbers, and a string may spell a number in many ways.
  const isExact = 'range' in type && Math.abs(number) <= Number.MAX_SAFE_INTEGER && !String(number).includes('e');
  const value = isExact && read(String(number), type, reading);
  return value instanceof Refusal ? `Expected ${value.expected}.` : undefined;
}

const namesOf = (type: Type): string[] =>
  type.base === 'enumeration' || type.base === 'bits' ? type.members.map(({ name }) => name) : [];

function literalOf(expr: Expr | undefined): string | number | undefined {
  if (expr?.kind === 'negate' && expr.operand.kind === 'number') return -expr.operand.value;
  return expr?.kind === 'string' || expr?.kind === 'number' ? expr.value : undefined;
}

/** A fault if every type that the leaves may have objects. */
function faultOf(leaves: readonly CompiledNode[], problem: string, object: Objection): Verdict['fault'] {
  const hints = typesOf(leaves).map((type) => (isOpaque(type) ? undefined : object(type)));
  if (hints.length === 0 || hints.includes(undefined)) return undefined;
  return [problem, hints.find((hint) => !hint!.startsWith('Expected')) ?? [...new Set(hints)].join(' Or else: ')];
}

/** Whether another module wrote both the condition and the leaves, so that no use of them could mend the fault. */
function isOthersAffair(leaves: readonly CompiledNode[], { condition, tree }: Reading): boolean {
  const wroteCondition = ({ xpaths }: Source): boolean => xpaths.has(condition.statement);
  return leaves.every(({ source: { module } }) => module !== tree.module && module.sources.some(wroteCondition));
}

function judgeEqualities(reading: Reading): Verdict[] {
  return equalitiesIn(reading).flatMap(({ expr, leaves, other, isNegated, isOptional }) => {
    const literal = literalOf(other);
    // A comparison with the empty string is a common way to ask whether a leaf is there.
    if (literal === undefined || isOthersAffair(leaves, reading) || (literal === '' && (isNegated || isOptional)))
      return [];
    // Some tools take a module's name for a prefix, so of that case no more than this is certain.
    const isUndeclared =
      reading.condition.xpath.prefixes(prefixOf(String(literal))) === undefined &&
      typesOf(leaves).some(({ base }) => base === 'identityref');
    const verdict = isUndeclared ? 'whose prefix is not declared' : 'which it can never be';
    const problem = `compares the ${describeNode(leaves[0]!)} with ${quote(literal)}, ${verdict}`;
    const object: Objection = (type) =>
      typeof literal === 'string' ? objectToText(literal, type, reading) : objectToNumber(literal, type, reading);
    return { about: expr, isOptional, fault: faultOf(leaves, problem, object) };
  });
}

/** RFC 7950 10.4 to 10.6: each of these functions takes one type, and has a fixed result for any other. */
const TYPE_TAKEN = new Map([
  ['derived-from', 'identityref'],
  ['derived-from-or-self', 'identityref'],
  ['enum-value', 'enumeration'],
  ['bit-is-set', 'bits'],
]);

function judgeCalls(reading: Reading): Verdict[] {
  return reading.parts.flatMap(({ expr, isOptional }) => {
    if (expr.kind !== 'call' || !TYPE_TAKEN.has(expr.name)) return [];
    const [base, leaves] = [TYPE_TAKEN.get(expr.name), leavesOf(reading, expr.args[0]!)];
    if (!leaves || isOthersAffair(leaves, reading)) return [];
    const bit = base === 'bits' ? literalOf(expr.args[1]) : undefined;
    const problem = `asks ${expr.name}() for what the ${describeNode(leaves[0]!)} can never have`;
    const object: Objection = (type) => {
      if (type.base !== base) return `Expected a leaf of type "${base}", and not "${type.base}".`;
      return typeof bit === 'string' ? objectToName(bit, namesOf(type)) : undefined;
    };
    return { about: expr, isOptional, fault: faultOf(leaves, problem, object) };
  });
}

/** A test for a value that the type refuses has the same result whatever the value. */
export const impossibleValue: Rule = {
  code: 'impossible-value',
  check(subject, warn) {
    judgeConditions(subject, warn, (reading) => [...judgeEqualities(reading), ...judgeCalls(reading)]);
  },
};
