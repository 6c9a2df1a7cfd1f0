import type { SchemaExpression } from '../../datastore/schema-provider';
import type { Memo } from '../../registry/compiler';
import { Unit } from '../../registry/unit';
import type { Workspace } from '../../registry/workspace';
import type { Schema } from '../../schema/nodes';
import type { Statement } from '../../syntax/statement';
import { Site } from './site';

/** Gives the `Yang` object of a site. It is passed in, because that class is built on this folder. */
export type ViewMaker = (site: Site) => SchemaExpression;

/** A unit with the sites that its expressions stand for, and with what users have bound to them. */
export class ExpressionUnit extends Unit {
  readonly root: Site;
  /** The sites that have a binding or a behaviour. */
  readonly boundSites = new Set<Site>();
  /** Goes up whenever one of its sites gets another binding or behaviour. */
  bindingChanges = 0;
  private readonly memo: Memo = {};
  private shown: { readonly version: number; readonly schema: Schema } | undefined;

  constructor(
    readonly workspace: Workspace<ExpressionUnit>,
    statement: Statement,
    readonly viewOf: ViewMaker,
  ) {
    super(statement);
    this.root = new Site(this, undefined, '', { statement });
  }

  /** A number that changes whenever its expressions may show something else. */
  get version(): number {
    return this.workspace.version * 2 + Number(this.compiled);
  }

  get submodules(): ExpressionUnit[] {
    return this.workspace.submodulesOf(this);
  }

  /** The schema that its expressions show. */
  get schema(): Schema {
    const { workspace, version } = this;
    if (this.shown?.version !== version) {
      this.shown = { version, schema: workspace.schemaOf(workspace.moduleSetFor([this]), [], this.memo) };
    }
    return this.shown.schema;
  }

  /** Records that the binding or the behaviour of one of its sites changed. */
  noteBinding(site: Site): void {
    if (site.binding === undefined && !site.behaviour) this.boundSites.delete(site);
    else this.boundSites.add(site);
    this.bindingChanges++;
    this.workspace.noteChange(false);
  }
}
