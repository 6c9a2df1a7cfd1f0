import type { Limits } from '../base/limits';
import { DEFAULT_LIMITS } from '../base/limits';
import type { Search } from '../registry/sources/files';
import { findModule, type ReadOptions } from '../registry/sources/finder';
import type { ModuleRequest, SearchResult } from '../registry/sources/request';
import { type UnitMaker, Workspace } from '../registry/workspace';
import type { Inventory } from '../registry/yang-library/writer';
import { modulesTargetedBy, shapesData } from '../schema/draft/targets';
import { effectiveFeatures } from '../schema/link/features';
import { type Module, revisionOf, withImports } from '../schema/link/module';
import type { Customs } from '../schema/link/names';
import type { Schema } from '../schema/nodes';
import { inDependencyOrder } from '../schema/order';
import { platform } from './platform';
import { convertCustom } from './sites/behaviour';
import type { ExpressionUnit } from './sites/unit';
import { siteOf } from './view';

const MOST_PARSED = 256;

/**
 * The workspace of the default registry. As in yang-js, it has no one schema: each module makes its own, with the
 * modules that it imports and those that augment or deviate them.
 */
export class OpenWorkspace extends Workspace<ExpressionUnit> {
  /** The latest modules that were parsed but not given to `use`, which an import falls back on. */
  private readonly parsed = new Map<string, ExpressionUnit>();
  /** The units that were asked for, as opposed to those that came with an import. */
  private readonly used = new WeakSet<ExpressionUnit>();
  /** Answers before any search, while a file is imported whose dependencies a bundler chooses. */
  supply: ((request: ModuleRequest) => SearchResult | undefined) | undefined;
  /** For each unit, the modules that augment or deviate it, by name. */
  private readonly amenders = new WeakMap<ExpressionUnit, Map<string, ExpressionUnit>>();
  protected override readonly customs: Customs = {
    customKeyword: (keyword) => this.heldAs('extension', keyword)?.root.behaviour !== undefined,
    customType: (name) => {
      const site = this.heldAs('typedef', name)?.root;
      return site?.behaviour && { base: 'custom', name, typedefs: [], convert: (value) => convertCustom(site, value) };
    },
  };

  constructor(makeUnit: UnitMaker<ExpressionUnit>) {
    super({ strict: false, features: 'none', limits: DEFAULT_LIMITS }, makeUnit);
  }

  search(
    request: ModuleRequest,
    limits: Limits,
    options: ReadOptions & { readonly basedir?: string | undefined } = {},
  ): SearchResult {
    const supplied = this.supply?.(request);
    if (supplied) return supplied;
    const parsed = this.parsed.get(request.name)?.statement;
    const fits = parsed && (!request.revision || request.revision === revisionOf(parsed));
    // Text that came from no file has no folder to search from. Its imports prefer other such text, and run no script.
    const fromText = request.importer !== undefined && request.importer.file === undefined;
    if (fits && fromText) return { statement: parsed };
    const files = platform();
    const search: Search = function* (name, importer) {
      for (const place of files.searchPackages(name, importer, options.basedir)) {
        if (!fromText || !place.files.some(files.isScript)) yield place;
      }
    };
    const scripts = {
      isScript: files.isScript,
      statementOf: (file: string) => this.exported(files.run(file))?.statement,
    };
    const result = findModule(request, { strict: false, limits, sources: new Map(), search, files, scripts }, options);
    return fits && !('statement' in result) ? { statement: parsed } : result;
  }

  /** The unit of the expression that a script exports. */
  exported(value: unknown): ExpressionUnit | undefined {
    const site = siteOf(value) ?? siteOf((value as { default?: unknown } | undefined)?.default);
    return site?.unit.workspace === this && !site.parent ? site.unit : undefined;
  }

  protected implementedFor(units: readonly ExpressionUnit[]): readonly ExpressionUnit[] {
    const byName = new Map<string | ExpressionUnit, ExpressionUnit>();
    const add = (unit: ExpressionUnit): void => {
      if (!byName.has(unit.moduleName || unit)) byName.set(unit.moduleName || unit, unit);
    };
    units.forEach(add);
    for (const unit of byName.values()) {
      if (!unit.moduleName) continue;
      for (const imported of this.moduleOf(unit).imports) if (imported.name) add(this.unitOfModule(imported));
      this.amendersOf(unit).forEach(add);
    }
    return [...byName.values()];
  }

  override boundFeatures(units: readonly ExpressionUnit[]): string[] {
    return units.flatMap(({ boundSites, moduleName }) =>
      [...boundSites]
        .filter(({ kind, binding }) => kind === 'feature' && binding !== undefined)
        .map(({ statement }) => `${moduleName}:${statement.argument}`),
    );
  }

  /** It reports all that it holds. A module that is only imported counts as implemented if it has nodes. */
  inventory(schema: Schema, enabled: ReadonlySet<string>): Inventory {
    const held = this.held.filter(({ compiled, moduleName }) => compiled && moduleName);
    const roots = [...held.map((unit) => this.moduleOf(unit)), ...(schema.modules.values() as Iterable<Module>)];
    const modules = inDependencyOrder(roots, (module) => module.imports);
    const named = modules.filter((module) => this.used.has(this.unitOfModule(module)));
    const implemented = [...new Map([...modules.filter(shapesData), ...named].map((one) => [one.name, one])).values()];
    const bound = new Set(this.boundFeatures(this.withSubmodules(modules.map((module) => this.unitOfModule(module)))));
    const isOn = effectiveFeatures(modules, implemented, (id) => bound.has(id) || enabled.has(id));
    return { modules, implemented, isOn };
  }

  /** Makes a module the latest of its name. */
  remember(unit: ExpressionUnit): void {
    const name = unit.statement.argument!;
    const earlier = this.parsed.get(name);
    if (earlier) this.release((other) => other === earlier);
    this.parsed.delete(name);
    this.parsed.set(name, unit);
    if (this.parsed.size > MOST_PARSED) this.parsed.delete(this.parsed.keys().next().value!);
  }

  /** Holds a unit until `clear` is called, or for ever if it is a lone statement. */
  use(unit: ExpressionUnit): void {
    if (this.parsed.get(unit.statement.argument!) === unit) this.parsed.delete(unit.statement.argument!);
    this.used.add(unit);
    if (unit.module) unit.module.onlyByDate = false;
    this.hold(unit);
  }

  clear(): void {
    this.parsed.clear();
    this.release(({ moduleName }) => moduleName !== '');
  }

  protected verify(unit: ExpressionUnit): void {
    this.schemaOf([unit], []);
    for (const module of unit.moduleName ? withImports([this.moduleOf(unit)]) : []) {
      const amender = this.unitOfModule(module);
      for (const target of modulesTargetedBy(module)) {
        const amenders = this.amendersOf(this.unitOfModule(target));
        if (amenders.get(module.name) === amender || (amender !== unit && amenders.has(module.name))) continue;
        amenders.set(module.name, amender);
        this.noteChange();
      }
    }
  }

  private amendersOf(unit: ExpressionUnit): Map<string, ExpressionUnit> {
    const amenders = this.amenders.get(unit) ?? new Map<string, ExpressionUnit>();
    this.amenders.set(unit, amenders);
    return amenders;
  }
}
