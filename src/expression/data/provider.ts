import { guardingStack, limitsFrom } from '../../base/limits';
import { splitName } from '../../base/names';
import type { BoundSchema, SchemaExpression, SchemaProvider, Transform } from '../../datastore/schema-provider';
import type { DataOptions } from '../../model/nodes/options';
import type { ClosedWorkspace } from '../../registry/closed-workspace';
import { groupingSchema, type Memo } from '../../registry/compiler';
import { type DocumentMounts, mountsOfDocument } from '../../registry/mount-data/documents';
import { type Mountable, originOf } from '../../registry/mounts';
import { structureFor } from '../../registry/structures';
import type { Workspace } from '../../registry/workspace';
import { LIBRARY } from '../../registry/yang-library/writer';
import type { Schema, SchemaNode, Structure } from '../../schema/nodes';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import type { Statement } from '../../syntax/statement';
import { hasBehaviours, transformOfSites } from '../sites/behaviour';
import { lookup } from '../sites/locate';
import type { Site } from '../sites/site';
import type { ExpressionUnit } from '../sites/unit';
import { describesMounts, schemaMountsBinding } from './schema-mounts-binding';
import { catalogueBinding } from './yang-library-binding';

/** The one statement that data is made for, where it is not made for whole modules. */
export interface Focus {
  readonly site: Site;
  /** Whether the top of the data holds the site's children, and not its own node. */
  readonly inside: boolean;
}

function enclosing(site: Site | undefined, kind: string): Site | undefined {
  return !site || site.kind === kind ? site : enclosing(site.parent, kind);
}

function structureAround(site: Site | undefined, schema: Schema): Structure | undefined {
  return site && (site.structureIn(schema) ?? structureAround(site.parent, schema));
}

/**
 * Whether a site is in a grouping, an augment or a submodule, so that its binding applies wherever its statement is
 * used.
 */
function isTemplate(site: Site): boolean {
  return NODE_KEYWORDS.has(site.kind) && ['grouping', 'augment', 'submodule'].some((kind) => enclosing(site, kind));
}

/** A compiled schema, with the bindings and expressions that its nodes have at one moment. */
class SiteBindings implements BoundSchema {
  readonly schema: Schema;
  readonly top: readonly SchemaNode[];
  readonly hasBindings: boolean;
  private readonly hasUserBindings: boolean;
  private readonly transforms: boolean;
  private readonly templates = new Map<Statement, Site[]>();
  private readonly mounted: readonly BoundSchema[];
  private readonly grouping: Site | undefined;
  private readonly structure: Structure | undefined;

  constructor(
    private readonly workspace: Workspace<ExpressionUnit>,
    private readonly units: readonly ExpressionUnit[],
    whole: Schema,
    private readonly focus: Focus | undefined,
    structureId: string | undefined,
  ) {
    this.grouping = enclosing(focus?.site, 'grouping');
    this.structure = structureId ? whole.structures.get(structureId) : structureAround(focus?.site, whole);
    this.schema = this.grouping
      ? groupingSchema(workspace.compiler, whole, this.grouping.statement)
      : (this.structure?.schema ?? whole);
    this.top =
      !focus || (!focus.inside && focus.site.structureIn(whole))
        ? this.schema.children
        : focus.inside
          ? focus.site.childrenIn(whole)
          : [focus.site.nodeIn(whole) ?? []].flat();
    const bindings = units.flatMap((unit) => [...unit.boundSites]);
    this.transforms = hasBehaviours([...bindings, ...workspace.heldOfKind('extension').map(({ root }) => root)]);
    this.hasUserBindings = this.transforms || bindings.some(({ kind }) => kind !== 'feature');
    this.mounted = [...(workspace.mounts?.workspaces ?? [])].map(boundSchemaOf);
    this.hasBindings =
      this.hasUserBindings ||
      whole.implemented.has(LIBRARY) ||
      describesMounts(whole) ||
      this.mounted.some(({ hasBindings }) => hasBindings);
    for (const site of bindings.filter(isTemplate)) {
      this.templates.set(site.statement, [...(this.templates.get(site.statement) ?? []), site]);
    }
  }

  answering(schema: Schema): BoundSchema {
    const origin = originOf(schema);
    return origin ? boundSchemaOf(origin) : this;
  }

  hasCommitBindings(): boolean {
    if (this.mounted.some((inner) => inner.hasCommitBindings())) return true;
    return this.units.some(({ boundSites }) =>
      [...boundSites].some(({ binding }) => Object(binding).commit !== undefined),
    );
  }

  bindingOf(node: SchemaNode): unknown {
    const site = this.hasUserBindings ? this.sitesOf(node).find(({ binding }) => binding !== undefined) : undefined;
    const { workspace, schema } = this;
    return (
      site?.binding ??
      catalogueBinding(node, workspace, schema) ??
      (describesMounts(schema) ? schemaMountsBinding(node) : undefined)
    );
  }

  transformOf(node: SchemaNode): Transform | undefined {
    return this.transforms ? transformOfSites(this.sitesOf(node)) : undefined;
  }

  expressionOf(node: SchemaNode): SchemaExpression {
    return this.siteOf(node).expression;
  }

  moduleExpression(name: string): SchemaExpression | undefined {
    return this.unitNamed(name)?.root.expression;
  }

