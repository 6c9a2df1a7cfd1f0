import { Snippet } from '../../base/snippet';
import { mountedSchema, mountsAt } from '../../schema/mounts';
import type { Must, Schema, SchemaNode } from '../../schema/nodes';
import { argumentOf } from '../../syntax/statement';
import { type Codec, Refusal, type Value } from '../../types/codec';
import { alternativesOf, type Type } from '../../types/type';
import type { Case } from './choice';
import { Condition, viewpointOf } from './condition';
import type { Layout } from './layout';
import type { ShapeSet } from './shape-set';
import { NO_SLOT } from './slots';

/** A message is the input or output of an operation, or a notification. `extras` is the slot of that name. */
export type ShapeKind =
  'root' | 'container' | 'list' | 'leaf' | 'leaf-list' | 'any' | 'operation' | 'message' | 'extras';

/** Where a node is: 0 in an input or a notification, 1 in an output, and `undefined` in the datastore. */
export type Side = 0 | 1 | undefined;

/** How many nodes below one that has data are compiled in the hope of finding nothing to check there. */
const MOST_COMPILED_AHEAD = 30;

function requiresInstance(type: Type, strict: boolean): boolean {
  if (type.base === 'instance-identifier') return type.requireInstance ?? strict;
  return type.base === 'leafref' && type.requireInstance;
}

function refers(node: SchemaNode, strict: boolean): boolean {
  return node.type !== undefined && alternativesOf(node.type).some((type) => requiresInstance(type, strict));
}

function isNonPresence(node: SchemaNode): boolean {
  return node.kind === 'container' && !node.presence;
}

function isMessageOrOperation({ kind }: SchemaNode): boolean {
  return kind === 'rpc' || kind === 'action' || kind === 'notification' || kind === 'input' || kind === 'output';
}

function absenceMatters(node: SchemaNode, schema: Schema): boolean {
  if (!node.enabled || node.lostCondition) return false;
  if (node.mandatory || node.minElements > 0) return true;
  if (node.kind === 'choice') return node.defaultCase?.children.some((child) => absenceMatters(child, schema)) ?? false;
  if (!isNonPresence(node)) return node.defaults.length > 0 && (node.musts.length > 0 || refers(node, schema.strict));
  if (node.musts.length > 0 || node.children.some((child) => absenceMatters(child, schema))) return true;
  return mountsAt(schema, node).some((mount) => {
    const mounted = mountedSchema(schema, node, mount);
    return mounted.children.some((top) => absenceMatters(top, mounted));
  });
}

/**
 * It errs towards yes, which costs only a visit.
 * @param budget How many more nodes may be compiled to find out.
 */
function presenceMatters(node: SchemaNode, schema: Schema, budget: { left: number }): boolean {
  if (!node.isCompiled && budget.left-- <= 0) return true;
  if (node.musts.length + node.whens.length + node.uniques.length + node.minElements > 0) return true;
  if (schema.mounts && mountsAt(schema, node).length > 0) return true;
  if (node.unfold || node.maxElements !== Infinity || node.kind === 'choice' || refers(node, schema.strict))
    return true;
  return node.children.some(
    (child) => !isMessageOrOperation(child) && (child.mandatory || presenceMatters(child, schema, budget)),
  );
}

function inMessage(node: SchemaNode | undefined): boolean {
  return node !== undefined && (isMessageOrOperation(node) || inMessage(node.parent));
}

/** A node takes the status of the `uses` or `augment` that brought it, and of a parent that has no data. */
function isObsolete({ statement, broughtBy, parent }: SchemaNode): boolean {
  if ([statement, ...broughtBy].some((each) => argumentOf(each, 'status') === 'obsolete')) return true;
  return (
    (parent?.kind === 'choice' || parent?.kind === 'case' || parent?.kind === 'rpc' || parent?.kind === 'action') &&
    isObsolete(parent)
  );
}

