import { quote } from '../../base/wording';
import { type DataPath, isSameKey, type PathStep } from '../../path/data-path';
import type { LeafrefPath } from '../../schema/nodes';
import { type Codec, Refusal, textOf, type Value } from '../../types/codec';
import { alternativesOf, type Type } from '../../types/type';
import type { Expr, Step } from '../../xpath/ast';
import { compileXPath } from '../../xpath/evaluator';
import { type Viewpoint, viewpointOf } from '../shape/condition';
import { ReadFinder, type Reads } from '../shape/dependencies';
import { parseIdentifier } from '../shape/identifier-values';
import type { Shape } from '../shape/shape';
import type { ShapeSet } from '../shape/shape-set';
import { SHAPE } from '../shape/slots';
import {
  ancestorAt,
  type Branch,
  type DataNode,
  holdsBranch,
  holdsEntries,
  holdsValues,
  isBranch,
  Leaf,
  slotOf,
  valuesOf,
} from '../storage/branch';
import { keyFrom } from '../storage/keys';
import { MOST_SEARCHED, placeOf } from '../storage/values';
import type { TreeHost } from './host';
import type { Evaluation, MountHost } from './mount-host';

type Select = Evaluation<readonly DataNode[]>;
type Path = Extract<Expr, { kind: 'path' }>;

/** One of the types that a referring leaf's value may have, with the instance that it then has to point at. */
export class Reference {
  readonly viewpoint: Viewpoint;
  readonly codec: Codec;

  constructor(
    readonly context: Shape,
    type: Type,
    readonly required: boolean,
  ) {
    this.viewpoint = viewpointOf(context.module, required && context.node.config, context);
    this.codec = context.shapes.codecOf(type, context.module, context.side);
  }

  /** Whether checks note the entries that each of its instances looks up. */
  get isTrailed(): boolean {
    return false;
  }

  /** Whether a stored value is one of this type. */
  takes(value: Value): boolean {
    const read = this.codec.read(value === null ? [null] : value);
    return read !== undefined && !(read instanceof Refusal);
  }

  targets(_host: TreeHost, _leaf: Leaf): readonly DataNode[] {
    return [];
  }

  isSatisfied(host: TreeHost, parent: Branch, value: Value): boolean {
    return !this.required || this.targets(host, new Leaf(parent, this.context, value, 0)).length > 0;
  }

  /** What is missing when the reference is not satisfied. */
  describe(value: Value): string {
    return `The instance ${quote(value)} does not exist.`;
  }
}

function followStep(host: TreeHost, parent: Branch, { shape, values, position }: PathStep<Shape>): DataNode[] {
  if (shape.kind === 'list' && (values.length > 0 || position !== undefined)) {
    if (position !== undefined) host.trail?.scanned(shape);
    const entry =
      position === undefined
        ? host.entryByKey(parent, shape, keyFrom(shape, values))
        : host.visibleEntries(parent, shape)?.all()[position - 1];
    return entry ? [entry] : [];
  }
  const held = shape.kind === 'leaf-list' && valuesOf(shape, host.visible(parent, shape));
  if (held && held.length > MOST_SEARCHED && (values.length > 0 || position !== undefined)) {
    const index = position === undefined ? placeOf(held, values[0]!) : position - 1;
    return held[index] === undefined ? [] : [new Leaf(parent, shape, held[index], index)];
  }
  const nodes: DataNode[] = [];
  host.instances(parent, shape, nodes);
  if (position !== undefined) return nodes.slice(position - 1, position);
  return values.length > 0 ? nodes.filter((node) => isSameKey((node as Leaf).value!, values[0]!)) : nodes;
}

export function follow(host: TreeHost, root: DataNode, steps: DataPath<Shape>): DataNode[] {
  return steps.reduce<DataNode[]>(
    (nodes, step) => nodes.flatMap((node) => (isBranch(node) ? followStep(host, node, step) : [])),
    [root],
  );
}

class InstanceReference extends Reference {
  override get isTrailed(): boolean {
    return this.required && !this.context.inMessage;
  }

  override targets(host: TreeHost, leaf: Leaf): readonly DataNode[] {
    const { shapes } = this.context;
    let found = this.targetsIn(shapes, host, leaf);
    // RFC 8528 4: what a mount lacks, it may have borrowed.
    for (let lender = shapes.mount?.lender; lender && found.length === 0; lender = lender.mount?.lender) {
      const outside = this.targetsIn(lender, host, leaf);
      found = host.run(this.viewpoint, (mount) => outside.filter((node) => (mount as MountHost).has(node)), leaf);
    }
    return found;
  }

