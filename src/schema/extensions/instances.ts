import { quote } from '../../base/wording';
import { argumentOf, childOf, childrenOf, makeStatement, type Statement } from '../../syntax/statement';
import { errorInfoOf } from '../../types/bounds';
import type { FeatureTest } from '../../types/type';
import { applyRefine } from '../draft/amend';
import { CompiledNode, Stage } from '../draft/compiled-node';
import { findTarget } from '../draft/targets';
import { describeNode, isChoiceOrCase } from '../kinds';
import { chainOf, typeNamedBy } from '../link/complex-types';
import { childrenMeaning } from '../link/meanings';
import type { Definition, Module, Source, Written } from '../link/module';
import type { Report } from '../report';
import { gateOf, inherited, isAnyOf, isOf, nameTestOf, TAGS, TypeTags, tagMusts, typeMust } from './type-tags';

/** What instances need of the builder of the schema tree, which in turn calls them for each `instance` statement. */
interface NodeBuilder {
  readonly isOn: FeatureTest;
  readonly expansions: number;
  addChildren(parent: CompiledNode, body: Statement, source: Source, namespace: Module): void;
  addAugments(holder: Written, nodes: readonly CompiledNode[], namespace: Module, ofInstance: boolean): void;
}

/** How many times types may contain themselves, and after how many nodes for that no further level is begun. */
const MAX_RECURSION = 16;
const MAX_RECURSIVE_NODES = 10_000;

interface Instance {
  readonly node: CompiledNode;
  readonly written: Written;
  readonly type: Definition;
  /** The complex types in whose bodies the instance stands. */
  readonly within: readonly Definition[];
}

function namesIn(node: CompiledNode): string[] {
  const below = isChoiceOrCase(node) ? node.members.flatMap(namesIn) : [];
  return node.kind === 'case' ? below : [`${node.module.name}:${node.name}`, ...below];
}

/** Whether two nodes are written alike, apart from their descriptions. */
function isAlike(a: Statement, b: Statement): boolean {
  const [left, right] = [a, b].map(({ children }) => children.filter(({ keyword }) => keyword !== 'description'));
  const isSame = a.keyword === b.keyword && a.argument === b.argument && left!.length === right!.length;
  return isSame && left!.every((child, index) => isAlike(child, right![index]!));
}

/** RFC 6095 2.13.1: whether a refinement would let in what the base type refuses. */
function loosens(node: CompiledNode, { keyword, argument }: Statement): boolean {
  const before = node.stated(keyword)[0]?.statement.argument;
  const count = (text: string | undefined): number => (text === 'unbounded' ? Infinity : Number(text));
  if (keyword === 'min-elements') return count(argument) < count(before);
  if (keyword === 'max-elements') return count(argument) > count(before);
  return keyword === 'mandatory' ? before === 'true' && argument === 'false' : /^(config|presence)$/.test(keyword);
}

/** Makes containers and lists of `instance` and `instance-list` (RFC 6095). */
export class Instances {
  readonly tags: TypeTags;
  private readonly heirs = new Map<Definition, Definition[]>();
  private readonly filled: Instance[] = [];
  private recursive: Instance[] = [];
  private within: readonly Definition[] = [];

  /** @param types Every complex type of the schema, each after its base. */
  constructor(
    types: readonly Definition[],
    private readonly builder: NodeBuilder,
    private readonly report: Report,
  ) {
    this.tags = new TypeTags(types, report.strict);
    for (const type of types) {
      this.heirs.set(type, []);
      for (const base of chainOf(type).slice(0, -1)) this.heirs.get(base)?.push(type);
    }
  }

  /** The node of an instance, without its content. */
  nodeFor(parent: CompiledNode, { statement, source }: Written, namespace: Module): CompiledNode {
    const kind = source.meanings.get(statement) === 'instance' ? 'container' : 'list';
    const own = statement.children.filter(({ keyword }) => keyword !== 'type');
    // An instance is optional even if its type has mandatory nodes.
    if (kind === 'container') own.push(makeStatement('presence', 'An instance of a complex type.', [], statement));
    return new CompiledNode(kind, makeStatement(kind, statement.argument, own, statement), source, namespace, parent);
  }

