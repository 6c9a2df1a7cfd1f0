import type { Limits } from '../base/limits';
import type { Prefixes } from '../base/names';
import type { ErrorInfo, FeatureTest, Identity, Type } from './type';

/**
 * A stored leaf value: the canonical RFC 7951 form, so that `===` is equality. That is a number for integers of up to
 * 32 bits, a boolean, `null` for `empty`, `module:name` for an identity, and the canonical string for the rest.
 * Only `any` and users' types store objects.
 */
export type Value = string | number | boolean | null | object;

/** Why a type does not take a value. Each is made once, with its check, so that refusing allocates nothing. */
export class Refusal {
  /** @param wording Gives `expected`. A function puts the work off until a message needs it. */
  constructor(
    private wording: string | (() => string),
    readonly info?: ErrorInfo,
  ) {}

  /** What is allowed, worded to follow "Expected", such as `an integer in 0..255`. */
  get expected(): string {
    if (typeof this.wording !== 'string') this.wording = this.wording();
    return this.wording;
  }
}

/** The checks and conversions of one type, in one dialect. */
export interface Codec {
  /** Reads a JavaScript or JSON value. `undefined` unsets the leaf, as `''` does to a number in the default dialect. */
  readonly read: (input: unknown) => Value | Refusal | undefined;
  /** Reads the lexical form: XML text, a key in a path, or (`inModule`, RFC 7950 9.2.1) a `default` statement. */
  readonly readText: (text: string, prefixes: Prefixes, inModule?: boolean) => Value | Refusal;
  /** What users see of a stored value. */
  readonly present: (value: Value) => unknown;
  /** The type that a stored value has, through unions and leafrefs. */
  readonly typeOf: (value: Value) => Type;
}

/** What a type's checks depend on, beyond the type. */
export interface TypeEnvironment {
  readonly strict: boolean;
  readonly limits: Limits;
  /** The module of the leaf, which an unprefixed identity belongs to in JSON (RFC 7951 6.8). */
  readonly module: string;
  /** The identities that may be values, by id. */
  readonly identities: ReadonlyMap<string, Identity>;
  readonly isOn: FeatureTest;
  /** The module with this name or, failing that, this prefix. The default dialect takes either. */
  readonly moduleNamed: (nameOrPrefix: string) => string | undefined;
  /** The prefix that a module gives itself, by which messages name its types. */
  readonly prefixOf?: (module: string) => string | undefined;
  /** The canonical form of an instance identifier. `prefixes` is absent when the text is in the JSON form. */
  readonly readInstanceIdentifier: (text: string, prefixes: Prefixes | undefined) => string | Refusal;
}

/** The canonical lexical form of a stored value, with module names as prefixes. */
export function textOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
