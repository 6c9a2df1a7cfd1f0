import type { YangError } from '../base/error';
import { guardingStack, type Limits } from '../base/limits';
import { type Module, revisionOf, withImports } from '../schema/link/module';
import type { Customs } from '../schema/link/names';
import type { Schema } from '../schema/nodes';
import type { MissingModule } from '../schema/omissions';
import type { ModuleRules } from '../schema/report';
import { isModule } from '../syntax/rewrite';
import { argumentOf, type Statement } from '../syntax/statement';
import { Compiler, type FeatureChoice, type Memo } from './compiler';
import { Loader, type LoaderInput } from './loader';
import type { Mounts } from './mounts';
import type { ModuleRequest, SearchResult } from './sources/request';
import type { Unit } from './unit';
import type { Inventory } from './yang-library/writer';

/** Makes the unit for a top statement. The layers above attach their own state through a subclass of `Unit`. */
export type UnitMaker<U extends Unit> = (workspace: Workspace<U>, statement: Statement) => U;

export interface WorkspaceSettings extends ModuleRules {
  readonly features: FeatureChoice;
}

/**
 * The one owner of a registry's modules. It holds them, has them linked by a `Loader` and compiled by its `Compiler`,
 * and undoes a change that fails. A subclass decides where modules are found and which of them make a schema together.
 */
export abstract class Workspace<U extends Unit = Unit> {
  /** Its `count` goes up with every change that live data must follow. */
  readonly changes = { count: 0 };
  /** Goes up when any schema may be different. */
  version = 0;
  /** The units that an `import` or `include` finds before any search, and the lone definitions that all may use. */
  held: readonly U[] = [];
  readonly strict: boolean;
  readonly lenient: boolean;
  readonly limits: Limits;
  readonly compiler: Compiler;
  /** Only a registry that has mounts, or is mounted, has them. */
  mounts: Mounts | undefined;
  protected readonly customs: Customs = {};
  /** With lenient modules, those that were asked for and left out. */
  protected readonly missing: MissingModule[] = [];
  /** While a set is loaded: the modules that failed, so that none is tried or reported twice. */
  protected failures: Map<string, YangError> | undefined;
  private readonly units = new WeakMap<Statement, U>();
  private readonly newUnit: (statement: Statement) => U;
  /** The held units by their names and by their namespaces, for as long as `units` is what is held. */
  private index: { units: readonly U[]; readonly byKey: Map<string | undefined, U[]> } | undefined;
  private edits = 0;
  private loads = 0;
  /** The loader that is at work, if one is. */
  private loader: Loader | undefined;
  /** The steps that would undo the attempt which is under way, oldest first. */
  private undo: (() => void)[] | undefined;

  constructor({ strict, lenient = false, features, limits }: WorkspaceSettings, makeUnit: UnitMaker<U>) {
    this.strict = strict;
    this.lenient = lenient;
    this.limits = limits;
    const isTrusted = (module: Module): boolean => this.isTrusted(module);
    this.compiler = new Compiler({ strict, lenient, isTrusted, missing: this.missing }, features);
    this.newUnit = (statement) => makeUnit(this, statement);
  }

  /** Looks for a module or submodule that is not held. */
  abstract search(request: ModuleRequest, limits: Limits): SearchResult;

  /**
   * What the YANG library of data under a schema reports.
   * @param enabled The features that were turned on for that data alone, each as `module:name`.
   */
  abstract inventory(schema: Schema, enabled: ReadonlySet<string>): Inventory;

  /** The units that are implemented in the schema of a module set. */
  protected abstract implementedFor(moduleSet: readonly U[]): readonly U[];

  /** Throws if a unit that is new or edited is invalid, or makes another so. */
  protected abstract verify(unit: U): void;

  /** Whether a new schema can do without a search for the faults of this module. */
  protected isTrusted(_module: Module): boolean {
    return false;
  }

  /** The module set for data that is made now from these units. Such data follows their edits, but gains no modules. */
  moduleSetFor(units: readonly U[]): readonly U[] {
    return units.map((unit) => unit.owner ?? unit);
  }

  /** The features that are on because something is bound to them in these units. */
  boundFeatures(_units: readonly U[]): string[] {
    return [];
  }

  /** @param features Those to turn on beyond the workspace's own choice, each as `module:name`. */
  schemaOf(moduleSet: readonly U[], features: Iterable<string>, memo?: Memo): Schema {
    const schema = this.compiler.schema(
      this.implementedFor(moduleSet).map((unit) => this.moduleOf(unit)),
      features,
      moduleSet.find((unit) => unit.limits)?.limits ?? this.limits,
      memo,
    );
    return this.mounts?.addTo(schema) ?? schema;
  }

  unitOf(statement: Statement): U {
    const unit = this.units.get(statement) ?? this.newUnit(statement);
    this.units.set(statement, unit);
    return unit;
  }

