import { schemaError, type YangError } from '../base/error';
import { checkInputSize, type Limits, limitsFrom, withLimits } from '../base/limits';
import { type ModuleText, readModuleText, readText, type TextSource } from '../base/text';
import { listNames, quote, spellingHint } from '../base/wording';
import type { Data, Model } from '../model/index';
import { checkData, createStore, type DataOptions, type DecodeOptions, decodeStore, type Store } from '../model/index';
import { ClosedWorkspace } from '../registry/closed-workspace';
import { loadLibrary } from '../registry/from-library';
import { Fetcher } from '../registry/sources/fetch';
import type { FetchModule } from '../registry/sources/fetch-reply';
import { files } from '../registry/sources/files';
import { type ReadOptions, readStatement, requireFound, splitSpec } from '../registry/sources/finder';
import { readLibrary } from '../registry/yang-library/reader';
import {
  inventoryOf,
  type LibraryData,
  type LibraryOptions,
  type LibraryRevision,
  libraryData,
} from '../registry/yang-library/writer';
import type { Schema } from '../schema/nodes';
import { listPaths, type PathRow } from '../schema/paths';
import type { Statement } from '../syntax/statement';
import { compile } from './data/eval';
import { Link } from './data/provider';
import { type Embedded, type Gathered, gather, importEmbedded } from './embedded';
import { statementOf } from './extend';
import type { IfTyped, SchemaTypes } from './typed/schema-types';
import { siteOf } from './view';
import { type SchemaSource, type TypedYang, viewOf, type Yang } from './yang';

export interface RegistryOptions {
  /** Folders to find modules in, with their subfolders. */
  readonly search?: string | readonly string[] | undefined;
  /** Module text by `name` or `name@revision`, which comes before any file. */
  readonly sources?: Readonly<Record<string, string>> | undefined;
  /** Gets the modules that `load` needs and `sources` lacks. What it gives comes before any file. */
  readonly fetch?: FetchModule | undefined;
  /** Gives the RFCs' verdict, in place of yang-js's dialect. */
  readonly strict?: boolean | undefined;
  /** The features that are on, per module. A module that is not named has all of them on. */
  readonly features?: Readonly<Record<string, readonly string[]>> | undefined;
  /** Raises or lowers the limits on input and work, for its modules and for all data made from them. */
  readonly limits?: Partial<Limits> | undefined;
}

export interface FromLibraryOptions extends RegistryOptions {
  /** In the 2019 form, the datastore whose schema to build, such as `'running'`. If omitted, `'operational'`. */
  readonly datastore?: string | undefined;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isTable = (value: unknown, test: (entry: unknown) => boolean): boolean =>
  Object.prototype.toString.call(value) === '[object Object]' && Object.values(value as object).every(test);

type OptionRule = [expected: string, test: (value: unknown) => boolean];

const OPTIONS = new Map<string, OptionRule>([
  ['search', ['a folder or an array of folders', (value) => isText(value) || isTexts(value)]],
  ['sources', ['an object of module texts', (value) => isTable(value, isText)]],
  ['fetch', ['a function', (value) => typeof value === 'function']],
  ['strict', ['true or false', (value) => typeof value === 'boolean']],
  ['features', ['an object of arrays of feature names', (value) => isTable(value, isTexts)]],
  ['limits', ['an object of numbers', (value) => isTable(value, () => true)]],
]);

const LIBRARY_OPTIONS = new Map<string, OptionRule>([...OPTIONS, ['datastore', ["a datastore's name", isText]]]);

function checkOptions(options: RegistryOptions, rules = OPTIONS): void {
  const refuse = (message: string, hint?: string): YangError => schemaError({ code: 'bad-option', message, hint });
  if (!isTable(options, () => true)) throw refuse(`Found ${quote(options)}. Expected an object of options.`);
  for (const [name, value] of Object.entries(options)) {
    const rule = rules.get(name);
    if (!rule) {
      throw refuse(
        `Found the option ${quote(name)}. Expected ${listNames(rules.keys())}.`,
        spellingHint(name, rules.keys()),
      );
    }
    if (value !== undefined && value !== null && !rule[1](value))
      throw refuse(`Found ${quote(value)} for "${name}". Expected ${rule[0]}.`);
  }
}

/** A set of modules that make one schema. Registries share no state. */
export class Registry {
  readonly #workspace: ClosedWorkspace;
  readonly #features: Map<string, string[]>;
  readonly #fetcher: Fetcher | undefined;
  #link: { readonly modules: unknown; readonly link: Link } | undefined;

