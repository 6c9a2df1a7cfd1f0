import { limitsFrom } from '../base/limits';
import type { TextSource } from '../base/text';
import { modulesTargetedBy } from '../schema/draft/targets';
import { type Module, withImports } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import { isModule, sameText } from '../syntax/rewrite';
import { childOf, type Statement } from '../syntax/statement';
import type { Memo } from './compiler';
import { checkOptions, type RegistryOptions } from './options';
import { Fetcher } from './sources/fetch';
import type { Files } from './sources/files';
import { type FinderOptions, findModule, type ReadOptions, readStatement, requireFound } from './sources/finder';
import { type ModuleRequest, requestNamed, type SearchResult } from './sources/request';
import type { Unit } from './unit';
import { type UnitMaker, Workspace } from './workspace';
import { type Inventory, inventoryOf } from './yang-library/writer';

const deviating = new WeakMap<Module, boolean>();

function deviates(module: Module): boolean {
  const found = deviating.get(module) ?? module.sources.some(({ statement }) => childOf(statement, 'deviation'));
  deviating.set(module, found);
  return found;
}

/** The workspace of a `Registry`, whose modules make one schema together. */
export class ClosedWorkspace<U extends Unit = Unit> extends Workspace<U> {
  /** The modules that were asked for by name, file or text. */
  implemented: readonly U[] = [];
  /** The features that are on, by module. A module that is not named has all of them on. */
  readonly features: Map<string, string[]>;
  private readonly finder: FinderOptions;
  private readonly fetcher: Fetcher | undefined;
  private readonly memo: Memo = {};
  /** The modules of a YANG library, which are reported even if they are not implemented and nothing imports them. */
  private readonly listed: U[] = [];
  /** The texts that a search gives before any others, while a module is linked to the submodules listed for it. */
  private pinned: readonly Statement[] = [];

  constructor(
    options: RegistryOptions,
    private readonly files: Files,
    makeUnit: UnitMaker<U>,
  ) {
    checkOptions(options);
    const strict = options.strict ?? false;
    const limits = limitsFrom(options.limits);
    const features = new Map(Object.entries(options.features ?? {}).map(([name, list]) => [name, [...list]]));
    super({ strict, limits, features }, makeUnit);
    const sources = new Map<string, TextSource>(Object.entries(options.sources ?? {}));
    const finder = { strict, limits, sources, files, search: files.searchFolders([options.search ?? []].flat()) };
    this.features = features;
    this.finder = finder;
    this.fetcher = options.fetch
      ? new Fetcher(options.fetch, finder, ({ kind, name, revision }) => !!this.heldAs(kind, name, revision))
      : undefined;
  }

  get schema(): Schema {
    return this.schemaOf(this.implemented, [], this.memo);
  }

  search(request: ModuleRequest): SearchResult {
    const statement = this.pinned.find(({ argument }) => argument === request.name);
    return statement ? { statement } : findModule(request, this.finder);
  }

  inventory(schema: Schema): Inventory {
    const listed = this.listed.map((unit) => this.moduleOf(unit));
    return inventoryOf(schema, listed);
  }

  override moduleSetFor(units: readonly U[]): readonly U[] {
    const own = super.moduleSetFor(units);
    const isIn = (unit: U): boolean =>
      this.implemented.includes(unit) ||
      (unit.moduleName !== '' &&
        this.schema.implemented.has(unit.moduleName) &&
        this.schema.modules.get(unit.moduleName) === this.moduleOf(unit));
    return own.some(isIn) ? [...this.implemented, ...own.filter((unit) => !isIn(unit))] : own;
  }

  /** The top statement of YANG or YIN text, or of a tree of yang-parser. */
  read(source: unknown, options: ReadOptions | undefined): Statement {
    return readStatement(source, this, options ?? {});
  }

