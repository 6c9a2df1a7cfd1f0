import { quote } from '../base/wording';
import { Refusal, type TypeEnvironment, type Value } from './codec';
import { CONVERTING, EXACT, type Leniency, type Scalar } from './scalar';
import type { CustomType } from './type';

const NOT_A_BOOLEAN = new Refusal('true or false');
const NOT_EMPTY = new Refusal('the empty value, which JSON writes as [null]');
const NOT_SINGLE = new Refusal('a single value');
const NOT_A_PATH = new Refusal('an instance identifier, as a string');

function readBooleanText(text: unknown): boolean | Refusal {
  return text === 'true' || text === 'false' ? text === 'true' : NOT_A_BOOLEAN;
}

export function booleanScalar(leniency: Leniency): Scalar {
  return {
    read(input) {
      if (typeof input === 'boolean') return input;
      return leniency === CONVERTING ? readBooleanText(input) : NOT_A_BOOLEAN;
    },
    readText: readBooleanText,
  };
}

export function emptyScalar(leniency: Leniency): Scalar {
  return {
    read(input) {
      const isEmpty = Array.isArray(input)
        ? input.length === 1 && input[0] === null
        : input === null && leniency !== EXACT;
      return isEmpty ? null : NOT_EMPTY;
    },
    // RFC 7950 9.11: an empty type cannot have a default.
    readText: (text, _prefixes, inModule) => (text === '' && !inModule ? null : NOT_EMPTY),
    present: () => [null],
  };
}

export const anyScalar: Scalar = {
  read: (input) => (Array.isArray(input) ? NOT_SINGLE : (input as Value | undefined)),
  readText: (text) => text,
};

export function instanceIdentifierScalar(env: TypeEnvironment): Scalar {
  return {
    read: (input) => (typeof input === 'string' ? env.readInstanceIdentifier(input, undefined) : NOT_A_PATH),
    readText: (text, prefixes) => env.readInstanceIdentifier(text, prefixes),
  };
}

export function customScalar({ name, convert }: CustomType): Scalar {
  const expected = `a value of type ${quote(name)}`;
  function read(input: unknown): Value | Refusal | undefined {
    try {
      return convert(input) as Value | undefined;
    } catch (error) {
      return new Refusal(error instanceof Error ? `${expected} (${error.message})` : expected);
    }
  }
  return {
    read,
    readText(text) {
      const value = read(text);
      return value === undefined ? new Refusal(expected) : value;
    },
  };
}