  /** A nameless module is only a wrapper around the lone statement of its unit. */
  unitOfModule({ name, statement }: Module): U {
    return this.unitOf(name ? statement : statement.children[0]!);
  }

  submodulesOf(unit: U): U[] {
    return unit.module?.submodules.map((statement) => this.unitOf(statement)) ?? [];
  }

  /** The units, each followed by its submodules. */
  withSubmodules(units: readonly U[]): U[] {
    return units.flatMap((unit) => [unit, ...this.submodulesOf(unit)]);
  }

  /** The units whose text goes into the schema of a module set. */
  unitsIn(moduleSet: readonly U[]): U[] {
    const modules = withImports(this.implementedFor(moduleSet).map((unit) => this.moduleOf(unit)));
    return this.withSubmodules(modules.map((module) => this.unitOfModule(module)));
  }

  heldAs(keyword: string, name: string | undefined, revision?: string): U | undefined {
    return this.heldNamed(name).find(
      ({ statement }) => statement.keyword === keyword && (!revision || revision === revisionOf(statement)),
    );
  }

  /** The held units whose top statement has this argument. */
  heldNamed(name: string | undefined): readonly U[] {
    return this.heldByKey(name).filter(({ statement }) => statement.argument === name);
  }

  private heldByKey(key: string | undefined): readonly U[] {
    if (this.index?.units !== this.held) {
      this.index = { units: this.held, byKey: new Map() };
      for (const unit of this.held) this.addToIndex(unit);
    }
    return this.index.byKey.get(key) ?? [];
  }

  /** The held units whose top statement has this keyword. */
  heldOfKind(keyword: string): U[] {
    return this.held.filter(({ statement }) => statement.keyword === keyword);
  }

  /** The held module or submodule that has the name and revision of this one. */
  counterpartOf(statement: Statement): U | undefined {
    const { keyword, argument } = statement;
    const candidates = keyword === 'submodule' ? this.withSubmodules(this.held) : this.heldNamed(argument);
    return candidates.find(
      ({ statement: other }) =>
        other.argument === argument && other.keyword === keyword && revisionOf(other) === revisionOf(statement),
    );
  }

  /** Links and checks a unit, unless that is done. If it is invalid, this throws and changes nothing. */
  compile(unit: U): void {
    if (!unit.compiled) this.attempt(() => this.linkAndVerify(unit));
  }

  /** Gives a unit a new text. If that is invalid, this throws and changes nothing. */
  replace(unit: U, statement: Statement): void {
    this.attempt(() => {
      this.assign(unit, 'statement', statement);
      this.units.set(statement, unit);
      this.noteEdit();
      if (!unit.compiled) return;
      for (const other of this.held) if (other.compiled) this.moduleOf(other);
      this.verify(unit.owner ?? unit);
    });
  }

  hold(unit: U): void {
    if (this.heldNamed(unit.statement.argument).includes(unit)) return;
    unit.loadedAt = ++this.loads;
    this.setHeld(this.held.concat(unit));
    this.addToIndex(unit);
  }

  release(unwanted: (unit: U) => boolean): void {
    if (this.held.some(unwanted)) this.setHeld(this.held.filter((unit) => !unwanted(unit)));
  }

  /** The linked form of a unit. It is linked again if it, or anything that it imports or includes, was edited. */
  moduleOf(unit: U): Module {
    if (unit.owner) return this.moduleOf(unit.owner);
    const { module } = unit;
    if (!module) return this.link(unit);
    if (unit.linkedAt === this.edits) return module;
    const imports = module.imports.map((imported) => this.moduleOf(this.unitOfModule(imported)));
    const isCurrent = (statement: Statement): boolean => this.unitOf(statement).statement === statement;
    const texts = module.name ? [module.statement, ...module.submodules] : module.statement.children;
    const isStale = !texts.every(isCurrent) || module.imports.some((imported, index) => imported !== imports[index]);
    const current = isStale ? this.relink(unit, imports) : module;
    unit.linkedAt = this.edits;
    return current;
  }

  /** Runs `action`. If it throws, all that it changed through `assign` is put back. Attempts may be nested. */
  attempt<T>(action: () => T): T {
    const outer = this.undo;
    const undo = outer ?? [];
    const mark = undo.length;
    this.undo = undo;
    try {
      return guardingStack(this.limits, action);
    } catch (error) {
      for (const step of undo.splice(mark).reverse()) step();
      this.noteEdit();
      throw error;
    } finally {
      this.undo = outer;
    }
  }

  /** Sets a field so that a failed attempt puts its old value back. */
  protected assign<T extends object, K extends keyof T>(object: T, key: K, value: T[K]): void {
    const before = object[key];
    this.undo?.push(() => {
      object[key] = before;
    });
    object[key] = value;
  }