  /** The top statement of the module that `name`, `name@revision` or a file's name stands for. */
  find(spec: string): Statement {
    const file = typeof spec === 'string' ? this.files.fileNamed(spec, undefined) : undefined;
    if (file !== undefined) {
      const held = this.held.find(({ statement }) => statement.file === file);
      return held?.statement ?? this.read(this.files.read(file), { file });
    }
    const request = requestNamed(spec);
    const { name, revision } = request;
    const implemented = revision ? undefined : this.implemented.find(({ moduleName }) => moduleName === name);
    const held = implemented ?? this.heldAs('module', name, revision);
    return held?.statement ?? requireFound(request, this.search(request));
  }

  /** Gets a module and all that it needs through the `fetch` option, if there is one, and then calls `finish`. */
  async fetch<T>(spec: string, finish: () => T): Promise<T> {
    return this.fetcher ? this.fetcher.load(requestNamed(spec), finish) : finish();
  }

  /**
   * Implements a module, or throws and changes nothing. A text with the name and revision of a held one replaces it.
   * @param finish Runs last, and may still refuse the module by throwing.
   */
  add(statement: Statement, finish?: (unit: U) => void): U {
    return this.attempt(() => {
      const unit = this.counterpartOf(statement) ?? this.unitOf(statement);
      if (!sameText(unit.statement, statement)) this.replace(unit, statement);
      if (!unit.compiled) this.linkAndVerify(unit);
      else if (!this.implemented.includes(unit.owner ?? unit)) this.verify(unit.owner ?? unit);
      const main = unit.owner ?? unit;
      if (isModule(statement) && !this.implemented.includes(main)) {
        this.hold(main);
        this.setImplemented([...this.implemented, main]);
      }
      finish?.(unit);
      return unit;
    });
  }

  /** Links a module to these texts of its submodules, and holds it for imports to find. Nothing is compiled yet. */
  addImportOnly(statement: Statement, submodules: readonly Statement[]): U {
    const unit = this.counterpartOf(statement) ?? this.unitOf(statement);
    this.pinned = submodules;
    try {
      this.attempt(() => this.moduleOf(unit));
    } finally {
      this.pinned = [];
    }
    for (const part of this.withSubmodules([unit])) part.compiled = true;
    this.hold(unit);
    this.listed.push(unit);
    return unit;
  }

  /** Implements modules that are held, with one compilation for them all. */
  implement(units: readonly U[]): void {
    const implemented = [...this.implemented, ...units];
    this.schemaOf(implemented, [], this.memo);
    this.setImplemented(implemented);
  }

  protected implementedFor(moduleSet: readonly U[]): readonly U[] {
    return moduleSet;
  }

  /** To save time, a new module is compiled only with those others that could make it invalid, or that it could. */
  protected verify(unit: U): void {
    const { implemented } = this;
    if (!unit.moduleName) this.schemaOf([unit], []);
    else if (implemented.includes(unit)) this.schemaOf(implemented, [], this.memo);
    else {
      const isSecondRevision = this.held.some(({ moduleName }) => moduleName === unit.moduleName);
      this.schemaOf([...(isSecondRevision ? implemented : this.neighboursOf(this.moduleOf(unit))), unit], []);
    }
  }

  private setImplemented(units: readonly U[]): void {
    this.assign(this as ClosedWorkspace<U>, 'implemented', units);
    this.noteChange();
  }

  /**
   * The implemented modules that a module needs or whose nodes it may take away, and those that deviate any of them.
   */
  private neighboursOf(module: Module): U[] {
    const deviated = new Set(deviates(module) ? [...modulesTargetedBy(module)].map(({ name }) => name) : []);
    const affected = (deviated.size > 0 ? this.implemented : [])
      .map((unit) => this.moduleOf(unit))
      .filter((other) => withImports([other]).some(({ name }) => deviated.has(name)));
    const needed = new Set(withImports([module, ...affected]).map(({ name }) => name));
    return this.implemented.filter((unit) => {
      const other = this.moduleOf(unit);
      return needed.has(other.name) || (deviates(other) && other.imports.some(({ name }) => needed.has(name)));
    });
  }
}
