import { toRaise } from '../../base/limits';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import { childOf, childrenOf, makeStatement, type Statement } from '../../syntax/statement';
import type { FeatureTest, Type } from '../../types/type';
import { applyRefine } from '../draft/amend';
import { CompiledNode, NONE } from '../draft/compiled-node';
import { type LaterAugment, Recursion } from '../draft/recursion';
import { findTarget, stepsOf } from '../draft/targets';
import { Instances } from '../extensions/instances';
import type { Template } from '../extensions/structures';
import { describeNode, isLeafLike, isOperation } from '../kinds';
import type { Definition, Module, Source, Written } from '../link/module';
import type { NodeKind, When } from '../nodes';
import type { Report } from '../report';

const AUGMENTABLE = new Set(['container', 'list', 'choice', 'case', 'input', 'output', 'notification']);

/** An augment's target can only have been brought by an augment with a shorter path, so this order always works. */
function shallowFirst(augments: readonly Written[]): Written[] {
  return augments
    .map((augment) => ({ augment, depth: stepsOf(augment.statement.argument!).length }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ augment }) => augment);
}

function writtenIn(statement: Statement, keyword: string, source: Source): Written[] {
  return childrenOf(statement, keyword).flatMap((child) =>
    source.refused.has(child) ? [] : { statement: child, source },
  );
}

/** Turns statements into a tree of nodes, expanding `uses` and `augment`. */
export class TreeBuilder {
  /** The groupings that have been expanded. */
  readonly used = new Set<Definition>();
  private readonly referringTypes = new Set<Type>();
  /** Absent unless some module defines a complex type. */
  readonly instances: Instances | undefined;
  readonly recursion: Recursion;
  expansions = 0;
  private building: CompiledNode | undefined = undefined;
  private ignoresFeatures = false;
  private depth = 0;

  constructor(
    private readonly report: Report,
    readonly isOn: FeatureTest,
    complexTypes: readonly Definition[],
  ) {
    this.instances = complexTypes.length > 0 ? new Instances(complexTypes, this, report) : undefined;
    this.recursion = new Recursion(report);
  }

  /** Adds the top nodes of modules, then their augments. The targets of those must be among them or already there. */
  addModules(root: CompiledNode, modules: readonly Module[]): void {
    const sources = modules.flatMap((module) => module.sources);
    for (const source of sources) this.addChildren(root, source.statement, source, source.module);
    for (const augment of shallowFirst(sources.flatMap((source) => writtenIn(source.statement, 'augment', source)))) {
      this.augment(augment, root.children, augment.source.module);
    }
    this.instances?.unfold();
  }

  addGrouping(root: CompiledNode, grouping: Definition): void {
    this.used.add(grouping);
    if (!grouping.circular) this.addChildren(root, grouping.statement, grouping.source, grouping.source.module);
    this.instances?.unfold();
  }

  /** A `structure` is the one top container of its documents, while a `yang-data` holds their top node. */
  addTemplate(root: CompiledNode, { statement, source, isYangData, augments }: Template): void {
    // RFC 8040 8: "if-feature" is ignored in a yang-data.
    this.ignoresFeatures = isYangData;
    if (isYangData) this.addChildren(root, statement, source, source.module);
    else
      this.addNode(
        root,
        makeStatement('container', statement.argument, statement.children, statement),
        source,
        source.module,
      );
    for (const augment of shallowFirst(augments)) this.augment(augment, root.children, augment.source.module);
    this.instances?.unfold();
    this.ignoresFeatures = false;
  }

  /** Gives the copy of a folded node its children. */
  addUnfolded(node: CompiledNode, augments: readonly LaterAugment[]): void {
    this.addOwnChildren(node);
    for (const { augment, namespace } of augments) this.bring(node, augment, augment, namespace);
    this.instances?.unfold();
  }

  /** Applies the `augment` statements of a `uses` or an instance to the nodes that it brought. */
  addAugments(
    { statement, source }: Written,
    nodes: readonly CompiledNode[],
    namespace: Module,
    ofInstance = false,
  ): void {
    for (const augment of shallowFirst(writtenIn(statement, 'augment', source)))
      this.augment(augment, nodes, namespace, ofInstance);
  }

  /** The types that may hold leafrefs, among those of the leaves added since the last call. */
  takeReferringTypes(): Type[] {
    const types = [...this.referringTypes];
    this.referringTypes.clear();
    return types;
  }

  addChildren(parent: CompiledNode, body: Statement, source: Source, namespace: Module): void {
    const deepest = 2 * this.report.limits.statementDepth;
    if (++this.depth > deepest || parent.depth > deepest) {
      this.report.error(
        body,
        'too-deep',
        `Nodes and groupings nest more than ${deepest} deep. ${toRaise('statementDepth')}`,
      );
    } else {
      const { children } = body;
      for (let i = 0; i < children.length; i++) {
        const child = children[i]!;
        const isUses = child.keyword === 'uses';
        const isNode = NODE_KEYWORDS.has(child.keyword) || (this.instances && isInstance(child, source));
        if (!(isUses || isNode) || source.refused.has(child)) continue;
        if (++this.expansions > this.report.limits.schemaNodes) {
          this.report.error(
            child,
            'too-big',
            `The schema expands to more than ${this.report.limits.schemaNodes} nodes. ${toRaise('schemaNodes')}`,
          );
          this.report.throwIfFailed();
        }
        if (!isUses) this.addNode(parent, child, source, namespace);
        else if (source.recursiveUses.has(child)) this.expandRecursive(parent, child, source, namespace);
        else this.expand(parent, child, source, namespace);
      }
    }
    this.depth--;
  }

