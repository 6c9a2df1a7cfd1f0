import type { Position, YangError } from '../base/error';
import type { Statement } from '../syntax/statement';

/** Whether a feature, named as `module:name`, is on. */
export type FeatureTest = (feature: string) => boolean;

/** The `if-feature` statements of one definition, as a test. */
export type FeatureGate = (isOn: FeatureTest) => boolean;

export interface Identity {
  readonly module: string;
  readonly name: string;
  /** `module:name`, which is also the stored value of an identityref. */
  readonly id: string;
  /** The ids of all the identities that this one derives from, at any distance. */
  readonly ancestors: ReadonlySet<string>;
  readonly gate: FeatureGate | undefined;
  readonly statement: Statement;
}

/** What a module says to report when a restriction or a `must` fails (RFC 7950 7.5.4). */
export interface ErrorInfo {
  readonly errorMessage: string | undefined;
  readonly appTag: string | undefined;
}

/** A `range` or a `length`. Decimal bounds are scaled by their fraction digits. */
export interface Bounds extends ErrorInfo {
  /** Ascending and disjoint. */
  readonly parts: readonly (readonly [low: bigint, high: bigint])[];
}

export interface PatternRestriction extends ErrorInfo {
  readonly text: string;
  readonly inverted: boolean;
  /** Whether it is read as OpenConfig's `regexp-posix` asks, and not as XSD. */
  readonly posix: boolean;
  readonly at: Position;
  /** How many typedefs lie between the type that it restricts and the built-in one, which tells whose pattern it is. */
  readonly typedefsBelow: number;
}

/** An enum with its value, or a bit with its position. */
export interface NamedValue {
  readonly name: string;
  readonly value: number;
  readonly gate: FeatureGate | undefined;
  readonly statement: Statement;
}

interface Derived {
  /** The typedefs that lead here from the built-in type, nearest first, each as `module:name`. */
  readonly typedefs: readonly string[];
  /** With lenient modules: the fault that cost it a restriction or a member, which may be why it refuses a value. */
  readonly leftOut?: YangError | undefined;
}

export type IntegerName = `${'int' | 'uint'}${8 | 16 | 32 | 64}`;

export interface IntegerType extends Derived {
  readonly base: IntegerName;
  readonly range: Bounds;
}

export interface DecimalType extends Derived {
  readonly base: 'decimal64';
  readonly fractionDigits: number;
  /** Set where no `fraction-digits` is stated. The type then has one digit, or as many as its range is written with. */
  readonly assumesDigits?: true;
  readonly range: Bounds;
}

export interface StringType extends Derived {
  readonly base: 'string';
  readonly length: Bounds | undefined;
  readonly patterns: readonly PatternRestriction[];
}

export interface BinaryType extends Derived {
  readonly base: 'binary';
  readonly length: Bounds | undefined;
}

export interface NamedValuesType extends Derived {
  readonly base: 'enumeration' | 'bits';
  readonly members: readonly NamedValue[];
}

export interface IdentityrefType extends Derived {
  readonly base: 'identityref';
  readonly bases: readonly Identity[];
}

export interface LeafrefType extends Derived {
  readonly base: 'leafref';
  /** The `path` statement. What it points at depends on the leaf, so the schema compiler resolves it. */
  readonly path: Statement;
  readonly requireInstance: boolean;
  /** The type of the leaf pointed at. Only the copy that belongs to one compiled leaf has it. */
  readonly target: Type | undefined;
}

export interface InstanceIdentifierType extends Derived {
  readonly base: 'instance-identifier';
  /** `undefined` where the module does not say, which the two dialects read differently. */
  readonly requireInstance: boolean | undefined;
}

export interface UnionType extends Derived {
  readonly base: 'union';
  readonly members: readonly Type[];
}

/** `number`, and `any` for a leaf without a type, exist only in the default dialect. */
export interface PlainType extends Derived {
  readonly base: 'boolean' | 'empty' | 'number' | 'any';
}

/** A user's `Typedef`. `convert` gives the value to store, or throws. */
export interface CustomType extends Derived {
  readonly base: 'custom';
  readonly name: string;
  readonly convert: (value: unknown) => unknown;
}

/** A type with all its restrictions gathered. It describes; `compileType` makes the checks. */
export type Type =
  | IntegerType
  | DecimalType
  | StringType
  | BinaryType
  | NamedValuesType
  | IdentityrefType
  | LeafrefType
  | InstanceIdentifierType
  | UnionType
  | PlainType
  | CustomType;

/** The types that a value can end up having, through unions but not through leafrefs. */
export function alternativesOf(type: Type): readonly Type[] {
  return type.base === 'union' ? type.members.flatMap(alternativesOf) : [type];
}

/** RFC 7950 9.10.2: an identityref takes the identities that derive from all of its bases. */
export function derivesFromAll({ ancestors }: Identity, bases: readonly Identity[]): boolean {
  return bases.every(({ id }) => ancestors.has(id));
}
