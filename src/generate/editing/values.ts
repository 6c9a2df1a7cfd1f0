import type { Schema, SchemaNode } from '../../schema/nodes';
import { argumentOf } from '../../syntax/statement';
import { type ScalarType, scalarsOf } from '../../types/scalars';
import { defaultsOf } from '../json-schema/values';
import { identitiesOf, namesOf } from '../shared/members';
import type { DataText, Place } from './data-text';
import { targetsOf } from './references';

/** A value that a leaf can have. */
export interface Value {
  readonly kind: 'enum' | 'bit' | 'identity' | 'boolean' | 'empty' | 'default' | 'reference';
  /** As in RFC 7951. An identity has its module's name. */
  readonly value: unknown;
  readonly description?: string | undefined;
  readonly isDefault?: boolean;
}

function valuesOfType(type: ScalarType, schema: Schema): Value[] {
  switch (type.base) {
    case 'boolean':
      return [true, false].map((value) => ({ kind: 'boolean', value }));
    case 'empty':
      return [{ kind: 'empty', value: [null] }];
    case 'identityref':
      return identitiesOf(type, schema).map((value) => {
        const identity = schema.identities.get(value);
        return { kind: 'identity', value, description: identity && argumentOf(identity.statement, 'description') };
      });
    case 'enumeration':
    case 'bits': {
      const [kind, names] = [type.base === 'bits' ? 'bit' : 'enum', new Set(namesOf(type, schema))] as const;
      return type.members
        .filter(({ name }) => names.has(name))
        .map(({ name, statement }) => ({ kind, value: name, description: argumentOf(statement, 'description') }));
    }
    default:
      return [];
  }
}

/** The values that the type of a leaf lists. */
export function namedValuesOf({ type }: SchemaNode, schema: Schema): Value[] {
  return type ? scalarsOf(type).flatMap((scalar) => valuesOfType(scalar, schema)) : [];
}

function referencesAt(data: DataText, place: Place, node: SchemaNode): Value[] {
  const isNumber = scalarsOf(node.type).some(({ base }) => /^u?int(8|16|32)$/.test(base));
  return targetsOf(data, place).map(({ text, start }) => {
    const isBare = isNumber && /^-?\d+$/.test(text) && data.text[start] !== '"';
    return { kind: 'reference', value: isBare ? Number(text) : text };
  });
}

/** Each value once: the defaults, then those that a leafref finds in the text, then those that the type lists. */
export function valuesAt(data: DataText, place: Place, node: SchemaNode): Value[] {
  const schema = data.mounted.schemaOf(node);
  const named = new Map(namedValuesOf(node, schema).map((each) => [String(each.value), each]));
  const defaults = defaultsOf(node, schema).map(
    (value): Value => ({ kind: 'default', value, ...named.get(String(value)), isDefault: true }),
  );
  const references = referencesAt(data, place, node).map((each) => named.get(String(each.value)) ?? each);
  const isBound = node.type?.base === 'leafref' && node.type.requireInstance && references.length > 0;
  const values = new Map<string, Value>();
  for (const each of [...defaults, ...references, ...(isBound ? [] : named.values())])
    if (!values.has(String(each.value))) values.set(String(each.value), each);
  return [...values.values()];
}