  private addNode(parent: CompiledNode, statement: Statement, source: Source, namespace: Module): void {
    const kind = statement.keyword as NodeKind;
    if (parent.kind === 'choice' && kind !== 'case') {
      this.addNode(parent, makeStatement('case', statement.argument, [statement], statement), source, namespace);
      return;
    }
    const instances = NODE_KEYWORDS.has(kind) ? undefined : this.instances;
    const node =
      instances?.nodeFor(parent, { statement, source }, namespace) ??
      new CompiledNode(kind, statement, source, namespace, parent);
    parent.add(node);
    this.gate(node, statement, source);
    const when = whenOf(statement, source, kind === 'choice' || kind === 'case' ? 'parent' : 'self');
    if (when) node.whens = [when];
    if (instances) instances.add(node, { statement, source });
    else if (isLeafLike(node)) {
      const type = source.types.get(childOf(statement, 'type')!);
      if (type?.base === 'leafref' || type?.base === 'union') this.referringTypes.add(type);
    } else if (isOperation(node)) {
      for (const keyword of ['input', 'output']) {
        this.addNode(
          node,
          childOf(statement, keyword) ?? makeStatement(keyword, undefined, NONE, statement),
          source,
          namespace,
        );
      }
    } else this.addOwnChildren(node);
  }

  private addOwnChildren(node: CompiledNode): void {
    const outer = this.building;
    this.building = node;
    this.addChildren(node, node.statement, node.source, node.module);
    this.building = outer;
    if (node.hollow) node.children = NONE;
  }

  private gate(node: CompiledNode, statement: Statement, source: Source): void {
    const gate = source.gates.get(statement);
    if (!gate || this.ignoresFeatures) return;
    node.gated = true;
    node.enabled &&= gate(this.isOn);
  }

  /** Adds the nodes of `body` under the conditions of the `uses` or `augment` that brings them. */
  private bring(parent: CompiledNode, by: Written, body: Written, namespace: Module): void {
    const start = parent.children.length;
    this.addChildren(parent, body.statement, body.source, namespace);
    const nodes = parent.children;
    const when = whenOf(by.statement, by.source, 'parent');
    const alone = [by.statement];
    for (let i = start; i < nodes.length; i++) {
      const node = nodes[i]!;
      node.broughtBy = node.broughtBy === NONE ? alone : node.broughtBy.concat(alone);
      if (when) node.whens = [when, ...node.whens];
      this.gate(node, by.statement, by.source);
    }
  }

  private expandRecursive(parent: CompiledNode, statement: Statement, source: Source, namespace: Module): void {
    this.recursion.meet(statement, parent, this.building, () => this.expand(parent, statement, source, namespace));
  }

  /** RFC 7950 7.13. Inner groupings are refined first, so the outermost `refine` has the last word. */
  private expand(parent: CompiledNode, statement: Statement, source: Source, namespace: Module): void {
    const grouping = source.targets.get(statement);
    if (!grouping || grouping.circular) return;
    this.used.add(grouping);
    const start = parent.children.length;
    this.bring(parent, { statement, source }, grouping, namespace);
    if (!childOf(statement, 'augment') && !childOf(statement, 'refine')) return;
    const nodes = parent.children.slice(start);
    this.addAugments({ statement, source }, nodes, namespace);
    for (const refine of writtenIn(statement, 'refine', source)) {
      const target = findTarget(refine.statement.argument!, refine, nodes, namespace, this.report);
      if (!target) continue;
      applyRefine(target, refine, this.report);
      this.gate(target, refine.statement, source);
    }
  }

  /** RFC 7950 7.17. What is added to an instance of a complex type is never mandatory (RFC 6095 2.13.2). */
  private augment(augment: Written, candidates: readonly CompiledNode[], namespace: Module, ofInstance = false): void {
    const { statement, source } = augment;
    const target = findTarget(statement.argument!, augment, candidates, namespace, this.report);
    if (!target) return;
    if (!AUGMENTABLE.has(target.kind)) {
      const message = `The ${describeNode(target)} cannot be augmented. Expected one of: ${[...AUGMENTABLE].join(', ')}.`;
      this.report.error(statement, 'invalid-augment', message);
      return;
    }
    if (this.recursion.folded.get(target)?.push({ augment, namespace })) return;
    const uses = target.kind === 'choice' && childOf(statement, 'uses');
    if (uses) this.report.warning(uses, 'invalid-augment', 'A choice takes only cases, so put the "uses" in a "case".');
    const isConditional = source.version === '1.1' && childOf(statement, 'when') !== undefined;
    const start = target.children.length;
    this.bring(target, augment, augment, namespace);
    for (const node of target.children.slice(start)) {
      if (ofInstance || (target.module.name !== namespace.name && !isConditional)) node.foreignAugment = augment;
    }
  }
}

function isInstance(statement: Statement, source: Source): boolean {
  const meaning = source.meanings.get(statement);
  return meaning === 'instance' || meaning === 'instance-list';
}

function whenOf(holder: Statement, source: Source, context: When['context']): When | undefined {
  const statement = childOf(holder, 'when');
  const xpath = statement && source.xpaths.get(statement);
  return xpath && { xpath, context, statement };
}
