import { quote } from '../base/wording';
import { argumentOf, childOf, childrenOf, type Statement } from '../syntax/statement';
import { errorInfoOf, fullBounds, narrow } from './bounds';
import type { TypeContext } from './context';
import { deriveMembers } from './members';
import { checkPattern, isAnchored, isJavaScript } from './pattern';
import type { DecimalType, IntegerName, NamedValuesType, PatternRestriction, Type } from './type';

const typedefs: readonly string[] = [];
const INT64 = fullBounds(64, true);
const ANY_LENGTH = fullBounds(64, false);
const ANCHORED_AT_BOTH_ENDS = /^\^.*[^\\]\$$/s;

/** The built-in types that are complete without a substatement. */
const READY = new Map<string, Type>(
  (
    [
      ...[8, 16, 32, 64].flatMap((bits) => [
        { base: `int${bits}` as IntegerName, range: fullBounds(bits, true), typedefs },
        { base: `uint${bits}` as IntegerName, range: fullBounds(bits, false), typedefs },
      ]),
      { base: 'string', length: undefined, patterns: [], typedefs },
      { base: 'binary', length: undefined, typedefs },
      { base: 'boolean', typedefs },
      { base: 'empty', typedefs },
      { base: 'instance-identifier', requireInstance: undefined, typedefs },
    ] satisfies Type[]
  ).map((type) => [type.base, type]),
);
const numberType: Type = { base: 'number', typedefs };

/** The other built-in types, each with the substatement that completes it. */
const COMPLETED_BY = new Map([
  ['decimal64', 'fraction-digits'],
  ['enumeration', 'enum'],
  ['bits', 'bit'],
  ['identityref', 'base'],
  ['leafref', 'path'],
  ['union', 'type'],
]);

/** Each restriction, with the built-in types that take it at any step of derivation. */
const TAKEN_BY = new Map([
  ['range', /^u?int\d|^decimal64/],
  ['length', /^string|^binary/],
  ['pattern', /^string/],
  ['enum', /^enumeration/],
  ['bit', /^bits/],
  ['require-instance', /^leafref|^instance-identifier/],
]);
const TYPE_BODY = new Set([...TAKEN_BY.keys(), ...COMPLETED_BY.values()]);

export function builtInTypeNames(): string[] {
  return [...READY.keys(), ...COMPLETED_BY.keys()];
}

/** Whether RFC 7950 4.2.4 reserves the name. `number` is not reserved, so a module may define its own. */
export function isBuiltInType(name: string): boolean {
  return READY.has(name) || COMPLETED_BY.has(name);
}

function needsVersion11(what: string, at: Statement, context: TypeContext): void {
  if (context.version === '1')
    context.warning({ code: 'needs-yang-1.1', at, message: `${what} needs "yang-version 1.1".` });
}

function decimalType(statement: Statement, context: TypeContext): Type | undefined {
  const stated = childOf(statement, 'fraction-digits');
  const fractionDigits = Number(stated?.argument ?? 1);
  if (Number.isInteger(fractionDigits) && fractionDigits >= 1 && fractionDigits <= 18) {
    if (stated && stated.argument !== String(fractionDigits)) {
      context.warning({ code: 'invalid-fraction-digits', at: stated, message: `Write it as ${fractionDigits}.` });
    }
    return { base: 'decimal64', fractionDigits, range: INT64, typedefs, ...(!stated && { assumesDigits: true }) };
  }
  const message = `Expected fraction-digits in 1..18, but found ${quote(stated?.argument)}.`;
  context.error({ code: 'invalid-fraction-digits', at: stated, message });
  return undefined;
}

/** A decimal type with as many fraction digits as the bounds of a `range` need. */
function withDigitsOf(range: Statement, type: DecimalType): DecimalType {
  const fractions = range.argument?.match(/(?<=\d\.)\d{0,17}[1-9]/g) ?? [];
  const fractionDigits = fractions.reduce((most, { length }) => Math.max(most, length), type.fractionDigits);
  const [least, greatest] = INT64.parts[0]!;
  const rescale = (bound: bigint): bigint => {
    const scaled = bound * 10n ** BigInt(fractionDigits - type.fractionDigits);
    return scaled < least ? least : scaled > greatest ? greatest : scaled;
  };
  const parts = type.range.parts.map(([low, high]) => [rescale(low), rescale(high)] as const);
  return { ...type, fractionDigits, range: { ...type.range, parts } };
}

function unionType(statements: Statement[], context: TypeContext): Type | undefined {
  const members = statements.map((statement) => {
    const member = deriveType(statement, context);
    if (member?.base === 'empty' || member?.base === 'leafref') {
      needsVersion11(`A union member of type ${member.base}`, statement, context);
    }
    return member;
  });
  const sound = members.filter((member) => member !== undefined);
  const isUsable = context.lenient ? sound.length > 0 : sound.length === members.length;
  return isUsable ? { base: 'union', members: sound, typedefs } : undefined;
}

