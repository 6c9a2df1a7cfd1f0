import type { Schema } from '../../schema/nodes';
import type { ScalarType } from '../../types/scalars';
import { identitiesOf, namesOf } from '../shared/members';
import { literal, union } from './text';

interface ValueForm {
  readonly strict: boolean;
  /** Whether the value is going in, where more forms are taken than come out. */
  readonly given: boolean;
  /** The module of the leaf. */
  readonly module: string;
}

/** The TypeScript types of a value. Conversions that hide mistakes, such as `'7'` for a `uint8`, are left out. */
export function valueTypes(type: ScalarType, schema: Schema, { strict, given, module }: ValueForm): string[] {
  const orGiven = (read: string, ...others: string[]): string[] => (given ? [read, ...others] : [read]);
  switch (type.base) {
    case 'string':
    case 'instance-identifier':
      return ['string'];
    case 'boolean':
      return ['boolean'];
    case 'enumeration':
      return namesOf(type, schema).map(literal);
    case 'identityref':
      return identitiesOf(type, schema, given ? module : undefined).map(literal);
    case 'bits':
      return strict ? ['string'] : orGiven(`(${union(namesOf(type, schema).map(literal))})[]`, 'string');
    case 'binary':
      return strict ? ['string'] : orGiven('Uint8Array', 'string');
    case 'empty':
      return strict ? ['[null]'] : orGiven('[null]', 'null');
    case 'int64':
    case 'uint64':
    case 'decimal64':
      return [...(strict ? [] : ['number']), ...orGiven('string', 'bigint')];
    case 'any':
    case 'custom':
      return ['unknown'];
    default:
      return ['number'];
  }
}
