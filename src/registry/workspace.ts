import { DEFAULT_LIMITS, withLimits } from '../base/limits';
import { convertCustom } from '../expression/sites/behaviour';
import type { Site } from '../expression/sites/site';
import type { Yang } from '../expression/yang';
import { type Module, revisionOf } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import { isModule } from '../syntax/rewrite';
import { argumentOf, type Statement } from '../syntax/statement';
import { Compiler, type FeatureChoice, type Memo } from './compiler';
import { type Finding, ModuleLibrary, type ModuleRequest } from './loader';
import { Unit } from './unit';

/** The modules, and all that they import at any distance. */
export function withImports(modules: readonly Module[]): Module[] {
  const all = new Set(modules);
  for (const module of all) for (const imported of module.imports) all.add(imported);
  return [...all];
}

/** The state behind a registry: its units, how they are linked, and changes that succeed whole or not at all. */
export abstract class Workspace {
  /** Goes up with anything that live data must follow. */
  readonly changes = { count: 0 };
  /** Goes up when any schema may be different. */
  version = 0;
  /** What an `import` or `include` finds first, and the lone definitions that every schema may use. */
  held: readonly Unit[] = [];
  readonly compiler: Compiler;
  private edits = 0;
  private readonly units = new WeakMap<Statement, Unit>();
  private readonly findings = new Map<string, Finding>();
  private library: ModuleLibrary | undefined;
  private undo: (() => void)[] | undefined;

  constructor(
    readonly strict: boolean,
    features: FeatureChoice,
    readonly view: (site: Site) => Yang,
    readonly limits = DEFAULT_LIMITS,
  ) {
    this.compiler = new Compiler(strict, features);
  }

  /** Looks for a module that is not held. */
  abstract search(request: ModuleRequest): Finding;

  /** The units that are implemented when data is made for these. */
  abstract implementedFor(units: readonly Unit[]): readonly Unit[];

  /** Throws if a unit that is new or edited is invalid, or makes another so. */
  protected abstract verify(unit: Unit): void;

  /** The units that data made now for these stays tied to. */
  company(units: readonly Unit[]): readonly Unit[] {
    return units.map((unit) => unit.owner ?? unit);
  }

  /** The features that are on because of what is bound in these units. */
  boundFeatures(_units: readonly Unit[]): string[] {
    return [];
  }

  schemaOf(company: readonly Unit[], features: Iterable<string>, memo?: Memo): Schema {
    return this.compiler.schema(
      this.implementedFor(company).map((unit) => this.moduleOf(unit)),
      features,
      company.find((unit) => unit.limits)?.limits ?? this.limits,
      memo,
    );
  }

  unitOf(statement: Statement): Unit {
    const unit = this.units.get(statement) ?? new Unit(this, statement);
    this.units.set(statement, unit);
    return unit;
  }

  unitOfModule({ name, statement }: Module): Unit {
    return this.unitOf(name ? statement : statement.children[0]!);
  }

  /** The units whose text goes into the schema of a company. */
  unitsIn(company: readonly Unit[]): Unit[] {
    const modules = withImports(this.implementedFor(company).map((unit) => this.moduleOf(unit)));
    return modules.map((module) => this.unitOfModule(module)).flatMap((unit) => [unit, ...unit.submodules]);
  }

  unitsAround(unit: Unit): Unit[] {
    return unit.compiled ? this.unitsIn(this.company([unit])) : [unit];
  }

  heldAs(keyword: string, name: string | undefined, revision?: string): Unit | undefined {
    return this.held.find(
      ({ statement }) =>
        statement.argument === name &&
        statement.keyword === keyword &&
        (!revision || revision === revisionOf(statement)),
    );
  }

  /** The module or submodule that has the name and revision of this one. */
  counterpartOf(statement: Statement): Unit | undefined {
    const { keyword, argument } = statement;
    const candidates = keyword === 'submodule' ? this.held.flatMap((unit) => [unit, ...unit.submodules]) : this.held;
    return candidates.find(
      ({ statement: other }) =>
        other.argument === argument && other.keyword === keyword && revisionOf(other) === revisionOf(statement),
    );
  }

  globals(kind: string): Site[] {
    return this.held.map(({ root }) => root).filter((root) => root.kind === kind);
  }

  /** What an `import`, `include` or `belongs-to` of a unit names. */
  unitFor(unit: Unit, linkage: Statement): Unit | undefined {
    const main = unit.owner ?? unit;
    const keyword = linkage.keyword === 'include' ? 'submodule' : 'module';
    const revision = argumentOf(linkage, 'revision-date');
    const near = [main, ...main.submodules, ...(main.module?.imports ?? []).map((module) => this.unitOfModule(module))];
    const named = near.filter(({ statement }) => statement.argument === linkage.argument);
    return (
      named.find(({ statement }) => revisionOf(statement) === revision) ??
      named[0] ??
      this.heldAs(keyword, linkage.argument)
    );
  }

  /** Links and checks a unit, unless that is done. */
  compile(unit: Unit): void {
    if (unit.compiled) return;
    this.attempt(() => {
      const module = this.link(unit);
      const main = this.unitOfModule(module);
      if (main !== unit) this.hold(main);
      this.verify(main);
      for (const part of [main, ...main.submodules]) part.compiled = true;
    });
  }

