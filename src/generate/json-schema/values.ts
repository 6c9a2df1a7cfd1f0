import type { Schema, SchemaNode } from '../../schema/nodes';
import { Refusal } from '../../types/codec';
import { compileType } from '../../types/compile';
import { patternRegExp } from '../../types/pattern/index';
import { type ScalarType, scalarsOf } from '../../types/scalars';
import type { Bounds, StringType, Type } from '../../types/type';
import { identitiesOf, namesOf } from '../shared/members';

export type JsonSchema = { [keyword: string]: unknown };

const NO_TYPE = new Refusal('a default that needs no data tree');

/** A schema that takes what any of these takes. */
export function anyOf(options: readonly JsonSchema[]): JsonSchema {
  const distinct = [...new Map(options.map((option) => [JSON.stringify(option), option])).values()];
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? { not: {} });
}

/** JSON Schema has no empty `enum`. */
function oneOfWords(words: readonly string[]): JsonSchema {
  return words.length > 0 ? { type: 'string', enum: words } : { not: {} };
}

function lengthsOf(length: Bounds | undefined, characters = (count: number): number => count): JsonSchema {
  if (!length) return {};
  return anyOf(
    length.parts.map(([low, high]) => ({
      ...(low > 0n && { minLength: characters(Number(low)) }),
      ...(high < 2n ** 32n && { maxLength: characters(Number(high)) }),
    })),
  );
}

function stringSchema({ length, patterns }: StringType): JsonSchema {
  const tests = patterns.map(({ text, posix, inverted }) => {
    const test = { pattern: patternRegExp(text, posix).source };
    return inverted ? { not: test } : test;
  });
  return { type: 'string', ...lengthsOf(length), ...(tests.length > 1 ? { allOf: tests } : tests[0]) };
}

/** RFC 7951 6. The range of a 64-bit type goes unchecked, because its values are strings. */
function scalarSchema(type: ScalarType, schema: Schema, module: string): JsonSchema {
  switch (type.base) {
    case 'string':
      return stringSchema(type);
    case 'binary': {
      const lengths = lengthsOf(type.length, (bytes) => Math.ceil(bytes / 3) * 4);
      return { type: 'string', contentEncoding: 'base64', pattern: '^[A-Za-z0-9+/]*={0,2}$', ...lengths };
    }
    case 'enumeration':
      return oneOfWords(namesOf(type, schema));
    case 'bits': {
      const names = namesOf(type, schema).map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
      return { type: 'string', pattern: names.length ? `^\\s*(?:(?:${names.join('|')})(?:\\s+|$))*$` : '^\\s*$' };
    }
    case 'identityref':
      return oneOfWords(identitiesOf(type, schema, module));
    case 'instance-identifier':
      return { type: 'string' };
    case 'boolean':
    case 'number':
      return { type: type.base };
    case 'empty':
      return { type: 'array', const: [null] };
    case 'any':
    case 'custom':
      return {};
    case 'int64':
      return { type: 'string', pattern: '^[+-]?[0-9]+$' };
    case 'uint64':
      return { type: 'string', pattern: '^(?:\\+?[0-9]+|-0+)$' };
    case 'decimal64':
      return { type: 'string', pattern: `^[+-]?[0-9]+(?:\\.[0-9]{1,${type.fractionDigits}}0*)?$` };
    default: {
      const ranges = type.range.parts.map(([low, high]) => ({ minimum: Number(low), maximum: Number(high) }));
      return { type: 'integer', ...anyOf(ranges) };
    }
  }
}

/** The RFC 7951 values of a type, in a leaf of `module`. */
export function typeSchema(type: Type | undefined, schema: Schema, module: string): JsonSchema {
  return anyOf(scalarsOf(type).map((scalar) => scalarSchema(scalar, schema, module)));
}

/** The defaults of a leaf or leaf-list in RFC 7951 form. Those that are instance identifiers are left out. */
export function defaultsOf({ type, defaults, module }: SchemaNode, schema: Schema): unknown[] {
  if (!type || defaults.length === 0) return [];
  const codec = compileType(type, {
    strict: true,
    limits: schema.limits,
    module: module.name,
    identities: schema.identities,
    isOn: schema.isOn,
    moduleNamed: (name) => schema.modules.get(name)?.name,
    readInstanceIdentifier: () => NO_TYPE,
  });
  const values = defaults.map(({ text, prefixes }) => codec.readText(text, prefixes, true));
  return values.some((value) => value instanceof Refusal) ? [] : values;
}
