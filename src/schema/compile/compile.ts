import type { Limits } from '../../base/limits';
import { quote } from '../../base/wording';
import { childOf, childrenOf } from '../../syntax/statement';
import type { FeatureTest, Identity } from '../../types/type';
import { applyDeviations } from '../draft/amend';
import { CompiledNode } from '../draft/compiled-node';
import { modulesTargetedBy } from '../draft/targets';
import { annotationsOf } from '../extensions/annotations';
import { type Template, templatesOf, yangDataIsOneContainer } from '../extensions/structures';
import { effectiveFeatures } from '../link/features';
import type { Definition, Module } from '../link/module';
import type { Schema, Structure } from '../nodes';
import { inDependencyOrder } from '../order';
import { Report } from '../report';
import { TreeBuilder } from './build';
import { DefaultChecker } from './defaults';
import { LeafrefResolver } from './leafrefs';
import { TreeRules } from './rules';
import { Unfolder } from './unfold';
import { checkWhenCycles } from './when-cycles';

export interface CompileOptions {
  readonly strict: boolean;
  readonly limits: Limits;
  /** The features that the user chose. */
  readonly isOn: FeatureTest;
}

/** One run of the compiler over some modules and all that they import. */
class Compilation {
  private readonly loaded: Module[];
  private readonly implemented = new Map<string, Module>();
  private readonly identities = new Map<string, Identity>();
  private readonly isOn: FeatureTest;
  private readonly root: CompiledNode;
  private readonly builder: TreeBuilder;
  private readonly leafrefs: LeafrefResolver;
  private readonly datastores = new Map<string, CompiledNode>();

  constructor(
    modules: readonly Module[],
    chosen: FeatureTest,
    private readonly report: Report,
  ) {
    this.loaded = inDependencyOrder(modules, (module) => module.imports);
    this.isOn = effectiveFeatures(this.loaded, modules, chosen);
    this.root = CompiledNode.root();
    this.builder = this.newBuilder(report);
    this.leafrefs = new LeafrefResolver(this.root, this.loaded, report);
  }

  /** Builds the trees of `modules`, and of those that they augment, deviate or point into (RFC 7950 5.6.5). */
  implement(modules: readonly Module[]): void {
    for (const module of modules) {
      const other = this.implemented.get(module.name);
      if (module.name && other && other !== module) {
        const message = `Only one revision of ${quote(module.name)} can be implemented, and ${other.revision ?? 'another'} is.`;
        this.report.error(module.statement, 'duplicate-module', message);
      } else this.implemented.set(module.name, module);
    }
    const wave = new Set(modules.filter((module) => !module.name || this.implemented.get(module.name) === module));
    const need = (module: Module | undefined): void => {
      if (!module || this.implemented.has(module.name)) return;
      this.implemented.set(module.name, module);
      wave.add(module);
    };
    do {
      for (const module of wave) for (const other of this.modulesChangedBy(module)) need(other);
      this.builder.addModules(this.root, [...wave]);
      wave.clear();
      for (const type of this.builder.takeReferringTypes()) this.leafrefs.modulesNamedBy(type).forEach(need);
    } while (wave.size > 0);
  }

  /** Builds a tree whose top nodes are those of a grouping. */
  instantiate(grouping: Definition): void {
    this.builder.addGrouping(this.root, grouping);
    this.implemented.set(grouping.source.module.name, grouping.source.module);
  }

  finish(isFragment: boolean, withStructures = !isFragment): Schema {
    const { report, root, implemented, identities } = this;
    const modules = new Map([...this.loaded, ...implemented.values()].map((module) => [module.name, module]));
    for (const module of new Set([...this.loaded, ...implemented.values()])) {
      for (let i = 0; i < module.ordered.length; i++) {
        const { identity } = module.ordered[i]!;
        if (identity && (!identities.has(identity.id) || modules.get(module.name) === module)) {
          identities.set(identity.id, identity);
        }
      }
    }
    const tags = this.builder.instances?.tags;
    if (tags) modules.set(tags.module.name, tags.module);
    if (!isFragment) applyDeviations(root, [...implemented.values()], report);
    const defaults = new DefaultChecker(isFragment ? CompiledNode.root() : root, identities, modules, report);
    this.prepareUnfolding(root, modules, isFragment);
    this.complete(root, new TreeRules(report, isFragment), this.leafrefs, defaults, isFragment);
    const templates = withStructures ? templatesOf(implemented, report) : [];
    const roots = templates.map((template) => this.buildTemplate(template, modules));
    for (const module of isFragment ? [] : implemented.values()) this.checkUnused(module, defaults);
    for (const node of [root, ...roots].flatMap(({ children }) => children)) node.parent = undefined;
    // RFC 7950 9.10.2: a value is an identity of an implemented module. A default counts as implementing its own.
    const mayBeValue = (module: string): boolean =>
      !report.strict || isFragment || implemented.has(module) || defaults.identityModules.has(module);
    const structures = new Map<string, Structure>();
    const schema: Schema = {
      strict: report.strict,
      limits: report.limits,
      modules,
      implemented: new Set(implemented.keys()),
      children: root.children,
      identities: this.identitiesOf(mayBeValue),
      annotations: annotationsOf(implemented.values(), this.isOn),
      structures,
      isOn: this.isOn,
      warnings: [...this.loaded.flatMap((module) => module.warnings), ...report.warnings],
    };
    templates.forEach(({ id, statement, source: { module }, isYangData }, index) => {
      const { children } = roots[index]!;
      // RFC 8040 8: a yang-data has the identities of its module and of those that it imports.
      const near = new Set([module, ...module.imports].map(({ name }) => name));
      const own: Schema = {
        ...schema,
        children,
        identities: this.identitiesOf(
          (name) => near.has(name) || ((!isYangData || !report.strict) && mayBeValue(name)),
        ),
        structures: new Map(),
        datastore: schema,
        isOn: isYangData ? () => true : this.isOn,
      };
      structures.set(id, {
        statement,
        module: module.name,
        container: isYangData ? undefined : children[0],
        schema: own,
      });
    });
    return schema;
  }