  add(node: CompiledNode, written: Written): void {
    const type = typeNamedBy(written);
    node.isInstance = node.hollow = true;
    if (!type) return;
    const instance = { node, written, type, within: this.within };
    const family = [...chainOf(type), ...(this.heirs.get(type) ?? [])];
    if (family.some((member) => this.within.includes(member))) this.recursive.push(instance);
    else this.fill(instance);
  }

  /** Fills the instances that stand in their own types, a level at a time. Those past the limit take no data. */
  unfold(levels = MAX_RECURSION): void {
    const limit = this.builder.expansions + MAX_RECURSIVE_NODES;
    for (let level = 0; level < levels && this.builder.expansions < limit; level++) {
      for (const instance of this.recursive.splice(0)) this.fill(instance);
    }
    for (const { node } of this.recursive) node.enabled = false;
    this.recursive = [];
  }

  /** Builds a type on its own, so that its faults are found even if nothing instantiates it. */
  addType(root: CompiledNode, type: Definition): void {
    const { statement, source } = type;
    const node = new CompiledNode(
      'list',
      makeStatement('list', statement.argument, [], statement),
      source,
      source.module,
      root,
    );
    node.stage = Stage.Built;
    root.add(node);
    for (const member of chainOf(type)) this.inherit(node, member, []);
    this.unfold(0);
  }

  /** RFC 6095 3.1: a typed instance identifier points at an instance of its type, or of one that extends it. */
  restrictIdentifier(leaf: CompiledNode): void {
    let holder: Written | undefined = leaf.stated('type')[0];
    while (holder && childrenMeaning('instance-type', holder).length === 0) {
      const typedef: Definition | undefined = holder.source.targets.get(holder.statement);
      const statement: Statement | undefined = typedef?.circular
        ? undefined
        : typedef && childOf(typedef.statement, 'type');
      holder = statement && { statement, source: typedef!.source };
    }
    const type = holder && typeNamedBy(holder);
    if (!type) return;
    const fitting = this.filled.filter((instance) => chainOf(instance.type).includes(type));
    const untagged = [...new Set(fitting.map(({ node }) => `self::${nameTestOf(node)}`))].join(' or ') || 'false()';
    const text = `not(deref(.)[not(${isOf(type)} or not(${TAGS}) and (${untagged}))])`;
    leaf.musts = [
      ...leaf.musts,
      typeMust(text, `Expected the path of an instance of ${quote(type.id)}.`, leaf.statement, this.report.limits),
    ];
  }

  private fill(instance: Instance): void {
    const { node, written, type, within } = instance;
    const { builder } = this;
    const heirs = this.heirs.get(type) ?? [];
    node.hollow = false;
    node.enabled &&= gateOf(type)(builder.isOn);
    this.filled.push(instance);
    this.tags.addTo(node);
    for (const member of chainOf(type)) this.inherit(node, member, within);
    const owners = new Map<CompiledNode, Definition[]>();
    const taken: Definition[] = [];
    for (const heir of heirs) {
      const base = chainOf(heir).at(-2)!;
      if ((base === type || taken.includes(base)) && this.offer(instance, heir, owners)) taken.push(heir);
      else {
        const message = `The complex type ${quote(heir.id)} is not supported in the ${describeNode(node)}.`;
        const hint = 'It, or a base of it, defines a node that differs from another of that name there.';
        this.report.add({ at: written.statement, code: 'unsupported', message, hint }, false);
        node.musts = [
          ...node.musts,
          typeMust(`not(${isOf(heir)})`, `${message} ${hint}`, written.statement, this.report.limits),
        ];
      }
    }
    for (const [child, types] of owners) {
      const xpath = isAnyOf(types, this.report.limits);
      const statement = makeStatement('when', xpath.text, [], written.statement);
      child.whens = [{ xpath, context: 'parent', statement }, ...child.whens];
    }
    node.musts = [...tagMusts(type, taken, written.statement, this.report.limits), ...node.musts];
    const outer = this.within;
    this.within = within;
    builder.addChildren(node, written.statement, written.source, node.module);
    builder.addAugments(written, node.members, node.module, true);
    this.within = outer;
  }