  /** Gives a unit a new text. */
  replace(unit: Unit, statement: Statement): void {
    this.attempt(() => {
      this.assign(unit, 'statement', statement);
      this.units.set(statement, unit);
      this.noteEdit();
      if (!unit.compiled) return;
      for (const other of this.held) if (other.compiled) this.moduleOf(other);
      this.verify(unit.owner ?? unit);
    });
  }

  hold(unit: Unit): void {
    if (this.held.includes(unit)) return;
    this.assign(this as Workspace, 'held', [...this.held, unit]);
    if (unit.module && !unit.owner) this.library?.hold(this.moduleOf(unit));
  }

  release(unwanted: (unit: Unit) => boolean): void {
    if (!this.held.some(unwanted)) return;
    this.assign(
      this as Workspace,
      'held',
      this.held.filter((unit) => !unwanted(unit)),
    );
    this.library = undefined;
  }

  /** The linked form of a unit, made anew if it or anything that it draws on was edited. */
  moduleOf(unit: Unit): Module {
    if (unit.owner) return this.moduleOf(unit.owner);
    const { module } = unit;
    if (!module) return this.link(unit);
    if (unit.linkedAt === this.edits) return module;
    const imports = module.imports.map((imported) => this.moduleOf(this.unitOfModule(imported)));
    const isCurrent = (statement: Statement): boolean => this.unitOf(statement).statement === statement;
    const texts = module.name ? [module.statement, ...module.submodules] : module.statement.children;
    if (!texts.every(isCurrent) || module.imports.some((imported, index) => imported !== imports[index])) {
      // It keeps the modules that it was linked to, whatever the registry has come to hold under their names.
      const named = unit.statement.children.flatMap(({ keyword, argument }) =>
        keyword === 'import' && !imports.some(({ name }) => name === argument)
          ? (this.heldAs('module', argument) ?? [])
          : [],
      );
      const library = this.libraryOf([...imports, ...named.map((other) => this.moduleOf(other))], unit.submodules);
      this.adopt(withLimits(unit.limits ?? this.limits, () => library.link(unit.statement)));
    }
    unit.linkedAt = this.edits;
    return unit.module!;
  }

  /** Runs `action`, and undoes what it did through `assign` if it throws. */
  attempt<T>(action: () => T): T {
    const outer = this.undo;
    const undo = outer ?? [];
    const mark = undo.length;
    this.undo = undo;
    try {
      return withLimits(this.limits, action);
    } catch (error) {
      for (const step of undo.splice(mark).reverse()) step();
      this.noteEdit();
      throw error;
    } finally {
      this.undo = outer;
      if (!outer) this.findings.clear();
    }
  }

  protected assign<T extends object, K extends keyof T>(object: T, key: K, value: T[K]): void {
    const before = object[key];
    this.undo?.push(() => {
      object[key] = before;
    });
    object[key] = value;
  }

  protected noteChange(): void {
    this.version++;
    this.changes.count++;
  }

  private noteEdit(): void {
    this.edits++;
    this.library = undefined;
    this.noteChange();
  }

  /** A module that fails to link is asked for again by each of its importers. */
  private searchOnce(request: ModuleRequest): Finding {
    const key = [request.kind, request.name, request.revision, request.importer?.file].join();
    const finding = this.findings.get(key) ?? this.search(request);
    if (this.undo) this.findings.set(key, finding);
    return finding;
  }

  private link(unit: Unit): Module {
    const linked = (): Unit[] => this.held.filter((other) => other.module && other.compiled);
    this.library ??= this.libraryOf(
      linked().map((other) => this.moduleOf(other)),
      [],
    );
    const { library } = this;
    const module = withLimits(unit.limits ?? this.limits, () => library.link(unit.statement));
    this.adopt(module);
    return module;
  }

  private libraryOf(modules: readonly Module[], submodules: readonly Unit[]): ModuleLibrary {
    const library = new ModuleLibrary({
      strict: this.strict,
      find: (request) => {
        const { kind, name, revision } = request;
        const pinned =
          kind === 'submodule' ? submodules.find(({ statement }) => statement.argument === name) : undefined;
        const unit = pinned ?? this.heldAs(kind, name, revision);
        return unit ? { statement: unit.statement } : this.searchOnce(request);
      },
      customKeyword: (keyword) => this.heldAs('extension', keyword)?.root.behaviour !== undefined,
      customType: (name) => {
        const site = this.heldAs('typedef', name)?.root;
        return (
          site?.behaviour && { base: 'custom', name, typedefs: [], convert: (value) => convertCustom(site, value) }
        );
      },
    });
    for (const module of modules) library.hold(module);
    return library;
  }

  /** Makes a newly linked module the current one of its unit, and holds what was loaded for it. */
  private adopt(main: Module): void {
    for (const module of withImports([main]).reverse()) {
      const unit = this.unitOfModule(module);
      if (unit.module === module) continue;
      this.compiler.checkChoice(module);
      // Others may have been linked to the one that this replaces.
      if (unit.module && unit.linkedAt === this.edits) this.noteEdit();
      this.assign(unit, 'module', module);
      unit.linkedAt = module === main ? this.edits : -1;
      for (const submodule of unit.submodules) this.assign(submodule, 'owner', unit);
      if (module === main) continue;
      for (const part of [unit, ...unit.submodules]) this.assign(part, 'compiled', true);
      if (isModule(unit.statement) && !this.held.includes(unit))
        this.assign(this as Workspace, 'held', [...this.held, unit]);
    }
  }
}