  featureBinding(name: string, module: string | undefined): unknown {
    const from = this.unitNamed(module);
    const roots = (from ? [from] : this.units).map(({ root }) => root);
    // A node from a grouping is in the namespace of the module that uses the grouping, but its bindings name the
    // features of the module that defines it.
    const imports = splitName(name)[0] ? [] : this.units.map(({ root }) => root);
    for (const root of [...roots, ...imports]) {
      const feature = lookup(root, 'feature', name);
      if (feature) return feature.binding;
    }
    return undefined;
  }

  private unitNamed(name: string | undefined): ExpressionUnit | undefined {
    const module = name ? this.schema.modules.get(name) : undefined;
    return module && this.workspace.unitOf(module.statement);
  }

  private siteOf(node: SchemaNode): Site {
    if (node.parent) return this.siteOf(node.parent).childFor(node);
    if (this.grouping) return this.grouping.childFor(node);
    const { structure } = this;
    const home = structure && this.unitNamed(structure.module)?.root;
    const site = home?.attributes.find(({ statement }) => statement === structure!.statement);
    if (site) return node === structure!.container ? site : site.childFor(node);
    return this.unitNamed(node.module.name)?.root.childFor(node) ?? (this.focus?.site.unit ?? this.units[0]!).root;
  }

  /** The node's own site, then those in groupings and augments that stand for it. */
  private sitesOf(node: SchemaNode): Site[] {
    const fits = (site: Site, at: SchemaNode | undefined): boolean =>
      !site.node ||
      (site.statement === at?.statement && fits(site.parent!, at.parent)) ||
      /^(input|output|case)$/.test(site.kind);
    const templates = this.templates.get(node.statement)?.filter((site) => fits(site, node)) ?? [];
    return [...new Set([this.siteOf(node), ...templates])];
  }
}

/** Gives live data the current schema and bindings of a module set, or of one statement in it. */
export class UnitProvider implements SchemaProvider {
  readonly changes: { readonly count: number };
  private around: { readonly version: number; readonly units: readonly ExpressionUnit[] } | undefined;
  private last: { readonly schema: Schema; readonly bindings: string; readonly bound: SiteBindings } | undefined;
  /** The answer for data that turns on no features of its own, and the state of the workspace that it is for. */
  private usual: { readonly count: number; readonly held: unknown; readonly bound: BoundSchema } | undefined;

  constructor(
    private readonly workspace: Workspace<ExpressionUnit>,
    private readonly moduleSet: readonly ExpressionUnit[],
    private readonly focus?: Focus,
    private readonly structure?: string,
    private readonly memo: Memo = {},
    private readonly documentMounts?: DocumentMounts,
  ) {
    this.changes = workspace.changes;
  }

  /**
   * The provider for one document: this one, that of the structure which the options name or the document is, or one
   * with the schemas that the document brings for its inline mount points.
   */
  forDocument(document: unknown, options: DataOptions | undefined): UnitProvider {
    if (this.focus) return this;
    const { schema } = this.resolve(new Set());
    const limits = limitsFrom(options?.limits, schema.limits);
    const id = guardingStack(limits, () => structureFor(schema, document, options));
    const mounts = id === undefined ? mountsOfDocument(this.workspace, document, options ?? {}) : undefined;
    if (id === undefined && !mounts) return this;
    return new UnitProvider(this.workspace, this.moduleSet, undefined, id, this.memo, mounts);
  }

  resolve(features: ReadonlySet<string>): BoundSchema {
    if (features.size > 0) return this.resolveAfresh(features);
    const { held, changes } = this.workspace;
    // Every document asks, and working the answer out costs as much as there are modules.
    if (this.usual?.count !== changes.count || this.usual.held !== held)
      this.usual = { count: changes.count, held, bound: this.resolveAfresh(features) };
    return this.usual.bound;
  }

  private resolveAfresh(features: ReadonlySet<string>): BoundSchema {
    const { workspace, moduleSet } = this;
    if (this.around?.version !== workspace.version) {
      this.around = { version: workspace.version, units: workspace.unitsIn(moduleSet) };
    }
    const { units } = this.around;
    const usual = workspace.schemaOf(moduleSet, [...features, ...workspace.boundFeatures(units)], this.memo);
    const schema = this.documentMounts?.addTo(usual) ?? usual;
    const bindings = [
      workspace.mounts?.bindingChanges,
      workspace.heldOfKind('extension').length,
      ...units.map((unit) => unit.bindingChanges),
    ].join();
    if (this.last?.schema !== schema || this.last.bindings !== bindings) {
      this.last = { schema, bindings, bound: new SiteBindings(workspace, units, schema, this.focus, this.structure) };
    }
    return this.last.bound;
  }
}

const byModuleSet = new WeakMap<readonly ExpressionUnit[], UnitProvider>();

/** The provider for whole modules. All data of one module set shares it, and so shares what it has worked out. */
export function providerOfSet(
  workspace: Workspace<ExpressionUnit>,
  moduleSet: readonly ExpressionUnit[],
): UnitProvider {
  let provider = byModuleSet.get(moduleSet);
  if (!provider) byModuleSet.set(moduleSet, (provider = new UnitProvider(workspace, moduleSet)));
  return provider;
}

/** All the modules of a mounted registry, with its bindings. */
function boundSchemaOf(mounted: Mountable): BoundSchema {
  const workspace = mounted as Mountable & ClosedWorkspace<ExpressionUnit>;
  return providerOfSet(workspace, workspace.implemented).resolve(new Set());
}
