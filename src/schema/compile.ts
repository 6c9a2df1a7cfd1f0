import { quote } from '../base/wording';
import { childOf } from '../syntax/statement';
import type { FeatureTest, Identity } from '../types/type';
import { applyDeviations } from './amend';
import { annotationsOf } from './annotations';
import { TreeBuilder } from './build';
import { DefaultChecker } from './defaults';
import { effectiveFeatures } from './features';
import { LeafrefResolver } from './leafrefs';
import type { Definition, Module } from './module';
import { CompiledNode } from './node';
import type { Schema } from './nodes';
import { inDependencyOrder } from './order';
import { Report } from './report';
import { TreeRules } from './rules';
import { checkWhenCycles } from './when-cycles';

export interface CompileOptions {
  readonly strict: boolean;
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

  constructor(
    modules: readonly Module[],
    chosen: FeatureTest,
    private readonly report: Report,
  ) {
    this.loaded = inDependencyOrder(modules, (module) => module.imports);
    this.isOn = effectiveFeatures(this.loaded, modules, chosen);
    this.root = CompiledNode.root();
    this.builder = new TreeBuilder(report, this.isOn);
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

  /** Makes the nodes of a grouping the top nodes. */
  instantiate(grouping: Definition): void {
    this.builder.addGrouping(this.root, grouping);
    this.implemented.set(grouping.source.module.name, grouping.source.module);
  }

  finish(isFragment: boolean): Schema {
    const { report, root, implemented, identities } = this;
    const modules = new Map([...this.loaded, ...implemented.values()].map((module) => [module.name, module]));
    for (const module of new Set([...this.loaded, ...implemented.values()])) {
      for (const { identity } of module.ordered) {
        if (identity && (!identities.has(identity.id) || modules.get(module.name) === module)) {
          identities.set(identity.id, identity);
        }
      }
    }
    if (!isFragment) applyDeviations(root, [...implemented.values()], report);
    const defaults = new DefaultChecker(isFragment ? CompiledNode.root() : root, identities, modules, report);
    const rules = new TreeRules(report, isFragment);
    rules.check(root);
    this.leafrefs.resolve(rules.leaves, isFragment);
    for (const leaf of rules.leaves) defaults.settle(leaf, !isFragment);
    checkWhenCycles(root, rules.conditional, report);
    for (const module of isFragment ? [] : implemented.values()) this.checkUnused(module, defaults);
    for (const node of root.children) node.parent = undefined;
    // RFC 7950 9.10.2: a value is an identity of an implemented module. A default counts as implementing its own.
    const mayBeValue = (module: string): boolean =>
      !report.strict || isFragment || implemented.has(module) || defaults.identityModules.has(module);
    return {
      strict: report.strict,
      modules,
      implemented: new Set(implemented.keys()),
      children: root.children,
      identities: new Map([...identities].filter(([, { module }]) => mayBeValue(module))),
      annotations: annotationsOf(implemented.values(), this.isOn),
      isOn: this.isOn,
      warnings: [...this.loaded.flatMap((module) => module.warnings), ...report.warnings],
    };
  }

  /** Holds typedefs, and groupings that nothing used, to the rules that do not depend on the place of use. */
  private checkUnused(module: Module, defaults: DefaultChecker): void {
    // Users come first, so that checking one grouping covers those inside it.
    for (const definition of module.ordered.toReversed()) {
      if (definition.statement.keyword === 'typedef') defaults.checkTypedef(definition);
      if (definition.statement.keyword !== 'grouping' || this.builder.used.has(definition)) continue;
      const root = CompiledNode.root();
      const rules = new TreeRules(this.report, true);
      this.builder.addGrouping(root, definition);
      rules.check(root);
      for (const leaf of rules.leaves) defaults.settle(leaf, false);
    }
  }

  private *modulesChangedBy(module: Module): Iterable<Module | undefined> {
    for (const source of module.sources) {
      for (const { keyword, argument, children } of source.statement.children) {
        if (keyword !== 'augment' && keyword !== 'deviation') continue;
        for (const prefix of argument?.match(/[^/:\s]+(?=:)/g) ?? []) yield source.moduleOf(prefix);
        for (const deviate of keyword === 'deviation' ? children : []) {
          const type = source.types.get(childOf(deviate, 'type')!);
          if (type) yield* this.leafrefs.modulesNamedBy(type);
        }
      }
    }
  }
}

/** The schema in which `modules` are implemented. Throws a `YangError` that lists every fault. */
export function compileSchema(modules: readonly Module[], { strict, isOn }: CompileOptions): Schema {
  const report = new Report(strict);
  const compilation = new Compilation(modules, isOn, report);
  compilation.implement(modules);
  const schema = compilation.finish(false);
  report.throwIfFailed();
  return schema;
}

/** A schema whose top nodes are those of a grouping, as `module.lookup('grouping', name, from)` gives it. */
export function compileGrouping(grouping: Definition, { strict, isOn }: CompileOptions): Schema {
  const report = new Report(strict);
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
