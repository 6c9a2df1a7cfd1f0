import type { Finding, ModuleRequest } from '../registry/loader';
import { files, type Search } from '../registry/sources/files';
import { findModule, type ReadOptions } from '../registry/sources/finder';
import type { Unit } from '../registry/unit';
import { Workspace, withImports } from '../registry/workspace';
import { modulesTargetedBy } from '../schema/draft/targets';
import { revisionOf } from '../schema/link/module';
import type { Statement } from '../syntax/statement';
import type { Site } from './sites/site';
import type { Yang } from './yang';

const MOST_PARSED = 256;

/** The default registry. As in yang-js, each module makes its own schema with those that touch it. */
export class OpenWorkspace extends Workspace {
  /** The latest modules that were parsed but not given to `use`, which an import falls back on. */
  private readonly parsed = new Map<string, Unit>();
  /** The units that were asked for, as opposed to those that came with an import. */
  readonly used = new WeakSet<Unit>();
  /** Answers before any search, while a file is imported whose dependencies a bundler chooses. */
  supply: ((request: ModuleRequest) => Finding | undefined) | undefined;

  constructor(
    view: (site: Site) => Yang,
    private readonly siteOf: (value: unknown) => Site | undefined,
  ) {
    super(false, 'none', view);
  }

  search(request: ModuleRequest, options: ReadOptions & { readonly basedir?: string | undefined } = {}): Finding {
    const supplied = this.supply?.(request);
    if (supplied) return supplied;
    const parsed = this.parsed.get(request.name)?.statement;
    const fits = parsed && (!request.revision || request.revision === revisionOf(parsed));
    // Text that came from no file has no folder of its own: it prefers other such text, and sets off no script.
    const fromText = request.importer !== undefined && request.importer.file === undefined;
    if (fits && fromText) return { statement: parsed };
    const disk = files();
    const search: Search = function* (name, importer) {
      for (const place of disk?.searchPackages(name, importer, options.basedir) ?? []) {
        if (!fromText || !place.files.some(disk!.isScript)) yield place;
      }
    };
    const exported = (value: unknown): Statement | undefined => this.exported(value)?.statement;
    const finding = findModule(request, { strict: false, sources: new Map(), search, exported }, options);
    return fits && !('statement' in finding) ? { statement: parsed } : finding;
  }

  /** The unit of the expression that a script exports. */
  exported(value: unknown): Unit | undefined {
    const site = this.siteOf(value) ?? this.siteOf((value as { default?: unknown } | undefined)?.default);
    return site?.unit.workspace === this && !site.parent ? site.unit : undefined;
  }

  implementedFor(units: readonly Unit[]): readonly Unit[] {
    const byName = new Map<string | Unit, Unit>();
    const add = (unit: Unit): void => {
      if (!byName.has(unit.moduleName || unit)) byName.set(unit.moduleName || unit, unit);
    };
    units.forEach(add);
    for (const unit of byName.values()) {
      if (!unit.moduleName) continue;
      for (const imported of this.moduleOf(unit).imports) if (imported.name) add(this.unitOfModule(imported));
      unit.patchers.forEach(add);
    }
    return [...byName.values()];
  }

  override boundFeatures(units: readonly Unit[]): string[] {
    return units.flatMap(({ logic, moduleName }) =>
      [...logic]
        .filter(({ kind, binding }) => kind === 'feature' && binding !== undefined)
        .map(({ statement }) => `${moduleName}:${statement.argument}`),
    );
  }

  /** Makes a module the latest of its name. */
  remember(unit: Unit): void {
    const name = unit.statement.argument!;
    const earlier = this.parsed.get(name);
    if (earlier) this.release((other) => other === earlier);
    this.parsed.delete(name);
    this.parsed.set(name, unit);
    if (this.parsed.size > MOST_PARSED) this.parsed.delete(this.parsed.keys().next().value!);
  }

  /** Holds a unit for good. */
  use(unit: Unit): void {
    if (this.parsed.get(unit.statement.argument!) === unit) this.parsed.delete(unit.statement.argument!);
    this.used.add(unit);
    this.hold(unit);
  }

  clear(): void {
    this.parsed.clear();
    this.release(({ moduleName }) => moduleName !== '');
  }

  protected verify(unit: Unit): void {
    this.schemaOf([unit], []);
    for (const module of unit.moduleName ? withImports([this.moduleOf(unit)]) : []) {
      const patcher = this.unitOfModule(module);
      for (const { patchers } of [...modulesTargetedBy(module)].map((target) => this.unitOfModule(target))) {
        if (patchers.get(module.name) === patcher || (patcher !== unit && patchers.has(module.name))) continue;
        patchers.set(module.name, patcher);
        this.noteChange();
      }
    }
  }
}
