import { combine, schemaError, type YangError } from '../base/error';
import { checkInputSize, limitsFrom } from '../base/limits';
import { type ModuleText, readModuleText, readText, type TextSource } from '../base/text';
import { quote } from '../base/wording';
import { faultsOf as faultsOfData } from '../codec/input/load';
import {
  type CheckOptions,
  checkEdit,
  checkEditInRpc,
  checkPlaced,
  createStore,
  type Data,
  type DataOptions,
  type DecodeOptions,
  decodeStore,
  type EditCheckOptions,
  type Model,
  type Store,
} from '../model/index';
import { BaseRegistry } from '../registry/base-registry';
import { groupingSchema } from '../registry/compiler';
import { loadLibrary } from '../registry/from-library';
import { importSet, isSet, type Spec, sorted } from '../registry/module-set';
import { mountFrom, type PlannedPoint } from '../registry/mount-data/planner';
import { mount, unmount } from '../registry/mounting';
import {
  checkLibraryOptions,
  checkMountFromOptions,
  type FromLibraryOptions,
  type MountFromOptions,
  type MountOptions,
  type RegistryOptions,
} from '../registry/options';
import { SetWorkspace } from '../registry/set-workspace';
import type { ReadRules } from '../registry/sources/finder';
import { type ReadOptions, readStatement } from '../registry/sources/finder';
import { compileGrouping, compileSchema } from '../schema/compile/compile';
import type { Schema, SchemaNode } from '../schema/nodes';
import { copyOf } from '../syntax/rewrite';
import type { Statement } from '../syntax/statement';
import { ShapeSet } from '../tree/shape/shape-set';
import { compile } from './data/eval';
import { providerOfSet, type UnitProvider } from './data/provider';
import { type Embedded, type Gathered, gather, importEmbedded } from './embedded';
import { platform } from './platform';
import type { ExpressionUnit } from './sites/unit';
import type { IfTyped, SchemaTypes } from './typed/schema-types';
import { siteOf } from './view';
import { makeUnit, type SchemaSource, type TypedYang, viewOf, type Yang } from './yang';

/** One schema that `mountFrom` has mounted. */
export interface MountedRegistry {
  /** The mount point, as `module:label`. */
  readonly point: string;
  /** The one instance that has it. Without it, all have it that have no schema of their own. */
  readonly instance: string | undefined;
  /** Mounts whose libraries list the same, and which have the same mounts inside, share one. */
  readonly registry: Registry;
  /** What is mounted in that registry in its turn. */
  readonly mounts: readonly MountedRegistry[];
}

/** A set of modules that make one schema. Registries share no state. */
export class Registry extends BaseRegistry {
  readonly #workspace: SetWorkspace<ExpressionUnit>;

  constructor(options: RegistryOptions = {}) {
    const workspace = new SetWorkspace(options, platform(), makeUnit);
    super(workspace);
    this.#workspace = workspace;
  }