  private newBuilder(report: Report): TreeBuilder {
    const complexTypes = this.loaded.flatMap((module) => module.definitionsOf('complex-type'));
    return new TreeBuilder(report, this.isOn, complexTypes);
  }

  /** Lets the nodes that were left folded in a tree compile their content when it is asked for. */
  private prepareUnfolding(root: CompiledNode, modules: ReadonlyMap<string, Module>, isFragment: boolean): void {
    if (this.builder.recursion.folded.size === 0) return;
    const isStructure = root !== this.root;
    const outside = isStructure ? (named: readonly Module[]) => this.datastoreWith(named) : undefined;
    new Unfolder(root, this.report.limits, {
      newBuilder: (report) => this.newBuilder(report),
      newRules: (report) => new TreeRules(report, isFragment, isStructure),
      settle: (leaves, report) => {
        new LeafrefResolver(root, this.loaded, report, outside).resolve(leaves, isFragment);
        const defaults = new DefaultChecker(CompiledNode.root(), this.identities, modules, report);
        for (const leaf of leaves) defaults.settle(leaf, !isFragment);
      },
    }).takeFrom(this.builder);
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

  /** Checks the rules, leafrefs, defaults and conditions, all of which need the whole tree. */
  private complete(
    root: CompiledNode,
    rules: TreeRules,
    leafrefs: LeafrefResolver,
    defaults: DefaultChecker,
    isFragment: boolean,
  ): void {
    rules.check(root);
    leafrefs.resolve(rules.leaves, isFragment);
    for (let i = 0; i < rules.leaves.length; i++) {
      const leaf = rules.leaves[i]!;
      defaults.settle(leaf, !isFragment);
      if (leaf.type!.base === 'instance-identifier') this.builder.instances?.restrictIdentifier(leaf);
    }
    checkWhenCycles(root, rules.conditional, this.report);
  }

  private buildTemplate(template: Template, modules: ReadonlyMap<string, Module>): CompiledNode {
    const { report } = this;
    const root = CompiledNode.root();
    this.builder.addTemplate(root, template);
    if (template.isYangData) yangDataIsOneContainer(root, template, report);
    const leafrefs = new LeafrefResolver(root, this.loaded, report, (named) => this.datastoreWith(named));
    const defaults = new DefaultChecker(CompiledNode.root(), this.identities, modules, report);
    this.prepareUnfolding(root, modules, false);
    this.complete(root, new TreeRules(report, false, true), leafrefs, defaults, false);
    return root;
  }

  /** A tree with the nodes of these modules. A structure that points into a module does not implement it. */
  private datastoreWith(modules: readonly Module[]): CompiledNode {
    if (modules.every(({ name }) => this.implemented.has(name))) return this.root;
    const distinct = [...new Set(modules)];
    const key = distinct.map(({ name }) => name).join();
    if (!this.datastores.has(key)) {
      const other = new Compilation(distinct, this.isOn, new Report(false, this.report.limits, Infinity));
      other.implement(distinct);
      other.finish(false, false);
      this.datastores.set(key, other.root);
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
      const root = CompiledNode.root();
      const rules = new TreeRules(this.report, true);
      if (isComplex) this.builder.instances!.addType(root, definition);
      else this.builder.addGrouping(root, definition);
      rules.check(root);
      for (const leaf of rules.leaves) defaults.settle(leaf, false);
    }
  }

  private *modulesChangedBy(module: Module): Iterable<Module | undefined> {
    yield* modulesTargetedBy(module);
    for (const source of module.sources) {
      for (const deviate of childrenOf(source.statement, 'deviation').flatMap(({ children }) => children)) {
        const type = source.types.get(childOf(deviate, 'type')!);
        if (type) yield* this.leafrefs.modulesNamedBy(type);
      }
    }
  }
}

/** The schema in which `modules` are implemented. Throws a `YangError` that lists every fault. */
export function compileSchema(modules: readonly Module[], { strict, limits, isOn }: CompileOptions): Schema {
  const report = new Report(strict, limits);
  const compilation = new Compilation(modules, isOn, report);
  compilation.implement(modules);
  const schema = compilation.finish(false);
  report.throwIfFailed();
  return schema;
}

/** A schema whose top nodes are those of a grouping, as `module.lookup('grouping', name, from)` gives it. */
export function compileGrouping(grouping: Definition, { strict, limits, isOn }: CompileOptions): Schema {
  const report = new Report(strict, limits);
  const compilation = new Compilation([grouping.source.module], isOn, report);
  compilation.instantiate(grouping);
  const schema = compilation.finish(true);
  report.throwIfFailed();
  return schema;
}

/** Adds the faults in the tree of a module that failed to link, so that one run reports them all. */
export function findTreeFaults(module: Module, report: Report): void {
  const compilation = new Compilation([module], () => true, report);
  compilation.implement([module]);
  compilation.finish(false);
}
