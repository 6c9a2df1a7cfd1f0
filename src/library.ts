// The public names. Each entry file adds what its platform gives.
import { YangError } from './base/error';
// The bare import stays in the emitted declarations, which the declarations in `compat/` add to.
import './compat/index';
import { Container, List, Method, Model, Notification, Property, Store } from './compat/construct';
import { clear, compose, held, importModule, parse, resolve, use, yang } from './compat/default-registry/functions';
import { installCompat } from './compat/index';
import { Registry } from './expression/registry';
import { type Bindings, Yang as Expression, Extension, type SchemaSource, Typedef } from './expression/yang';
import { Context, type Data, XPath } from './model/index';

const classes = {
  Container,
  Context,
  Extension,
  List,
  Method,
  Model,
  Notification,
  Property,
  Registry,
  Store,
  Typedef,
  XPath,
  YangError,
};
const functions = {
  clear,
  compose,
  import: importModule,
  lookup: held,
  match: held,
  parse,
  require: importModule,
  resolve,
  use,
  yang,
};

type Yang<T = Data> = Expression<T>;

type YangInstance = Yang<Model & Data>;

interface YangStatic extends Readonly<typeof classes>, Readonly<typeof functions> {
  /** Parses a schema, and binds it if bindings are given. */
  <T = Data>(schema: SchemaSource, bindings?: Bindings): Yang<T>;
  new <T = Data>(kind: string, tag?: string | number | boolean | null): Yang<T>;
  readonly prototype: Yang;
  readonly Yang: YangStatic;
  /** The modules that the default registry holds. */
  readonly module: Yang[];
  readonly submodule: Yang[];
  readonly extension: Yang[];
  readonly typedef: Yang[];
}

/** The class of expressions, which parses when it is called without `new`. */
const Yang = new Proxy(Expression, {
  apply: (_, __, args) => Reflect.apply(yang, undefined, args),
}) as unknown as YangStatic;

// Bundlers and minifiers rename classes, and users see these names in logs.
for (const [name, value] of Object.entries({ ...classes, Yang })) Object.defineProperty(value, 'name', { value: name });
for (const kind of ['module', 'submodule', 'extension', 'typedef'])
  Object.defineProperty(Yang, kind, { get: () => held(kind) });
Object.assign(Yang, classes, functions, { Yang });
Yang.prototype.constructor = Yang;
installCompat();

export type { ErrorTag } from './base/error';
export type { Limits } from './base/limits';
export type { ComposeOptions } from './compat/default-registry/compose';
export type { ImportOptions, ParseOptions } from './compat/default-registry/functions';
export type { PrintOptions } from './expression/print';
export type { MountedRegistry } from './expression/registry';
export type { Tag } from './expression/sites/describe';
export type { MergeOptions } from './expression/sites/edit';
export type {
  AssignedArray,
  BlankArray,
  TypedArray,
  TypedModel,
  TypedObject,
  TypedProperty,
  TypedStore,
} from './expression/typed/handles';
export type {
  DataArray,
  DataBinding,
  DataObject,
  OperationHandler,
  SchemaTypes,
} from './expression/typed/schema-types';
export type { Behaviour, TypedYang } from './expression/yang';
export type {
  Binding,
  CheckOptions,
  Content,
  DataOptions,
  DecodeOptions,
  DefaultOperation,
  DiffOptions,
  EditCheckOptions,
  EditOptions,
  EncodeOptions,
  Format,
  GnmiPath,
  GnmiSetRequest,
  GnmiUpdate,
  Handler,
  Listener,
  NodeBinding,
  OperationBinding,
  PatchEdit,
  PatchOptions,
  Persist,
  Place,
  RetrieveOptions,
  WriteOptions,
  YangPatch,
} from './model/index';
export type { FromLibraryOptions, MountFromOptions, MountOptions, RegistryOptions } from './registry/options';
export type { FetchModule, FetchReply } from './registry/sources/fetch-reply';
export type { LibraryData, LibraryOptions, LibraryRevision } from './registry/yang-library/writer';
export type { PathRow } from './schema/paths';
// The last four are the names that yang-js declares.
export type {
  Bindings,
  Data,
  Model as YangModel,
  Property as YangProperty,
  SchemaSource,
  XPath as YangXPath,
  YangInstance,
};
export {
  Container,
  Context,
  clear,
  compose,
  Extension,
  held as lookup,
  held as match,
  importModule as import,
  importModule as require,
  List,
  Method,
  Model,
  Notification,
  Property,
  parse,
  Registry,
  resolve,
  Store,
  Typedef,
  use,
  XPath,
  Yang,
  YangError,
  yang,
};
export default Yang;