  /** The registry that a device's `<hello>` or YANG library describes. It takes an object, or JSON or XML text. */
  static fromLibrary(data: object | string, options: FromLibraryOptions = {}): Registry {
    checkLibraryOptions(options);
    const { datastore, file, ...others } = options;
    const registry = new Registry(others);
    loadLibrary(registry.#workspace, data, { datastore, file });
    return registry;
  }

  /** @internal For the comparison of revisions, which compiles each module and grouping apart from the others. */
  static readonly compilers = { compileSchema, compileGrouping };

  /** @internal */
  static importInOrder(registry: Registry, specs: readonly Spec[]): Yang[] {
    return importSet(registry.#workspace, specs, compile).map(({ root }) => viewOf(root));
  }

  /** @internal For the composer, which reads a text before it knows where its imports are. */
  static read(source: unknown, rules: ReadRules, file?: string): Statement {
    return readStatement(source, rules, { file });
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
    return this.#workspace.withSubmodules(this.#workspace.held).map(({ root }) => viewOf(root));
  }

  /** @internal For samples, which are built from the same shapes that then check them. */
  get shapes(): ShapeSet {
    return this.shapesOf(this.#workspace.schema);
  }

  /** @internal For outlines, which may be of a structure. */
  shapesOf(schema: Schema): ShapeSet {
    return ShapeSet.of(schema, schema.children);
  }

  /** @internal For tree diagrams. */
  nodesOfGrouping(grouping: Statement): readonly SchemaNode[] {
    return groupingSchema(this.#workspace.compiler, this.#workspace.schema, grouping).children;
  }

  /** Implements a module, given as `name`, `name@revision` or a file. If it is invalid, throws and changes nothing. */
  import<Types extends SchemaTypes = never>(name: IfTyped<Types, string>): TypedYang<Types>;
  import<T = Model & Data>(name: string): Yang<T>;
  /** Implements modules as one set, whatever their order. The path of a folder stands for the modules in it. */
  import(names: readonly string[]): Yang[];
  import(name: string | readonly string[]): SchemaSource | Yang[] {
    if (isSet(this.#workspace, name)) return Registry.importInOrder(this, sorted(name));
    return viewOf(this.#workspace.add(this.#workspace.find(name as string), compile).root);
  }

  /** As `import`, but first gets the module and all that it imports and includes through the `fetch` option. */
  load<Types extends SchemaTypes = never>(name: IfTyped<Types, string>): Promise<TypedYang<Types>>;
  load<T = Model & Data>(name: string): Promise<Yang<T>>;
  load(names: readonly string[]): Promise<Yang[]>;
  async load(name: string | readonly string[]): Promise<SchemaSource | Yang[]> {
    return this.#workspace.fetch(name, () => (typeof name === 'string' ? this.import<Data>(name) : this.import(name)));
  }

  /** As `import`, from text. The default dialect also takes a lone statement, which joins no schema. */
  parse<Types extends SchemaTypes = never>(
    schema: IfTyped<Types, SchemaSource>,
    options?: ReadOptions,
  ): TypedYang<Types>;
  parse(schema: SchemaSource, options?: ReadOptions): Yang;
  parse(schema: SchemaSource, options?: ReadOptions): SchemaSource {
    const site = siteOf(schema);
    const statement = site ? copyOf(site.statement) : this.#workspace.read(schema, options);
    return viewOf(this.#workspace.add(statement, compile).root);
  }

  /**
   * Mounts the modules of another registry, with their bindings and mounts, at the mount points that have a label
   * (RFC 8528). Data follows later changes to either registry.
   * @param point `module:label`
   */
  mount(point: string, registry: Registry, options: MountOptions = {}): void {
    if (!(registry instanceof Registry))
      throw schemaError({ code: 'bad-mount', message: `Found ${quote(registry)}. Expected the registry to mount.` });
    mount(this.#workspace, point, registry.#workspace, options);
  }

  /**
   * Makes the mounts that `schema-mounts` and YANG libraries describe (RFC 8528), from an object or from JSON or XML
   * text. If it throws, nothing has changed.
   */
  mountFrom(data: object | string, options: MountFromOptions = {}): MountedRegistry[] {
    checkMountFromOptions(options);
    const outer = this.#workspace;
    checkInputSize(data, outer.limits, options.file);
    const registries = new Map<object, Registry>();
    const points = mountFrom(outer, data, options, () => {
      const registry = new Registry(outer.optionsOfMounted);
      registries.set(registry.#workspace, registry);
      return Object.assign(registry.#workspace, { outer });
    });
    const describe = ({ declaration: { point }, schemas }: PlannedPoint): MountedRegistry[] =>
      [...schemas].map(([instance, made]) => {
        return { point, instance, registry: registries.get(made.workspace)!, mounts: made.points.flatMap(describe) };
      });
    return points.flatMap(describe);
  }

  /** Takes away the schema of one instance, or else all that is mounted at a mount point. */
  unmount(point: string, options: Pick<MountOptions, 'instance'> = {}): void {
    unmount(this.#workspace, point, options);
  }

  /** Every fault in the data, or with the content `edit` in an edit-config, which may also be text. */
  check(data: unknown, options?: CheckOptions | EditCheckOptions): YangError[] {
    if (options?.content === 'edit') return checkEdit(this.#provider(), data, options);
    const errors = faultsOfData(() => checkPlaced(this.#provider().forDocument(data, options), data, options));
    return errors.length > 0 ? errors : checkEditInRpc(this.#provider(), data, options);
  }

  /** A store over the modules imported so far. */
  eval(data?: unknown, options?: DataOptions): Store;
  eval<Types extends SchemaTypes>(data?: Types['data'], options?: DataOptions): Types['model'];
  eval(data: unknown = {}, options?: DataOptions): Store {
    return createStore(this.#provider().forDocument(data, options), data, options);
  }

  /** A committed store from text or bytes. Throws if the text is malformed or the data invalid. */
  decode(text: TextSource, options?: DecodeOptions): Store;
  decode<Types extends SchemaTypes>(text: TextSource, options?: DecodeOptions): Types['model'];
  decode(source: TextSource, options?: DecodeOptions): Store {
    checkInputSize(source, limitsFrom(options?.limits, this.#workspace.limits), options?.file);
    const text = readText(source, options?.file);
    const store = decodeStore(this.#provider().forDocument(text, options), text, options);
    const errors = checkEditInRpc(this.#provider(), text, options);
    if (errors.length > 0) throw combine(errors);
    return store;
  }

  /** The provider of the modules that are implemented now. Data that is made from it does not gain later ones. */
  #provider(): UnitProvider {
    return providerOfSet(this.#workspace, this.#workspace.implemented);
  }
}

/** The compiled schema of all the modules that a registry has now. */
export function schemaOf(registry: Registry): Schema {
  return registry.compiled;
}

/** Implements modules as one set. Unlike `import`, it keeps their nodes in the order in which the modules are named. */
export function importInOrder(registry: Registry, specs: readonly Spec[]): Yang[] {
  return Registry.importInOrder(registry, specs);
}

/** The faults in modules that were let pass: `registry.warnings` without those of the lint rules. */
export function faultsOf(registry: Registry): YangError[] {
  return registry.faults;
}

/** The warnings of the nodes that have been compiled, without compiling the others as `registry.warnings` does. */
export function warningsSoFar(registry: Registry): YangError[] {
  return registry.warningsSoFar;
}

/** The modules of a registry, whether implemented or only imported, and their submodules. */
export function moduleTextsOf(registry: Registry): Yang[] {
  return registry.held;
}