export interface Placement {
  readonly kind: ShapeKind;
  /** Absent for the root and for extras. */
  readonly node?: SchemaNode;
  /** What it is called in data, where that is not `node`: an input or output goes by its operation. */
  readonly namedAfter?: SchemaNode;
  readonly parent?: Shape | undefined;
  readonly inCase?: Case | undefined;
  /** The conditions of the choices and cases around it. */
  readonly whens?: readonly Condition[];
}

/** A schema node as instance data meets it: where it is stored, and its checks, each compiled on first use. */
export class Shape {
  readonly kind: ShapeKind;
  /** The root and extras have none, and are never asked. */
  readonly node: SchemaNode;
  /** That of a mounted top node is the mount point. */
  readonly parent: Shape | undefined;
  /** The shapes of the whole tree. They are its `shapes` too, unless it is mounted. */
  readonly outermost: ShapeSet;
  readonly depth: number;
  readonly name: string;
  readonly module: string;
  /** Its RFC 7951 member name. */
  readonly member: string;
  /** The case that it stands directly in. */
  readonly inCase: Case | undefined;
  readonly whens: readonly Condition[];
  readonly musts: readonly Condition<Must>[];
  /** A non-presence container. */
  readonly nonPresence: boolean;
  readonly inMessage: boolean;
  /** `config false`, outside operations and notifications. */
  readonly state: boolean;
  readonly isKey: boolean;
  /** Whether its values must point at an instance. */
  readonly refers: boolean;
  /** Whether it can exist without being stored. */
  readonly implied: boolean;
  /** Whether there may be anything to check, at or below it, when it is present. It may turn false with the layout. */
  presenceMatters: boolean;
  /** Its place among its siblings in the schema. The input and output of an operation share the operation's. */
  rank = 0;
  slot = NO_SLOT;
  /** When a node of this shape, and when one below it, was last written in any tree, by `ShapeSet.clock`. */
  touched = 0;
  touchedBelow = 0;
  /** `referencesOf` and `watchersOf` keep their results here, since they are asked at each write. */
  references: unknown = undefined;
  watchers: unknown = undefined;
  /** The child that came first, and the sibling that came next, when JSON was last read. They only save lookups. */
  likelyFirst: Shape | undefined = undefined;
  likelyNext: Shape | undefined = undefined;
  /** The child that a path last stepped to. It too only saves a lookup. */
  likelyStep: Shape | undefined = undefined;
  private mattersIfAbsent: boolean | undefined = undefined;
  private quotedMember: Snippet | undefined = undefined;
  private laidOut: Layout | undefined = undefined;
  private compiled: Codec | undefined = undefined;
  private fallback: Value | undefined = undefined;

  constructor(
    readonly shapes: ShapeSet,
    { kind, node, namedAfter = node, parent: given, inCase, whens = [] }: Placement,
  ) {
    const { schema, root, mount } = shapes;
    // Mounted top nodes are stored in the mount point. For their names and expressions they have a root of their own.
    const parent = mount && given === mount.point ? root : given;
    this.kind = kind;
    this.node = node!;
    this.parent = mount && root && parent === root ? mount.point : parent;
    this.outermost = shapes.outermost;
    this.depth = parent ? parent.depth + 1 : 0;
    this.name = namedAfter?.name ?? '';
    this.module = namedAfter?.module.name ?? '';
    this.member = this.module === parent?.module || !this.module ? this.name : `${this.module}:${this.name}`;
    this.inCase = inCase;
    this.nonPresence = node !== undefined && isNonPresence(node);
    this.inMessage = inMessage(node) || !!mount?.point.inMessage;
    this.state = node !== undefined && !node.config && !this.inMessage;
    this.isKey = node !== undefined && parent?.kind === 'list' && parent.node.keys.includes(node);
    this.refers = node !== undefined && refers(node, schema.strict);
    this.implied = this.nonPresence || (node !== undefined && node.defaults.length > 0);
    this.presenceMatters = node !== undefined && (whens.length > 0 || presenceMatters(node, schema, { left: 0 }));
    const config = node?.config ?? false;
    const ownWhens = (namedAfter?.whens ?? []).map((when) => {
      const context = when.context === 'self' ? this : parent!;
      return new Condition(when, context, viewpointOf(this.module, config, context, when));
    });
    this.whens = [...whens, ...ownWhens];
    this.musts = (node?.musts ?? []).map((must) => new Condition(must, this, viewpointOf(this.module, config, this)));
  }

