import { toRaise } from '../../base/limits';
import { quote } from '../../base/wording';
import { NODE_KEYWORDS } from '../../syntax/grammar';
import { childOf, childrenOf, makeStatement, type Statement } from '../../syntax/statement';
import type { FeatureTest } from '../../types/type';
import { applyRefine } from '../draft/amend';
import { CompiledNode, NONE, Stage, type Within } from '../draft/compiled-node';
import { type LaterAugment, Recursion } from '../draft/recursion';
import { findTarget, stepsOf } from '../draft/targets';
import { Instances } from '../extensions/instances';
import type { Template } from '../extensions/structures';
import { describeNode, isChoiceOrCase, isOperation } from '../kinds';
import type { Definition, Module, Source, Written } from '../link/module';
import type { NodeKind, When } from '../nodes';
import type { Omissions } from '../omissions';
import type { Report } from '../report';

const AUGMENTABLE = new Set(['container', 'list', 'choice', 'case', 'input', 'output', 'notification']);

/** Past this many nodes it pays to work out the size of the whole, so that a huge schema is refused before it is built. */
const SIZED_AT = 100_000;

/** What the builder must know beforehand of all the modules. */
export interface Outlook {
  readonly complexTypes: readonly Definition[];
  /** Whether a grouping uses itself. */
  readonly isRecursive: boolean;
  expandedSize(): number;
}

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

/** Turns statements into nodes, expanding `uses` and `augment`. A node gets its own children when they are asked for. */
export class TreeBuilder {
  /** The groupings that have been expanded. */
  readonly used = new Set<Definition>();
  /** Absent unless some module defines a complex type. */
  readonly instances: Instances | undefined;
  readonly recursion: Recursion;
  /** Complex types and recursive groupings decide about a node by what is below it, so all is built at once. */
  readonly isEager: boolean;
  expansions = 0;
  private building: CompiledNode | undefined = undefined;
  private within: Within | undefined = undefined;
  private depth = 0;

  constructor(
    private readonly report: Report,
    readonly isOn: FeatureTest,
    private readonly omissions: Omissions,
    private readonly outlook: Outlook,
  ) {
    const { complexTypes, isRecursive } = outlook;
    this.isEager = isRecursive || complexTypes.length > 0;
    this.instances = complexTypes.length > 0 ? new Instances(complexTypes, this, report) : undefined;
    this.recursion = new Recursion(report);
  }

  addModules(root: CompiledNode, modules: readonly Module[]): void {
    for (const module of modules) {
      for (const source of module.sources) this.addChildren(root, source.statement, source, module);
      if (module.lostSubmodule) this.omissions.addFault(undefined, module.name, undefined, module.lostSubmodule);
    }
  }

  addGrouping(root: CompiledNode, grouping: Definition): void {
    this.used.add(grouping);
    if (this.mayExpand(grouping)) this.addChildren(root, grouping.statement, grouping.source, grouping.source.module);
  }

  /** A `structure` is the one top container of its documents, while a `yang-data` holds their top node. */
  addTemplate(root: CompiledNode, { statement, source, isYangData }: Template): void {
    const { argument, children } = statement;
    if (isYangData) this.addChildren(root, statement, source, source.module);
    else this.addNode(root, makeStatement('container', argument, children, statement), source, source.module);
  }

  /** A copy of a folded node, with its children. */
  unfold(folded: CompiledNode, augments: readonly LaterAugment[]): CompiledNode {
    const node = folded.unfoldedCopy();
    try {
      this.addOwnChildren(node);
      for (const { augment, namespace } of augments) this.bring(node, augment, augment, namespace);
      this.instances?.unfold();
      return node;
    } finally {
      this.recursion.reset();
    }
  }

  /** Applies the `augment` statements of a `uses` or an instance to the nodes that it brought. */
  addAugments(
    { statement, source }: Written,
    nodes: readonly CompiledNode[],
    namespace: Module,
    ofInstance = false,
  ): void {
    for (const augment of shallowFirst(writtenIn(statement, 'augment', source))) {
      const target = findTarget(augment.statement.argument!, augment, nodes, namespace, this.report);
      if (target) this.augment(target, augment, namespace, ofInstance);
    }
  }

  addChildren(parent: CompiledNode, body: Statement, source: Source, namespace: Module): void {
    const deepest = 2 * this.report.limits.statementDepth;
    if (this.depth >= deepest || parent.depth > deepest) {
      const message = `Nodes and groupings nest more than ${deepest} deep. ${toRaise('statementDepth')}`;
      this.report.error(body, 'too-deep', message);
      return;
    }
    this.depth++;
    try {
      const { children } = body;
      for (let i = 0; i < children.length; i++) {
        const child = children[i]!;
        const isUses = child.keyword === 'uses';
        const isNode = NODE_KEYWORDS.has(child.keyword) || (this.instances && isInstance(child, source));
        if (!(isUses || isNode)) continue;
        this.count(child);
        source.open(child);
        if (source.refused.size > 0 && source.refused.has(child)) this.noteGap(parent, child, source, namespace);
        else if (!isUses) this.addNode(parent, child, source, namespace);
        else if (source.recursiveUses.has(child)) this.expandRecursive(parent, child, source, namespace);
        else this.expand(parent, child, source, namespace);
      }
    } finally {
      this.depth--;
    }
  }

  addOwnChildren(node: CompiledNode): void {
    const { building, within } = this;
    this.building = node;
    this.within = node.within;
    node.stage = Stage.Built;
    this.addChildren(node, node.statement, node.source, node.module);
    this.building = building;
    this.within = within;
    if (node.hollow) node.members = NONE;
  }