  private targetsIn(shapes: ShapeSet, host: TreeHost, leaf: Leaf): readonly DataNode[] {
    const steps = this.stepsOf(leaf.value!, shapes);
    if (steps instanceof Refusal || steps[0]!.shape.shapes !== shapes) return [];
    host.trail?.followed(steps);
    return host.run(this.viewpoint, () => follow(host, ancestorAt(leaf.parent, shapes.root.depth), steps), leaf);
  }

  override isSatisfied(host: TreeHost, parent: Branch, value: Value): boolean {
    if (this.leavesStructure(value)) return true;
    return (host.lacksDatastore && !this.staysInMessage(value)) || super.isSatisfied(host, parent, value);
  }

  /** The document of a structure cannot show the instances of the datastore that it points into. */
  private leavesStructure(value: Value): boolean {
    const { shapes } = this.context;
    const steps = shapes.schema.datastore && this.stepsOf(value);
    return Array.isArray(steps) && steps[0]!.shape.shapes !== shapes;
  }

  private staysInMessage(value: Value): boolean {
    const steps = this.context.shapes.isFragment ? undefined : this.stepsOf(value);
    return Array.isArray(steps) && steps.at(-1)!.shape.inMessage;
  }

  private stepsOf(value: Value, shapes = this.context.shapes): DataPath<Shape> | Refusal {
    return parseIdentifier(shapes, textOf(value), this.context.side);
  }
}

/** `path` with a test that the key which it ends at equals the referring leaf, so that the list's index is used. */
function narrowed(path: Path): Path {
  const [list, key] = path.steps.slice(-2) as [Step, Step];
  const left: Expr = { kind: 'path', from: 'context', steps: [key] };
  const equality: Expr = { kind: 'binary', operator: '=', left, right: { kind: 'call', name: 'current', args: [] } };
  return { ...path, steps: [...path.steps.slice(0, -2), { ...list, predicates: [...list.predicates, equality] }, key] };
}

export class Leafref extends Reference {
  readonly path: Path;
  /** The depth that the path climbs to. */
  readonly scope: number;
  /** The shapes from there down to the target. */
  readonly route: readonly Shape[];
  /** Whether the removal of one target is answered through an index of referrers, in place of a search for them. */
  readonly indexed: boolean;
  /** Whether it is mounted, and its path may also lead to data that a parent reference selects. */
  readonly borrows: boolean;
  private readonly filtered: boolean;
  /** Whether the route holds one instance of the target, or one list that the target is the key of. */
  private readonly direct: boolean;
  /** Whether the route holds one leaf-list, which is the target. */
  private readonly listed: boolean;
  private selectHolders: Select | undefined = undefined;
  private select: Select | undefined = undefined;
  private found: Reads | undefined = undefined;

  constructor(
    context: Shape,
    readonly leafref: LeafrefPath,
    readonly target: Shape,
  ) {
    super(context, leafref.type, leafref.type.requireInstance);
    this.path = leafref.path.expr as Path;
    const { from, steps } = this.path;
    const ups = steps.filter(({ axis }) => axis === 'parent').length;
    const plain = typeof from === 'string';
    const { root, mount } = context.shapes;
    this.scope = Math.max(from === 'context' ? context.depth - ups : 0, root.depth);
    this.route = target.lineage(this.scope);
    this.borrows = this.scope === root.depth && !!mount?.borrowsNamesakeOf(this.route[0]!);
    // A borrowed entry is asked for by its key, as a predicate would, so that a check notes which one it was.
    this.filtered = !plain || steps.some(({ predicates }) => predicates.length > 0) || (this.borrows && target.isKey);
    const keyed = target.parent!.layout.plainKey === target && this.route.length > 1;
    const between = this.route.slice(0, keyed ? -2 : -1);
    const single = !this.filtered && !this.borrows && between.every(({ kind }) => kind === 'container');
    this.direct = single && target.kind === 'leaf';
    this.listed = single && target.kind === 'leaf-list' && !target.inMessage;
    const many = context.lineage(this.scope).some(({ kind }) => kind === 'list' || kind === 'leaf-list');
    this.indexed =
      plain && many && !this.borrows && this.required && !context.implied && !context.inMessage && !target.implied;
  }

