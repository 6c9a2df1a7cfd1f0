import type { Site } from '../expression/sites/site';
import type { Yang } from '../expression/yang';
import { modulesTargetedBy } from '../schema/draft/targets';
import type { Module } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import { isModule, sameText } from '../syntax/rewrite';
import { childOf, type Statement } from '../syntax/statement';
import type { FeatureChoice, Memo } from './compiler';
import type { Finding, ModuleRequest } from './loader';
import { type FinderOptions, findModule } from './sources/finder';
import type { Unit } from './unit';
import { Workspace, withImports } from './workspace';

const deviating = new WeakMap<Module, boolean>();

function deviates(module: Module): boolean {
  if (!deviating.has(module))
    deviating.set(
      module,
      module.sources.some(({ statement }) => childOf(statement, 'deviation')),
    );
  return deviating.get(module)!;
}

/** The workspace of a `Registry`, whose modules make one schema together. */
export class ClosedWorkspace extends Workspace {
  /** The modules that were asked for by name, file or text. */
  implemented: readonly Unit[] = [];
  private readonly memo: Memo = {};
  private readonly lent: Unit[] = [];
  private pinned: readonly Statement[] = [];

  constructor(
    private readonly finder: FinderOptions,
    features: FeatureChoice,
    view: (site: Site) => Yang,
  ) {
    super(finder.strict, features, view, finder.limits);
  }

  get schema(): Schema {
    return this.schemaOf(this.implemented, [], this.memo);
  }

  /** The modules that were given to `lend`. */
  get lenders(): Module[] {
    return this.lent.map((unit) => this.moduleOf(unit));
  }

  search(request: ModuleRequest): Finding {
    const statement = this.pinned.find(({ argument }) => argument === request.name);
    return statement ? { statement } : findModule(request, this.finder);
  }

  implementedFor(units: readonly Unit[]): readonly Unit[] {
    return units;
  }

  override company(units: readonly Unit[]): readonly Unit[] {
    const own = super.company(units);
    const isIn = (unit: Unit): boolean =>
      this.implemented.includes(unit) ||
      (unit.moduleName !== '' &&
        this.schema.implemented.has(unit.moduleName) &&
        this.schema.modules.get(unit.moduleName) === this.moduleOf(unit));
    return own.some(isIn) ? [...this.implemented, ...own.filter((unit) => !isIn(unit))] : own;
  }

  /** Implements a module. A text with the name and revision of one that is held takes its place. */
  add(statement: Statement): Unit {
    return this.attempt(() => {
      const unit = this.counterpartOf(statement) ?? this.unitOf(statement);
      if (!sameText(unit.statement, statement)) this.replace(unit, statement);
      if (!unit.compiled) this.compile(unit);
      else if (!this.implemented.includes(unit.owner ?? unit)) this.verify(unit.owner ?? unit);
      const main = unit.owner ?? unit;
      if (isModule(statement) && !this.implemented.includes(main)) {
        this.hold(main);
        this.assign(this as ClosedWorkspace, 'implemented', [...this.implemented, main]);
        this.noteChange();
      }
      return unit;
    });
  }

  /** Links a module to these texts of its submodules, and holds it for imports to find. It is not implemented. */
  lend(statement: Statement, submodules: readonly Statement[]): Unit {
    const unit = this.counterpartOf(statement) ?? this.unitOf(statement);
    this.pinned = submodules;
    try {
      this.attempt(() => this.moduleOf(unit));
    } finally {
      this.pinned = [];
    }
    for (const part of [unit, ...unit.submodules]) part.compiled = true;
    this.hold(unit);
    this.lent.push(unit);
    return unit;
  }

  /** Implements held modules, with one compilation for them all. */
  implement(units: readonly Unit[]): void {
    const implemented = [...this.implemented, ...units];
    this.schemaOf(implemented, [], this.memo);
    this.implemented = implemented;
    this.noteChange();
  }

  /** A new module is compiled with no more of the others than could make it invalid, or it them. */
  protected verify(unit: Unit): void {
    const { implemented } = this;
    if (!unit.moduleName) this.schemaOf([unit], []);
    else if (implemented.includes(unit)) this.schemaOf(implemented, [], this.memo);
    else {
      const isSecondRevision = this.held.some(({ moduleName }) => moduleName === unit.moduleName);
      this.schemaOf([...(isSecondRevision ? implemented : this.neighboursOf(this.moduleOf(unit))), unit], []);
    }
  }

  /** The implemented modules that a module needs or whose nodes it may take away, and those that deviate any of them. */
  private neighboursOf(module: Module): Unit[] {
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