  private count(at: Statement): void {
    const most = this.report.limits.schemaNodes;
    if (++this.expansions <= most && (this.expansions !== SIZED_AT || this.outlook.expandedSize() <= most)) return;
    this.report.stop(at, 'too-big', `The schema expands to more than ${most} nodes. ${toRaise('schemaNodes')}`);
  }

  /** Notes that a statement which would have brought nodes was left out. */
  private noteGap(parent: CompiledNode | undefined, statement: Statement, source: Source, namespace: Module): void {
    const fault = source.module.causes.get(statement) ?? this.report.causes.get(statement);
    const name = NODE_KEYWORDS.has(statement.keyword) ? statement.argument : undefined;
    if (fault) this.omissions.addFault(parent?.above && parent, namespace.name, name, fault);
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
    node.within = this.within;
    parent.add(node);
    this.gate(node, statement, source);
    const when = whenOf(statement, source, kind === 'choice' || kind === 'case' ? 'parent' : 'self');
    if (when) node.whens = [when];
    if (instances || isOperation(node)) node.stage = Stage.Built;
    if (instances) instances.add(node, { statement, source });
    else if (isOperation(node)) {
      for (const keyword of ['input', 'output']) {
        const part = childOf(statement, keyword) ?? makeStatement(keyword, undefined, NONE, statement);
        source.open(part);
        this.addNode(node, part, source, namespace);
      }
    } else if (node.stage === Stage.Created && (this.isEager || isChoiceOrCase(node))) this.addOwnChildren(node);
  }

  private gate(node: CompiledNode, statement: Statement, source: Source): void {
    const { causes } = source.module;
    if (causes.size > 0)
      node.lostCondition ||= statement.children.some((child) => isCondition(child) && causes.has(child));
    const gate = source.gates.get(statement);
    if (!gate || node.tree.ignoresFeatures) return;
    node.gated = true;
    node.enabled &&= gate(this.isOn);
  }

  /** Adds the nodes of `body` under the conditions of the `uses` or `augment` that brings them. */
  private bring(parent: CompiledNode, by: Written, body: Written, namespace: Module): void {
    const start = parent.members.length;
    this.addChildren(parent, body.statement, body.source, namespace);
    const nodes = parent.members;
    const when = whenOf(by.statement, by.source, 'parent');
    const alone = [by.statement];
    for (let i = start; i < nodes.length; i++) {
      const node = nodes[i]!;
      node.broughtBy = node.broughtBy === NONE ? alone : node.broughtBy.concat(alone);
      if (when) node.whens = [when, ...node.whens];
      this.gate(node, by.statement, by.source);
    }
  }

  /** Where linking is put off, a grouping that uses itself shows only here, once it has been expanded the first time. */
  private mayExpand(grouping: Definition): boolean {
    const { statement, source } = grouping;
    source.open(statement);
    for (let { within } = this; within; within = within.outer) {
      if (within.grouping !== grouping) continue;
      this.report.error(
        statement,
        'circular-definition',
        `The grouping ${quote(statement.argument)} depends on itself.`,
      );
      return false;
    }
    return !grouping.circular && !(source.refused.size > 0 && source.refused.has(statement));
  }

  private expandRecursive(parent: CompiledNode, statement: Statement, source: Source, namespace: Module): void {
    this.recursion.meet(statement, parent, this.building, () => this.expand(parent, statement, source, namespace));
  }

  /** RFC 7950 7.13. Inner groupings are refined first, so the outermost `refine` has the last word. */
  private expand(parent: CompiledNode, statement: Statement, source: Source, namespace: Module): void {
    const grouping = source.targets.get(statement);
    if (!grouping || !this.mayExpand(grouping)) {
      this.noteGap(parent, grouping?.statement ?? statement, grouping?.source ?? source, namespace);
      return;
    }
    this.used.add(grouping);
    const start = parent.members.length;
    const outer = this.within;
    if (grouping.source.module.isLate) this.within = { grouping, outer };
    this.bring(parent, { statement, source }, grouping, namespace);
    this.within = outer;
    if (!childOf(statement, 'augment') && !childOf(statement, 'refine')) return;
    const nodes = parent.members.slice(start);
    this.addAugments({ statement, source }, nodes, namespace);
    for (const refine of writtenIn(statement, 'refine', source)) {
      const target = findTarget(refine.statement.argument!, refine, nodes, namespace, this.report);
      if (!target) continue;
      applyRefine(target, refine, this.report);
      this.gate(target, refine.statement, source);
    }
  }

  /** RFC 7950 7.17. What is added to an instance of a complex type is never mandatory (RFC 6095 2.13.2). */
  augment(target: CompiledNode, augment: Written, namespace: Module, ofInstance = false): void {
    const { statement, source } = augment;
    source.open(statement);
    if (source.refused.has(statement)) {
      this.noteGap(target, statement, source, namespace);
      return;
    }
    if (!AUGMENTABLE.has(target.kind)) {
      const message = `The ${describeNode(target)} cannot be augmented. Expected one of: ${[...AUGMENTABLE].join(', ')}.`;
      this.report.error(statement, 'invalid-augment', message);
      this.noteGap(target.parent, statement, source, namespace);
      return;
    }
    if (this.recursion.folded.get(target)?.push({ augment, namespace })) return;
    const uses = target.kind === 'choice' && childOf(statement, 'uses');
    if (uses) this.report.warning(uses, 'invalid-augment', 'A choice takes only cases, so put the "uses" in a "case".');
    const isConditional = source.version === '1.1' && childOf(statement, 'when') !== undefined;
    const start = target.built.length;
    this.bring(target, augment, augment, namespace);
    for (const node of target.members.slice(start)) {
      if (ofInstance || (target.module.name !== namespace.name && !isConditional)) node.foreignAugment = augment;
    }
  }
}

function isCondition({ keyword }: Statement): boolean {
  return keyword === 'when' || keyword === 'if-feature';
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
