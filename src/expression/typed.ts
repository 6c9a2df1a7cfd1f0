import type { Context, Property } from '../model/index';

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

type Method = 'get' | 'find' | 'in' | 'set' | 'merge' | 'create' | 'delete' | 'commit' | 'revert' | 'on' | 'toJSON';

type Handle = { readonly _: Property } & Pick<Property, Method | 'transaction' | 'once' | 'off'>;

/** A container or an entry of a model. A child hides the method of the same name. */
export type DataObject<Members> = Members & Omit<Handle, keyof Members>;

/** A list or leaf-list of a model, which takes plain data and gives live data. */
export interface DataArray<Item, Given> extends Array<Item>, Omit<Handle, 'find'> {
  push(...items: (Given | Item)[]): number;
  unshift(...items: (Given | Item)[]): number;
  splice(start: number, deleteCount?: number, ...items: (Given | Item)[]): Item[];
}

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

/** Each path with its binding, a level at a time: as a tail call, the depth of a schema meets no compiler limit. */
type Rows<Level, Found = never> = [Level] extends [never] ? Found : Rows<Below<Level>, Found | Level>;

type Below<Row> = Row extends [infer Path extends string, unknown, infer Nodes]
  ? {
      [Name in keyof Nodes & string]: Nodes[Name] extends [infer Bound, infer Children]
        ? [`${Path}/${Name}`, Bound, Children]
        : never;
    }[keyof Nodes & string]
  : never;

export type TypedBindings<Nodes> = {
  readonly [Row in Rows<Below<['', unknown, Nodes]>> as Row extends [infer Path extends string, ...unknown[]]
    ? Path
    : never]?: (Row extends [string, infer Bound, unknown] ? Bound : never) | null;
} & {
  readonly [definition: `${'feature' | 'extension' | 'grouping'}(${string})`]:
    | object
    | string
    | number
    | boolean
    | null
    | undefined;
};