function completedType(name: string, statement: Statement, context: TypeContext): Type | undefined {
  const keyword = COMPLETED_BY.get(name)!;
  const parts = childrenOf(statement, keyword);
  if (parts.length === 0 && (context.strict || name !== 'decimal64')) {
    context.error({
      code: 'incomplete-type',
      at: statement,
      message: `Type ${name} needs the substatement "${keyword}".`,
    });
    return undefined;
  }
  switch (name) {
    case 'decimal64':
      return decimalType(statement, context);
    case 'union':
      return unionType(parts, context);
    case 'leafref':
      return { base: name, path: parts[0]!, requireInstance: true, target: undefined, typedefs };
    case 'identityref': {
      if (parts[1]) needsVersion11('An identityref with several bases', parts[1], context);
      const bases = parts.map((base) => context.identity(base));
      return bases.every((base) => base !== undefined) ? { base: name, bases, typedefs } : undefined;
    }
    default: {
      const members = deriveMembers(keyword as 'enum' | 'bit', parts, undefined, context);
      return { base: name as NamedValuesType['base'], members, typedefs };
    }
  }
}

function patternsOf(statement: Statement, typedefsBelow: number, context: TypeContext): PatternRestriction[] {
  return childrenOf(statement, 'pattern').flatMap((at) => {
    const text = at.argument ?? '';
    const isMisread = context.lenient === true && !context.posixPatterns && ANCHORED_AT_BOTH_ENDS.test(text);
    const isPosix = context.posixPatterns || isMisread || (context.informal === true && isAnchored(text));
    if (isMisread) {
      const message = `The pattern ${quote(text)} is read with "^" and "$" as anchors. In YANG they are plain characters.`;
      context.warning({ code: 'invalid-pattern', at, message });
    }
    const { error, warning } = checkPattern(text, isPosix, context.limits);
    const posix = isPosix || (!context.strict && isJavaScript(text, context.limits));
    if (error ?? warning)
      context[error ? 'error' : 'warning']({ code: 'invalid-pattern', at, message: (error ?? warning)! });
    const inverted = argumentOf(at, 'modifier') === 'invert-match';
    return error ? [] : { text, posix, inverted, at, typedefsBelow, ...errorInfoOf(at) };
  });
}

/** Applies the restrictions in `statement`, of which `type` takes at least one. */
function restrict(type: Type, statement: Statement, context: TypeContext): Type {
  switch (type.base) {
    case 'string':
    case 'binary': {
      const stated = childOf(statement, 'length');
      const length = stated ? narrow(type.length ?? ANY_LENGTH, stated, 0, context) : type.length;
      if (type.base === 'binary') return { ...type, length };
      return { ...type, length, patterns: [...type.patterns, ...patternsOf(statement, type.typedefs.length, context)] };
    }
    case 'enumeration':
    case 'bits': {
      const keyword = type.base === 'bits' ? 'bit' : 'enum';
      const subset = childrenOf(statement, keyword);
      needsVersion11(`Restricting a type of ${type.base}`, subset[0]!, context);
      return { ...type, members: deriveMembers(keyword, subset, type.members, context) };
    }
    case 'leafref':
    case 'instance-identifier': {
      const stated = childOf(statement, 'require-instance')!;
      if (type.base === 'leafref') needsVersion11('"require-instance" in a leafref', stated, context);
      return { ...type, requireInstance: stated.argument !== 'false' };
    }
    default: {
      if (!('range' in type)) return type;
      const range = childOf(statement, 'range')!;
      if (type.base !== 'decimal64') return { ...type, range: narrow(type.range, range, 0, context) };
      const decimal = type.assumesDigits ? withDigitsOf(range, type) : type;
      return { ...decimal, range: narrow(decimal.range, range, decimal.fractionDigits, context) };
    }
  }
}

/**
 * The type that a `type` statement describes (RFC 7950 section 9), or `undefined` after reporting why there is none.
 */
export function deriveType(statement: Statement, context: TypeContext): Type | undefined {
  const name = statement.argument ?? '';
  const completedBy = COMPLETED_BY.get(name);
  let type = completedBy ? completedType(name, statement, context) : READY.get(name);
  if (!type && !completedBy) {
    const isPlainNumber = name === 'number' && !context.strict && !context.hasTypedef?.(statement);
    type = isPlainNumber ? numberType : context.typedef(statement);
  }
  if (!type) return undefined;

  let isRestricted = false;
  for (let i = 0; i < statement.children.length; i++) {
    const child = statement.children[i]!;
    const { keyword } = child;
    if (keyword === completedBy || !TYPE_BODY.has(keyword)) continue;
    if (TAKEN_BY.get(keyword)?.test(type.base)) isRestricted = true;
    else {
      const subject = name === type.base ? `Type ${name}` : `Type ${quote(name)}, derived from ${type.base},`;
      context.warning({ code: 'invalid-restriction', at: child, message: `${subject} cannot take "${keyword}".` });
    }
  }
  return isRestricted ? restrict(type, statement, context) : type;
}
