import type { YangError } from '../../base/error';
import { guardingStack } from '../../base/limits';
import type { FeatureTest, Identity } from '../../types/type';
import { CompiledNode } from '../draft/compiled-node';
import { routeOf, routesOf } from '../draft/routes';
import { annotationsOf } from '../extensions/annotations';
import { type Template, templatesOf, yangDataIsOneContainer } from '../extensions/structures';
import { effectiveFeatures } from '../link/features';
import type { Definition, Module } from '../link/module';
import type { Schema, Structure } from '../nodes';
import { type MissingModule, Omissions } from '../omissions';
import { inDependencyOrder } from '../order';
import { type ModuleRules, Report } from '../report';
import { audit } from './audit';
import { TreeBuilder } from './build';
import { DefaultChecker } from './defaults';
import { type Implemented, implementedFor } from './implemented';
import { LeafrefResolver } from './leafrefs';
import { expandedSizeOf, namesInPathsOf } from './reach';
import { SchemaTree, type TreeTools } from './tree';

export interface CompileOptions extends ModuleRules {
  /** The features that the user chose. */
  readonly isOn: FeatureTest;
  /**
   * The modules that need no search for faults, because they have had one or are lenient. Their nodes are compiled as
   * they are used.
   */
  readonly isTrusted?: ((module: Module) => boolean) | undefined;
  readonly missing?: readonly MissingModule[] | undefined;
  /** Makes every node state, whatever it says, as a mount can (RFC 8528 3.3). */
  readonly isState?: boolean;
}

const byName = (a: Module, b: Module): number => (a.name < b.name ? -1 : 1);

/** One run of the compiler over some modules and all that they import. */
class Compilation implements TreeTools {
  readonly builder: TreeBuilder;
  readonly omissions: Omissions;
  private readonly loaded: Module[];
  private readonly implemented: Implemented;
  /** By name: the implemented revision, or else one that is imported. */
  private readonly modules: Map<string, Module>;
  private readonly identities = new Map<string, Identity>();
  private readonly isOn: FeatureTest;
  private readonly tree: SchemaTree;
  private readonly datastores = new Map<string, CompiledNode>();
  private isAudited = false;

  /** @param grouping If given, the tree has its nodes in place of those of the modules. */
  constructor(
    asked: readonly Module[],
    { isOn, missing = [], isState }: Pick<CompileOptions, 'isOn' | 'missing' | 'isState'>,
    readonly report: Report,
    grouping?: Definition,
  ) {
    const loaded = inDependencyOrder(asked, (module) => module.imports);
    const complexTypes = loaded.flatMap((module) => module.definitionsOf('complex-type'));
    this.loaded = loaded;
    this.isOn = effectiveFeatures(loaded, asked, isOn);
    this.omissions = new Omissions(missing);
    this.implemented = grouping
      ? { modules: new Map(asked.map((one) => [one.name, one])), ordered: [], identityModules: new Set() }
      : implementedFor(asked, loaded, complexTypes, report);
    const { ordered } = this.implemented;
    this.builder = new TreeBuilder(report, this.isOn, this.omissions, {
      complexTypes,
      isRecursive: loaded.some(({ sources }) => sources.some(({ recursiveUses }) => recursiveUses.size > 0)),
      expandedSize: () => expandedSizeOf(ordered, loaded),
    });
    this.modules = new Map([...loaded, ...this.implemented.modules.values()].map((module) => [module.name, module]));
    this.collectIdentities();
    const tags = this.builder.instances?.tags;
    if (tags) this.modules.set(tags.module.name, tags.module);
    this.tree = new SchemaTree(grouping ? 'fragment' : 'datastore', this, isState);
    if (grouping) this.builder.addGrouping(this.tree.root, grouping);
    else this.builder.addModules(this.tree.root, ordered);
    // The result of deviations must not depend on the order in which their modules were named.
    const deviating = inDependencyOrder(ordered.toSorted(byName), (module) => module.imports);
    const isOrdered = new Set(ordered);
    this.tree.amend([
      ...ordered.flatMap(routesOf).filter(({ isAugment }) => isAugment),
      ...deviating
        .flatMap((module) => (isOrdered.has(module) ? routesOf(module) : []))
        .filter(({ isAugment }) => !isAugment),
    ]);
  }

  leafrefsFor({ root, purpose, isFragment }: SchemaTree): LeafrefResolver {
    const isOutside = purpose === 'structure' || purpose === 'yang-data';
    const outside = isOutside ? (named: readonly Module[]) => this.datastoreWith(named) : undefined;
    return new LeafrefResolver(root, this.loaded, this.report, isFragment, outside);
  }

  defaultsFor({ root, purpose }: SchemaTree): DefaultChecker {
    const instances = purpose === 'datastore' ? root : purpose === 'unused' ? this.tree.root : CompiledNode.root();
    return new DefaultChecker(instances, this.identities, this.modules, this.report);
  }

  /** Finds every fault that the modules which are not trusted have, or cause in others. */
  audit(isTrusted: (module: Module) => boolean = () => false): void {
    const { tree, report } = this;
    const { ordered } = this.implemented;
    const suspects = ordered.filter((module) => !isTrusted(module));
    if (this.isAudited || (suspects.length === 0 && ordered.length > 0)) return;
    for (const module of this.loaded) module.openAll();
    this.isAudited = suspects.length === ordered.length;
    const deviated = [...audit(tree, report, this.isAudited ? undefined : (module) => !isTrusted(module))];
    // A leafref anywhere may lead to a node that was deviated, but only if its path has the name of that node.
    const isNamed = (name: string): boolean => this.loaded.some((module) => namesInPathsOf(module).has(name));
    if (deviated.some(isNamed)) audit(tree, report);
    const defaults = this.defaultsFor(tree);
    for (const module of suspects) this.checkUnused(module, defaults);
  }