  /** Adds the nodes that a type itself defines, in its module's namespace (RFC 6095 2.13), and gives them. */
  private addBody(node: CompiledNode, type: Definition, within: readonly Definition[]): CompiledNode[] {
    const outer = this.within;
    const start = node.members.length;
    this.within = [...within, type];
    this.builder.addChildren(node, type.statement, type.source, type.source.module);
    this.within = outer;
    return node.members.slice(start);
  }

  private addMusts(node: CompiledNode, type: Definition, isOptional: boolean): void {
    for (const statement of childrenOf(type.statement, 'must')) {
      const xpath = type.source.xpaths.get(statement);
      if (!xpath) continue;
      node.musts = [...node.musts, { xpath: inherited(xpath, type, isOptional), statement, ...errorInfoOf(statement) }];
    }
  }

  /** Gives a node the parts of a complex type that every instance of it has. */
  private inherit(node: CompiledNode, type: Definition, within: readonly Definition[]): void {
    const { report } = this;
    const { source } = type;
    const usable = type.statement.children.filter((child) => !source.refused.has(child));
    for (const statement of usable) {
      const written = { statement, source };
      if (statement.keyword === 'refine') {
        const target = findTarget(statement.argument!, written, node.members, source.module, report);
        if (!target) continue;
        for (const property of statement.children.filter((child) => loosens(target, child))) {
          const message = `A complex type may only narrow the inherited ${describeNode(target)}, which this "${property.keyword}" does not.`;
          report.warning(property, 'invalid-refine', message);
        }
        applyRefine(target, written, report);
      } else if (node.kind === 'list' && /^(key|ordered-by)$/.test(statement.keyword)) {
        if (argumentOf(node.statement, statement.keyword)) continue;
        node.amended ??= node.statement.children.map((child) => ({ statement: child, source: node.source }));
        node.amended.push(written);
      }
    }
    this.addBody(node, type, within);
    this.addMusts(node, type, false);
  }

  /** Adds the nodes of a type that only some instances have, unless their names are taken by different nodes. */
  private offer(
    { node, within, written }: Instance,
    heir: Definition,
    owners: Map<CompiledNode, Definition[]>,
  ): boolean {
    const before = [...node.members];
    const byName = new Map(before.flatMap((child) => namesIn(child).map((name) => [name, child] as const)));
    const added = this.addBody(node, heir, within);
    const twins = added.map((child) => namesIn(child).flatMap((name) => byName.get(name) ?? [])[0]);
    const fits = twins.every(
      (twin, index) => !twin || (owners.has(twin) && isAlike(twin.statement, added[index]!.statement)),
    );
    node.members = [...before, ...added.filter((_, index) => fits && !twins[index])];
    if (!fits) return false;
    for (const [index, child] of added.entries()) {
      const kept = twins[index] ?? child;
      owners.set(kept, [...(owners.get(kept) ?? []), heir]);
    }
    this.addMusts(node, heir, true);
    for (const refine of childrenOf(heir.statement, 'refine')) {
      if (refine.children.every(({ keyword }) => /^(description|reference)$|:/.test(keyword))) continue;
      const message = `This "refine" is not enforced in ${quote(written.statement.argument)}, which is declared with a base of ${quote(heir.id)}.`;
      this.report.add({ at: refine, code: 'unsupported', message }, false);
    }
    return true;
  }
}