  get layout(): Layout {
    return this.laidOut ?? this.layOut();
  }

  private layOut(): Layout {
    const { node, shapes, whens } = this;
    if (this.presenceMatters && whens.length === 0) {
      this.presenceMatters = presenceMatters(node, shapes.schema, { left: MOST_COMPILED_AHEAD });
    }
    this.laidOut = shapes.layOut(this);
    return this.laidOut;
  }

  /** Whether there is anything to check, at or below it, when it is absent. To find out, this compiles what is below. */
  get absenceMatters(): boolean {
    this.mattersIfAbsent ??= this.node !== undefined && !this.isKey && absenceMatters(this.node, this.shapes.schema);
    return this.mattersIfAbsent;
  }

  /** Whether it is a top node of its schema, which may be a mounted one. */
  get isTop(): boolean {
    return this.depth === this.shapes.root.depth + 1;
  }

  /** The shape of the branches that hold its children: itself, or for the root of a mounted schema the mount point. */
  get holder(): Shape {
    return (this.kind === 'root' && this.shapes.mount?.point) || this;
  }

  /** The layout that made it. For a mounted top node that has only the top nodes of its schema. */
  get siblings(): Layout {
    return (this.isTop ? this.shapes.root : this.parent!).layout;
  }

  /** Its name at the top of a JSON document. */
  get qualifiedName(): string {
    return this.module ? `${this.module}:${this.name}` : this.name;
  }

  /** `"member":` */
  get jsonName(): Snippet {
    this.quotedMember ??= new Snippet(`"${this.member}":`);
    return this.quotedMember;
  }

  get codec(): Codec {
    this.compiled ??= this.shapes.codecOf(this.node.type, this.module, this.side);
    return this.compiled;
  }

  get side(): Side {
    if (!this.inMessage) return undefined;
    return this.node?.kind === 'output' ? 1 : (this.parent?.side ?? 0);
  }

  /** The default of a leaf, or the defaults of a leaf-list. */
  get defaultValue(): Value | undefined {
    if (this.fallback !== undefined || this.node.defaults.length === 0) return this.fallback;
    const values = this.node.defaults
      .map(({ text, prefixes }) => this.codec.readText(text, prefixes, true))
      .filter((value): value is Value => !(value instanceof Refusal));
    this.fallback = this.kind === 'leaf' || values.length === 0 ? values[0] : values;
    return this.fallback;
  }

  /**
   * Whether a grouping uses itself here, so that the shapes below have no end. A walk of all shapes must stop at it.
   */
  get recurs(): boolean {
    return this.node?.folded !== undefined;
  }

  get isObsolete(): boolean {
    return this.node !== undefined && isObsolete(this.node);
  }

  get mayBeEmpty(): boolean {
    const { type } = this.node;
    return type !== undefined && alternativesOf(type).some(({ base }) => base === 'empty');
  }

  get isTerminal(): boolean {
    return this.kind === 'leaf' || this.kind === 'leaf-list' || this.kind === 'any';
  }

  /** The shapes from below the one at `depth` down to this one. */
  lineage(depth = 0): Shape[] {
    const shapes: Shape[] = [];
    for (let shape: Shape = this; shape.depth > depth; shape = shape.parent!) shapes.push(shape);
    return shapes.reverse();
  }
}
