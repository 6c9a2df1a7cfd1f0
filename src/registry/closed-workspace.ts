import type { YangError } from '../base/error';
import { limitsFrom } from '../base/limits';
import type { TextSource } from '../base/text';
import { defaultLinter } from '../lint/default-rules';
import { modulesTargetedBy } from '../schema/draft/targets';
import { type Module, revisionOf, withImports } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import { linksLate } from '../schema/report';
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
  private readonly lint: (module: Module) => YangError[];
  private readonly finder: FinderOptions;
  private readonly fetcher: Fetcher | undefined;
  protected readonly memo: Memo = {};
  /** The modules of a YANG library, which are reported even if they are not implemented and nothing imports them. */
  protected readonly listed: U[] = [];
  /** The faults that were let pass and belong to no module that was loaded. */
  private readonly ownWarnings: YangError[] = [];
  /** The modules whose faults have been looked for, beside all the modules that could cause one. */
  private verified = new WeakSet<Module>();

  constructor(
    options: RegistryOptions,
    readonly files: Files,
    makeUnit: UnitMaker<U>,
  ) {
    checkOptions(options);
    const strict = options.strict ?? false;
    const lenient = options.lenientModules ?? false;
    const limits = limitsFrom(options.limits);
    const features = new Map(Object.entries(options.features ?? {}).map(([name, list]) => [name, [...list]]));
    super({ strict, lenient, limits, features }, makeUnit);
    const sources = new Map<string, TextSource>(Object.entries(options.sources ?? {}));
    const search = files.searchFolders([options.search ?? []].flat());
    const finder = { strict: strict && !lenient, folds: linksLate(this), limits, sources, files, search };
    this.features = features;
    this.finder = finder;
    this.lint = defaultLinter(options.disableRules ?? []);
    this.fetcher = options.fetch
      ? new Fetcher(options.fetch, finder, ({ kind, name, revision }) => !!this.heldAs(kind, name, revision))
      : undefined;
  }

  get schema(): Schema {
    return this.schemaOf(this.implemented, [], this.memo);
  }

  search(request: ModuleRequest): SearchResult {
    return findModule(request, this.finder);
  }

  get warnings(): YangError[] {
    return this.faults.concat(this.implemented.flatMap((unit) => this.lint(this.moduleOf(unit))));
  }

  get faults(): YangError[] {
    const { schema } = this;
    // In the strict dialect a fault in the tree is an error, so there is none to look for.
    return this.withOwnWarnings(this.strict && !this.lenient ? schema.warningsSoFar() : schema.warnings());
  }

  get warningsSoFar(): YangError[] {
    return this.withOwnWarnings(this.schema.warningsSoFar());
  }

  warn(fault: YangError): void {
    this.append(this.ownWarnings, fault);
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
    if (!own.some(isIn)) return own;
    return own.every(isIn) ? this.implemented : [...this.implemented, ...own.filter((unit) => !isIn(unit))];
  }

  /** The top statement of YANG or YIN text, or of a tree of yang-parser. */
  read(source: unknown, options: ReadOptions | undefined): Statement {
    return readStatement(source, this.finder, options ?? {});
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
    const implemented = revision ? undefined : this.heldNamed(name).find((unit) => this.implemented.includes(unit));
    const held = implemented ?? this.heldAs('module', name, revision);
    if (held && (revision || implemented || !held.module?.onlyByDate)) return held.statement;
    const found = this.search(request);
    return held && !('statement' in found) ? held.statement : requireFound(request, found);
  }

  /** Gets modules and all that they need through the `fetch` option, if there is one, and then calls `finish`. */
  async fetch<T>(specs: string | readonly string[], finish: () => T): Promise<T> {
    return this.fetcher ? this.fetcher.load([specs].flat().map(requestNamed), this.lenient, finish) : finish();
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
        this.prefer(main.statement);
        this.setImplemented([...this.implemented, main]);
      }
      finish?.(unit);
      return unit;
    });
  }

  override replace(unit: U, statement: Statement): void {
    this.verified = new WeakSet();
    super.replace(unit, statement);
  }

  protected override isTrusted(module: Module): boolean {
    return this.lenient || this.verified.has(module);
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
      // Nothing else could refuse a lenient module, and its nodes are compiled when they are used.
      if (this.lenient && implemented.length > 0 && !isSecondRevision) return;
      const others = isSecondRevision ? implemented : this.neighboursOf(this.moduleOf(unit));
      this.trust(this.schemaOf([...others, unit], []));
    }
  }

  /** Makes this revision the one that imports without a date take from now on. */
  protected prefer(statement: Statement): void {
    for (const { module } of this.heldNamed(statement.argument)) {
      if (module?.name) this.assign(module, 'onlyByDate', module.revision !== revisionOf(statement));
    }
  }

  protected trust(schema: Schema): void {
    for (const name of schema.implemented) this.verified.add(schema.modules.get(name) as Module);
  }

  private withOwnWarnings(others: readonly YangError[]): YangError[] {
    return [...new Map([...this.ownWarnings, ...others].map((fault) => [fault.message, fault])).values()];
  }

  protected setImplemented(units: readonly U[]): void {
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