  finish(withStructures: boolean): Schema {
    const { report, tree, loaded } = this;
    const { modules: implemented, identityModules } = this.implemented;
    const { children } = tree.root;
    // RFC 7950 9.10.2: a value is an identity of an implemented module. A default counts as implementing its own.
    const mayBeValue = (module: string): boolean =>
      !report.strict || tree.isFragment || implemented.has(module) || identityModules.has(module);
    const structures = new Map<string, Structure>();
    const warningsSoFar = (): YangError[] => [
      ...new Set([...loaded.flatMap((module) => module.warnings), ...report.warnings]),
    ];
    const schema: Schema = {
      strict: report.strict,
      limits: report.limits,
      modules: this.modules,
      implemented: new Set(implemented.keys()),
      children,
      identities: this.identitiesOf(mayBeValue),
      annotations: annotationsOf(implemented.values(), this.isOn),
      structures,
      isOn: this.isOn,
      omissions: this.omissions,
      warningsSoFar,
      warnings: () => {
        guardingStack(report.limits, () => this.audit());
        return warningsSoFar();
      },
    };
    for (const template of withStructures ? templatesOf(implemented, report) : []) {
      structures.set(template.id, this.structureOf(template, schema, mayBeValue));
    }
    return schema;
  }

  private collectIdentities(): void {
    const { identities, modules } = this;
    for (const module of this.loaded) {
      for (const { identity } of module.definitionsOf('identity')) {
        if (identity && (!identities.has(identity.id) || modules.get(module.name) === module)) {
          identities.set(identity.id, identity);
        }
      }
    }
  }

  /** The identities of the modules that pass a test, and those that stand for complex types. */
  private identitiesOf(test: (module: string) => boolean): Map<string, Identity> {
    const identities = new Map<string, Identity>();
    this.identities.forEach((identity, id) => {
      if (test(identity.module)) identities.set(id, identity);
    });
    for (const tag of this.builder.instances?.tags.identities ?? []) {
      const namesake = identities.get(tag.id);
      identities.set(
        tag.id,
        namesake ? { ...namesake, ancestors: new Set([...namesake.ancestors, ...tag.ancestors]) } : tag,
      );
    }
    return identities;
  }

  private structureOf(template: Template, datastore: Schema, mayBeValue: (module: string) => boolean): Structure {
    const { report } = this;
    const { statement, source, isYangData, augments } = template;
    const tree = new SchemaTree(isYangData ? 'yang-data' : 'structure', this);
    this.builder.addTemplate(tree.root, template);
    tree.amend(augments.map(routeOf));
    audit(tree, report);
    if (isYangData) yangDataIsOneContainer(tree.root, template, report);
    const { children } = tree.root;
    // RFC 8040 8: a yang-data has the identities of its module and of those that it imports.
    const near = new Set([source.module, ...source.module.imports].map(({ name }) => name));
    const schema: Schema = {
      ...datastore,
      children,
      identities: this.identitiesOf((name) => near.has(name) || ((!isYangData || !report.strict) && mayBeValue(name))),
      structures: new Map(),
      datastore,
      isOn: isYangData ? () => true : this.isOn,
    };
    return { statement, module: source.module.name, container: isYangData ? undefined : children[0], schema };
  }

  /** A tree with the nodes of these modules. A structure that points into a module does not implement it. */
  private datastoreWith(modules: readonly Module[]): CompiledNode {
    if (modules.every(({ name }) => this.implemented.modules.has(name))) return this.tree.root;
    const distinct = [...new Set(modules)];
    const key = distinct.map(({ name }) => name).join();
    if (!this.datastores.has(key)) {
      const report = new Report({ strict: false, limits: this.report.limits }, Infinity);
      this.datastores.set(key, new Compilation(distinct, { isOn: this.isOn }, report).tree.root);
    }
    return this.datastores.get(key)!;
  }

  /** Checks typedefs, complex types and unused groupings against the rules that do not depend on the place of use. */
  private checkUnused(module: Module, defaults: DefaultChecker): void {
    // A grouping comes before those that it uses, so that checking it covers them too.
    for (const definition of module.ordered.toReversed()) {
      if (definition.statement.keyword === 'typedef') defaults.checkTypedef(definition);
      const isComplex = definition.kind === 'complex-type';
      if (!isComplex && (definition.kind !== 'grouping' || this.builder.used.has(definition))) continue;
      const tree = new SchemaTree('unused', this);
      if (isComplex) this.builder.instances!.addType(tree.root, definition);
      else this.builder.addGrouping(tree.root, definition);
      tree.amend([]);
      audit(tree, this.report);
    }
  }
}

function run(modules: readonly Module[], options: CompileOptions, grouping?: Definition): Schema {
  const report = new Report(options);
  const compilation = new Compilation(modules, options, report, grouping);
  compilation.audit(options.isTrusted);
  const schema = compilation.finish(!grouping);
  report.throwIfFailed();
  report.isClosed = true;
  return schema;
}

/** The schema in which `modules` are implemented. Throws a `YangError` that lists every fault. */
export function compileSchema(modules: readonly Module[], options: CompileOptions): Schema {
  return run(modules, options);
}

/** A schema whose top nodes are those of a grouping, as `module.lookup('grouping', name, from)` gives it. */
export function compileGrouping(grouping: Definition, options: CompileOptions): Schema {
  return run([grouping.source.module], options, grouping);
}

/** Adds the faults in the tree of a module that failed to link, so that one run reports them all. */
export function findTreeFaults(module: Module, report: Report): void {
  const compilation = new Compilation([module], { isOn: () => true }, report);
  compilation.audit();
  compilation.finish(true);
}
