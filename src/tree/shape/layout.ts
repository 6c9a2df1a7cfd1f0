import type { DataPath } from '../../path/data-path';
import { unfolded } from '../../schema/kinds';
import type { NodeKind, SchemaNode } from '../../schema/nodes';
import type { Type } from '../../types/type';
import type { Case, Choice } from './choice';
import { Condition, type Viewpoint, viewpointOf } from './condition';
import { Names } from './names';
import { Shape, type ShapeKind } from './shape';
import { type Instance, NO_SLOT, POSITION, SHAPE } from './slots';

const KINDS: Partial<Record<NodeKind, ShapeKind>> = {
  list: 'list',
  leaf: 'leaf',
  'leaf-list': 'leaf-list',
  anydata: 'any',
  anyxml: 'any',
  rpc: 'operation',
  action: 'operation',
  notification: 'message',
};

/** Whether equal values of a type are always stored as the same primitive. */
function hasOneForm(type: Type | undefined): boolean {
  if (type?.base === 'leafref') return hasOneForm(type.target);
  return type !== undefined && type.base !== 'union' && type.base !== 'any' && type.base !== 'custom';
}

/** The children of a shape with their slots. Choices and cases leave no trace in data, so they are flattened. */
export class Layout extends Names {
  readonly extras: Shape;
  readonly keys: readonly Shape[];
  /** The only key, if its stored value can serve as the index key. */
  readonly plainKey: Shape | undefined;
  /** Outer ones first. */
  readonly choices: Choice[] = [];
  /** The children that have more to check than their type. */
  readonly checked: Shape[];
  /** For an operation. */
  readonly messages: readonly [input: Shape, output: Shape] | undefined = undefined;
  /** What a new branch is a copy of. */
  readonly blank: unknown[];
  private withSlots: readonly Shape[] | undefined = undefined;

  /** @param whens The conditions that all the nodes have beside their own. */
  constructor(owner: Shape, nodes: readonly SchemaNode[], whens: readonly Condition[] = []) {
    super(owner);
    if (owner.kind === 'operation') this.messages = [this.message(nodes[0]!), this.message(nodes[1]!)];
    else this.collect(nodes, undefined, whens);
    const keyNodes = owner.kind === 'list' ? owner.node.keys : [];
    const byNode = new Map(this.children.filter((child) => child.isKey).map((child) => [child.node, child]));
    this.keys = keyNodes.flatMap((key) => byNode.get(key) ?? []);
    this.children = [...this.keys, ...this.children.filter((child) => !child.isKey)];
    this.plainKey = this.keys.length === 1 && hasOneForm(this.keys[0]!.node.type) ? this.keys[0] : undefined;
    this.checked = this.children.filter((child) => child.presenceMatters || child.absenceMatters);
    this.extras = new Shape(owner.shapes, { kind: 'extras', parent: owner });

    [...this.children, ...this.operations].forEach((shape, rank) => {
      shape.rank = rank;
      this.index(shape);
    });
    // Made with holes, as a branch that has to grow gets them, so that V8 sees one kind of array.
    this.blank = new Array(owner.kind === 'list' ? POSITION + 1 : POSITION);
    this.blank[SHAPE] = owner;
  }

  /** Makes room for a child in the branches made from now on. Older ones grow if it is written to them. */
  giveSlot(shape: Shape): void {
    const operation =
      shape.kind === 'message' || shape.kind === 'operation'
        ? shape.siblings.named(shape.name, shape.module)
        : undefined;
    const slot = this.blank.push(undefined) - 1;
    for (const sharer of [operation ?? shape, ...(operation?.layout.messages ?? [])]) sharer.slot = slot;
    this.withSlots = undefined;
    if (shape.isObsolete) shape.shapes.obsolete.add(shape);
    shape.shapes.unwatched.push(shape);
  }

  /** The children that have a slot. */
  get stored(): readonly Shape[] {
    this.withSlots ??= this.children.filter((child) => child.slot !== NO_SLOT);
    return this.withSlots;
  }

  /**
   * The children of one instance, or those of them that an expression sees. They differ only at a mount point.
   * @param _branch The instance, whose keys and those of its ancestors must be in place.
   */
  within(_branch: Instance, _viewpoint?: Viewpoint): Names {
    return this;
  }

  /** As `within`, for the instance that a path leads to or through. If it names none, these are the children of all. */
  along(_path: DataPath): Names {
    return this;
  }

  /** The children that its own schema defines, without those that are mounted. */
  get own(): Names {
    return this;
  }

  private message(node: SchemaNode): Shape {
    const { shapes, parent, node: namedAfter, rank } = this.owner;
    return Object.assign(new Shape(shapes, { kind: 'message', node, namedAfter, parent: parent! }), { rank });
  }

  private collect(nodes: readonly SchemaNode[], inCase: Case | undefined, whens: readonly Condition[]): void {
    for (const node of nodes) {
      if (!node.enabled) this.disable(node);
      else if (node.kind === 'choice') this.collectChoice(node, inCase, this.conditions(node, whens));
      else if (node.kind === 'case') this.collect(node.children, inCase, this.conditions(node, whens));
      else this.add(node, inCase, whens);
    }
  }

  private disable(node: SchemaNode, cause = node): void {
    if (node.kind !== 'choice' && node.kind !== 'case') this.disabled.set(node.name, cause);
    else for (const child of node.children) this.disable(child, cause);
  }

  private conditions(node: SchemaNode, outer: readonly Condition[]): Condition[] {
    const { owner } = this;
    const own = node.whens.map((w) => new Condition(w, owner, viewpointOf(node.module.name, node.config, owner, w)));
    return [...outer, ...own];
  }

  private collectChoice(node: SchemaNode, within: Case | undefined, whens: readonly Condition[]): void {
    const choice: Choice = { node, cases: [], members: [], within, whens };
    this.choices.push(choice);
    for (const child of node.children) {
      const inCase: Case = { node: child, choice, members: [] };
      choice.cases.push(inCase);
      this.collect([child], inCase, whens);
    }
  }

  private add(node: SchemaNode, inCase: Case | undefined, whens: readonly Condition[]): void {
    const { owner } = this;
    // A notification that is evaluated on its own is all the data there is, so it is stored like a container.
    const alone = node.kind === 'notification' && owner.kind === 'root' && owner.shapes.standalone;
    const kind = alone ? 'container' : (KINDS[node.kind] ?? 'container');
    const shape = new Shape(owner.shapes, { kind, node: unfolded(node), parent: owner, inCase, whens });
    if (kind === 'operation' || kind === 'message') {
      this.operations.push(shape);
      return;
    }
    this.children.push(shape);
    for (let outer = inCase; outer; outer = outer.choice.within) {
      outer.members.push(shape);
      outer.choice.members.push(shape);
    }
  }
}