  constructor(options: RegistryOptions = {}) {
    checkOptions(options);
    const finder = {
      strict: options.strict ?? false,
      limits: limitsFrom(options.limits),
      sources: new Map<string, TextSource>(Object.entries(options.sources ?? {})),
      search: files()?.searchFolders([options.search ?? []].flat()) ?? (() => []),
      exported: () => undefined,
    };
    this.#features = new Map(Object.entries(options.features ?? {}).map(([name, list]) => [name, [...list]]));
    this.#workspace = new ClosedWorkspace(finder, this.#features, viewOf);
    this.#fetcher = options.fetch
      ? new Fetcher(options.fetch, finder, ({ kind, name, revision }) => !!this.#workspace.heldAs(kind, name, revision))
      : undefined;
  }

  /** The registry that a device's YANG library describes. It takes either form, as an object or as JSON or XML text. */
  static fromLibrary(data: object | string, options: FromLibraryOptions = {}): Registry {
    checkOptions(options, LIBRARY_OPTIONS);
    const { datastore, ...others } = options;
    const registry = new Registry(others);
    withLimits(registry.#workspace.limits, () =>
      loadLibrary(registry.#workspace, readLibrary(data, datastore ?? undefined, registry.limits), registry.#features),
    );
    return registry;
  }

  get strict(): boolean {
    return this.#workspace.strict;
  }

  /** The limits in force, with the defaults filled in. */
  get limits(): Limits {
    return { ...this.#workspace.limits };
  }

  /** @internal For the generators. */
  get compiled(): Schema {
    return this.#workspace.schema;
  }

  /** @internal For the composer, which reads a text before it knows where its imports are. */
  static read(source: unknown, { strict, limits }: Pick<Registry, 'strict' | 'limits'>, file?: string): Statement {
    return withLimits(limits, () => readStatement(source, strict, { file }));
  }

  /** @internal For the bundler plugin, at build time. */
  static gather(file: string, search: RegistryOptions['search']): Gathered {
    return gather(file, [search ?? []].flat());
  }

  /** @internal For the bundler plugin and the composer, which warn of what was guessed. */
  static moduleTextOf(bytes: Uint8Array, file: string): ModuleText {
    return readModuleText(bytes, file);
  }

  /** @internal For the front ends. Only a module may have bytes whose encoding is guessed. */
  static textOf(bytes: Uint8Array, file?: string, isModule = false): string {
    return isModule ? readModuleText(bytes, file).text : readText(bytes, file);
  }

  /** @internal For the code that the bundler plugin emits. */
  static importEmbedded(...embedded: Embedded[]): Yang {
    return importEmbedded(embedded);
  }

  /** @internal For the composer: its modules, whether implemented or only imported, and their submodules. */
  get held(): Yang[] {
    return this.#workspace.held.flatMap((unit) => [unit, ...unit.submodules]).map(({ root }) => viewOf(root));
  }

  /** The slips that the default dialect let pass. */
  get warnings(): YangError[] {
    return [...this.#workspace.schema.warnings];
  }

  /** Implements a module, given as `name`, `name@revision` or a file. If it is invalid, throws and changes nothing. */
  import<Types extends SchemaTypes = never>(name: IfTyped<Types, string>): TypedYang<Types>;
  import<T = Model & Data>(name: string): Yang<T>;
  import(name: string): SchemaSource {
    const workspace = this.#workspace;
    const disk = files();
    const file = typeof name === 'string' ? disk?.fileNamed(name, undefined) : undefined;
    if (file !== undefined) {
      const held = workspace.held.find(({ statement }) => statement.file === file);
      return this.#add(() => held?.statement ?? readStatement(disk!.read(file), this.strict, { file }));
    }
    const request = splitSpec(name);
    const implemented = request.revision
      ? undefined
      : workspace.implemented.find(({ moduleName }) => moduleName === request.name);
    const held = implemented ?? workspace.heldAs('module', request.name, request.revision);
    return this.#add(() => held?.statement ?? requireFound(request, workspace.search(request)));
  }

  /** As `import`, but first gets the module and all that it imports and includes through the `fetch` option. */
  load<Types extends SchemaTypes = never>(name: IfTyped<Types, string>): Promise<TypedYang<Types>>;
  load<T = Model & Data>(name: string): Promise<Yang<T>>;
  async load(name: string): Promise<SchemaSource> {
    const finish = (): Yang => this.import<Data>(name);
    return this.#fetcher ? this.#fetcher.load(splitSpec(name), finish) : finish();
  }

  /** As `import`, from text. The default dialect also takes a lone statement, which joins no schema. */
  parse<Types extends SchemaTypes = never>(
    schema: IfTyped<Types, SchemaSource>,
    options?: ReadOptions,
  ): TypedYang<Types>;
  parse(schema: SchemaSource, options?: ReadOptions): Yang;
  parse(schema: SchemaSource, options?: ReadOptions): SchemaSource {
    return this.#add(() =>
      siteOf(schema) ? statementOf(schema, this.strict) : readStatement(schema, this.strict, options ?? {}),
    );
  }

  /** The nodes in one module's namespace, or all nodes. A submodule's name stands for its module. */
  paths(module?: string): PathRow[] {
    const { held, schema } = this.#workspace;
    if (module === undefined) return listPaths(schema);
    const units = held.flatMap((unit) => [unit, ...unit.submodules]);
    const unit = units.find(({ statement }) => statement.argument === module);
    if (unit) return listPaths(schema, unit.moduleName);
    const names = held.map(({ moduleName }) => moduleName);
    const message = `Found ${quote(module)}. Expected one of the modules of this registry: ${listNames(names) || 'it has none'}.`;
    throw schemaError({ code: 'module-not-found', message, hint: spellingHint(String(module), names) });
  }

  /** Its modules as `ietf-yang-library` data: in the 2016 form, unless it implements the 2019 revision. */
  library(options?: LibraryOptions | LibraryRevision): LibraryData {
    const { schema, lenders } = this.#workspace;
    return libraryData(inventoryOf(schema, lenders), options);
  }

  /** Every fault in the data. */
  check(data: unknown, options?: DataOptions): YangError[] {
    return checkData(this.#linkNow().toward(data, options), data, options);
  }

  /** A store over the modules imported so far. */
  eval(data?: unknown, options?: DataOptions): Store;
  eval<Types extends SchemaTypes>(data?: Types['data'], options?: DataOptions): Types['model'];
  eval(data: unknown = {}, options?: DataOptions): Store {
    return createStore(this.#linkNow().toward(data, options), data, options);
  }

  /** A committed store from text or bytes. Throws if the text is malformed or the data invalid. */
  decode(text: TextSource, options?: DecodeOptions): Store;
  decode<Types extends SchemaTypes>(text: TextSource, options?: DecodeOptions): Types['model'];
  decode(source: TextSource, options?: DecodeOptions): Store {
    withLimits(limitsFrom(options?.limits, this.#workspace.limits), () => checkInputSize(source, options?.file));
    const text = readText(source, options?.file);
    return decodeStore(this.#linkNow().toward(text, options), text, options);
  }

  #add(read: () => Statement): Yang {
    const statement = withLimits(this.#workspace.limits, read);
    return this.#workspace.attempt(() => {
      const unit = this.#workspace.add(statement);
      compile(unit);
      return viewOf(unit.root);
    });
  }

  #linkNow(): Link {
    const modules = this.#workspace.implemented;
    if (this.#link?.modules !== modules) this.#link = { modules, link: new Link(this.#workspace, modules) };
    return this.#link.link;
  }
}
