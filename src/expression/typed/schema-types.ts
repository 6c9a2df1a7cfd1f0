import type { Context, Data, DataOptions, Model, Property, Store } from '../../model/index';
import type { LiveArray, Offered } from './handles';
import type { InDialect } from './nodes';

/** What the generated type of a module, or of a datastore, has. It describes no value. */
export interface SchemaTypes {
  /** The plain data that goes in. */
  data: unknown;
  /** The `Model` or `Store` that comes out. */
  model: unknown;
  /** By member name: what may be bound to a node, and the same table for its children. */
  nodes: unknown;
}

/** Makes an overload apply only when it is given generated types. */
export type IfTyped<Types, Parameter> = [Types] extends [never] ? never : Parameter;

/** A container or an entry whose methods are not typed, as the declarations of release 0.1 name it. */
export type DataObject<Members> = Members & Omit<Offered<Property>, keyof Members>;

/** A list or leaf-list whose methods are not typed, as the declarations of release 0.1 name it. */
export interface DataArray<Item, Given> extends LiveArray<Item, Given>, Omit<Offered<Property>, 'find'> {}

/** The plain data that comes out of a check. The declarations of release 0.1 do not have it. */
export type ValueOf<Types> = Types extends { value: infer Value } ? Value : Data;

/** The same for an expression that evaluates to `T`. */
export type PlainOf<T> = T extends Model ? Data : T;

type InputOf<Types extends SchemaTypes> = Types extends { node: infer Node }
  ? InDialect<Node, Types['data']>
  : Types['data'];

type MemberOf<Input, Name> = Input extends unknown ? NonNullable<Input[Name & keyof Input]> : never;

/** As with an object literal, a top container that is given is then read as present. */
type Cast<Types extends SchemaTypes> = <Present extends PropertyKey = never>(
  data: InputOf<Types> & { [Name in Present]: MemberOf<InputOf<Types>, Name> },
  options?: DataOptions | Store | null,
  more?: DataOptions,
) => (Types & { present: Present })['model'];

export type Casting<Types extends SchemaTypes> = Cast<Types> & { eval: Cast<Types> };

/** The handler of an rpc or action, or the receiver of a notification. */
export type OperationHandler<Input, Output> = (
  this: Context,
  ctx: Context,
  input: Input,
) => Output | PromiseLike<Output>;

/** A getter need not give the mandatory members. */
type Supplied<Value> = (Value extends readonly unknown[] ? Value : Value | Partial<Value>) | undefined;

type Getter<Value> = (this: Context, ctx: Context) => Supplied<Value> | PromiseLike<Supplied<Value>>;

export type DataBinding<Value> =
  | Getter<Value>
  | {
      get?(ctx: Context): ReturnType<Getter<Value>>;
      set?(ctx: Context, value: Value): Value | undefined;
      delete?(ctx: Context): unknown;
      commit?(ctx: Context): unknown;
      error?(error: Error): unknown;
    };

/**
 * Each path with its binding. It goes a level at a time in a tail call, so that a deep schema does not reach
 * TypeScript's limit on recursion.
 */
type Rows<Level, Found = never> = [Level] extends [never] ? Found : Rows<Below<Level>, Found | Level>;

type Below<Row> = Row extends [infer Path extends string, unknown, infer Nodes]
  ? {
      [Name in keyof Nodes & string]: Nodes[Name] extends [infer Bound, infer Children]
        ? [`${Path}/${Name}`, Bound, Children]
        : never;
    }[keyof Nodes & string]
  : never;

/** A handler may also be given in an object, with how a server is to run it. */
type WithSettings<Bound> = [Bound] extends [(...args: never[]) => unknown]
  ? Bound | { readonly handler: Bound; readonly transaction?: boolean }
  : Bound;

export type TypedBindings<Nodes> = {
  readonly [Row in Rows<Below<['', unknown, Nodes]>> as Row extends [infer Path extends string, ...unknown[]]
    ? Path
    : never]?: (Row extends [string, infer Bound, unknown] ? WithSettings<Bound> : never) | null;
} & {
  readonly [definition: `${'feature' | 'extension' | 'grouping'}(${string})`]:
    | object
    | string
    | number
    | boolean
    | null
    | undefined;
};
