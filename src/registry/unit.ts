import type { Limits } from '../base/limits';
import { Site } from '../expression/sites/site';
import type { Module } from '../schema/link/module';
import type { Schema } from '../schema/nodes';
import { argumentOf, type Statement } from '../syntax/statement';
import type { Memo } from './compiler';
import type { Workspace } from './workspace';

/** A top statement through all its edits: a module, a submodule or a lone statement. */
export class Unit {
  readonly root: Site;
  /** Whether it was found valid. Until then its expressions show what is written, and edits go unchecked. */
  compiled = false;
  /** As last linked. `Workspace.moduleOf` brings it up to date. */
  module: Module | undefined;
  /** The workspace's count of edits when `module` was last known to be up to date. */
  linkedAt = -1;
  /** In the default registry, those that it was parsed or imported with, if any were given. */
  limits: Limits | undefined;
  /** The module that includes this submodule. */
  owner: Unit | undefined;
  /** In the default registry, the modules that augment or deviate this one, by name. */
  readonly patchers = new Map<string, Unit>();
  /** The sites that have a binding or a behaviour, and a count of the changes to those. */
  readonly logic = new Set<Site>();
  logicChanges = 0;
  private readonly memo: Memo = {};
  private shown: { readonly version: number; readonly schema: Schema } | undefined;

  constructor(
    readonly workspace: Workspace,
    public statement: Statement,
  ) {
    this.root = new Site(this, undefined, '', { statement });
  }

  /** Differs whenever its expressions may show something else. */
  get version(): number {
    return this.workspace.version * 2 + Number(this.compiled);
  }

  /** Empty for a lone statement. */
  get moduleName(): string {
    const { keyword, argument } = this.statement;
    return (keyword === 'module' ? argument : argumentOf(this.statement, 'belongs-to')) ?? '';
  }

  get submodules(): Unit[] {
    return this.module?.submodules.map((statement) => this.workspace.unitOf(statement)) ?? [];
  }

  /** The schema that its expressions show. */
  get schema(): Schema {
    const { workspace, version } = this;
    if (this.shown?.version !== version) {
      this.shown = { version, schema: workspace.schemaOf(workspace.company([this]), [], this.memo) };
    }
    return this.shown.schema;
  }

  /** Records that the binding or the behaviour of one of its sites changed. */
  noteLogic(site: Site): void {
    if (site.binding === undefined && !site.behaviour) this.logic.delete(site);
    else this.logic.add(site);
    this.logicChanges++;
    this.workspace.changes.count++;
  }
}