  override get isTrailed(): boolean {
    return this.filtered && this.required && !this.context.inMessage;
  }

  get reads(): Reads {
    this.found ??= new ReadFinder().expression(this.path, this.context, this.viewpoint);
    return this.found;
  }

  override targets(host: TreeHost, leaf: Leaf): readonly DataNode[] {
    const text = textOf(leaf.value!);
    const candidates = host.run(this.viewpoint, this.selector(), leaf);
    return candidates.filter((node) => host.stringValue(node) === text);
  }

  override isSatisfied(host: TreeHost, parent: Branch, value: Value): boolean {
    if (!this.required || ((this.direct || this.listed) && this.isStored(parent, value))) return true;
    if (host.cannotJudge(this)) return true;
    const isInLists = this.target.kind === 'leaf-list' && !this.target.isTop && !this.borrows;
    if (this.filtered && isInLists && this.path.steps.at(-1)?.predicates.length === 0)
      return this.isListed(host, parent, value);
    if (this.filtered || this.direct || this.target.inMessage) return super.isSatisfied(host, parent, value);
    const values = host.remember(this, ancestorAt(parent, this.scope), () => {
      const nodes = host.run(this.viewpoint, this.selector(), new Leaf(parent, this.context, value, 0));
      return new Set(nodes.map((node) => host.stringValue(node)));
    });
    return values.has(textOf(value));
  }

  override describe(value: Value): string {
    return `No instance of ${this.leafref.path.text} has the value ${quote(value)}.`;
  }

  private selector(): Select {
    const byKey = this.target.isKey && this.route.length > 1 && this.path.steps.length > 1;
    const expr = byKey && (this.filtered || this.direct) ? narrowed(this.path) : this.path;
    this.select ??= compileXPath<DataNode>({ ...this.leafref.path, expr }) as Select;
    return this.select;
  }

  /** Looks for a value in the leaf-lists that the path leads to, without making a node of each of their values. */
  private isListed(host: TreeHost, parent: Branch, value: Value): boolean {
    const { path, target } = this;
    const expr = { ...path, steps: path.steps.slice(0, -1) };
    const select = (this.selectHolders ??= compileXPath<DataNode>({ ...this.leafref.path, expr }) as Select);
    const lists = (holder: DataNode): boolean =>
      isBranch(holder) &&
      holder[SHAPE] === target.parent &&
      placeOf(valuesOf(target, host.visible(holder, target)), value) >= 0;
    return host.run(
      this.viewpoint,
      (seen, leaf) => select(seen, leaf).some(lists),
      new Leaf(parent, this.context, value, 0),
    );
  }

  private isStored(parent: Branch, value: Value): boolean {
    let holder = ancestorAt(parent, this.scope);
    for (const shape of this.route) {
      const held = slotOf(holder, shape);
      if (holdsValues(shape, held)) return placeOf(held, value) >= 0;
      if (held === undefined || shape === this.target) return held === value;
      if (!holdsBranch(shape, held)) return holdsEntries(shape, held) && held.get(value) !== undefined;
      holder = held;
    }
    return false;
  }
}

/** A leafref whose target needs a feature that is off, so that no instance can exist. */
class DeadReference extends Reference {
  override describe(value: Value): string {
    return `The target of ${quote(value)} cannot exist, because it needs a feature that is off.`;
  }
}

function makeReference(shape: Shape, type: Type): Reference {
  const { shapes } = shape;
  if (type.base === 'instance-identifier') {
    return new InstanceReference(shape, type, type.requireInstance ?? shapes.schema.strict);
  }
  const leafref = shape.node.references.find((candidate) => candidate.type === type);
  const target = shapes.shapeOf(leafref?.target);
  if (target) return new Leafref(shape, leafref!, target);
  if (leafref?.target && !shapes.standalone) return new DeadReference(shape, type, leafref.type.requireInstance);
  return new Reference(shape, type, false);
}

/** A reference for each member of a leaf's type, in order. */
export function referencesOf(shape: Shape): readonly Reference[] {
  const { type } = shape.node;
  shape.references ??= type ? alternativesOf(type).map((member) => makeReference(shape, member)) : [];
  return shape.references as readonly Reference[];
}