  /** Adds to a list so that a failed attempt takes the item out again. */
  protected append<T>(list: T[], item: T): void {
    this.undo?.push(() => list.pop());
    list.push(item);
  }

  /** @param ofSchema With false, only a binding has changed. */
  noteChange(ofSchema = true): void {
    if (ofSchema) this.version++;
    this.changes.count++;
    this.mounts?.changed(ofSchema);
  }

  /** This must run within an attempt. */
  protected linkAndVerify(unit: U): void {
    const main = this.unitOfModule(this.link(unit));
    if (main !== unit) this.hold(main);
    this.verify(main);
    for (const part of this.withSubmodules([main])) part.compiled = true;
  }

  private setHeld(units: readonly U[]): void {
    this.assign(this as Workspace<U>, 'held', units);
  }

  private addToIndex(unit: U): void {
    const index = this.index!;
    const { statement } = unit;
    index.units = this.held;
    for (const key of new Set([statement.argument, argumentOf(statement, 'namespace') ?? statement.argument])) {
      index.byKey.set(key, [...(index.byKey.get(key) ?? []), unit]);
    }
  }

  private noteEdit(): void {
    this.index = undefined;
    this.edits++;
    this.noteChange();
  }

  /** Links a unit to the modules that are held, and loads those that are not. */
  private link(unit: U): Module {
    const outer = this.loader;
    // A search in the default registry may run a script, which may load modules in its turn. It joins the load that is
    // under way, so that both get the same modules and a circle of imports is still noticed.
    const loader = outer ?? this.newLoader(unit, (test, key) => this.heldModules(test, key), []);
    this.loader = loader;
    try {
      const module = guardingStack(unit.limits ?? this.limits, () => loader.link(unit.statement));
      return this.adopt(module, loader.loaded);
    } finally {
      this.loader = outer;
    }
  }

  /** An edited unit keeps the modules that it was linked to, whatever is now held under their names. */
  private relink(unit: U, imports: readonly Module[]): Module {
    const added = unit.statement.children.flatMap(({ keyword, argument }) =>
      keyword === 'import' && !imports.some(({ name }) => name === argument)
        ? (this.heldAs('module', argument) ?? [])
        : [],
    );
    const modules = [...imports, ...added.map((other) => this.moduleOf(other))];
    const loader = this.newLoader(unit, (test) => modules.filter(test), this.submodulesOf(unit));
    const module = guardingStack(unit.limits ?? this.limits, () => loader.link(unit.statement));
    return this.adopt(module, loader.loaded);
  }

  /** The valid modules that are held and pass a test, in the order in which they were loaded. */
  private heldModules(test: (module: Module) => boolean, key?: string): Module[] {
    const held = key === undefined ? this.held : this.heldByKey(key);
    const found: U[] = [];
    // This runs several times for each module that is loaded, and few units pass.
    for (let i = 0; i < held.length; i++) {
      const unit = held[i]!;
      if (unit.module && test(unit.module) && unit.compiled) found.push(unit);
    }
    return found.sort((a, b) => a.loadedAt - b.loadedAt).map((unit) => this.moduleOf(unit));
  }

  /** @param submodules These are included in preference to any others of their names. */
  private newLoader(unit: U, linked: LoaderInput['linked'], submodules: readonly U[]): Loader {
    const limits = unit.limits ?? this.limits;
    const find = (request: ModuleRequest): SearchResult => {
      const { kind, name, revision } = request;
      const own = kind === 'submodule' ? submodules.find(({ statement }) => statement.argument === name) : undefined;
      const held = own ?? this.heldAs(kind, name, revision);
      return held && (revision || !held.module?.onlyByDate)
        ? { statement: held.statement }
        : this.search(request, limits);
    };
    const { strict, lenient, customs, failures } = this;
    return new Loader({ strict, lenient, limits, customs, failures, linked, find });
  }

  /** Makes a newly linked module the current one of its unit, and holds the modules that were loaded for it. */
  private adopt(main: Module, loaded: readonly Module[]): Module {
    for (const module of withImports([main]).reverse()) {
      const unit = this.unitOfModule(module);
      if (unit.module === module) continue;
      this.compiler.checkChoice(module);
      if (unit.module) module.onlyByDate = unit.module.onlyByDate;
      // Other modules may have been linked to the one that this replaces, and must be linked again.
      if (unit.module && unit.linkedAt === this.edits) this.noteEdit();
      this.assign(unit, 'module', module);
      unit.linkedAt = module === main ? this.edits : -1;
      for (const submodule of this.submodulesOf(unit)) this.assign(submodule, 'owner', unit);
      if (module === main) continue;
      for (const part of this.withSubmodules([unit])) this.assign(part, 'compiled', true);
      if (isModule(unit.statement)) this.hold(unit);
    }
    for (const module of loaded) this.unitOfModule(module).loadedAt = ++this.loads;
    return main;
  }
}
