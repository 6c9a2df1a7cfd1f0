import { YangError } from '../base/error';
import type { DataPath, PathStep } from '../path/data-path';
import { faultAt } from '../path/errors';
import { printPredicates } from '../path/instance-identifier';
import type { Editor } from '../tree/edit/editor';
import type { Names } from '../tree/shape/names';
import type { Shape } from '../tree/shape/shape';
import { POSITION, SHAPE } from '../tree/shape/slots';
import type { Before, Pair } from '../tree/storage/before';
import {
  type Branch,
  type DataNode,
  isBranch,
  Leaf,
  newBranch,
  positionIn,
  type Slot,
  slotOf,
  valuesOf,
} from '../tree/storage/branch';
import { stepTo } from '../tree/storage/branch-path';
import type { Entries } from '../tree/storage/entries';
import { keyFrom, keyValues } from '../tree/storage/keys';
import { hasValue } from '../tree/storage/values';
import type { DataTree } from '../tree/validate/data-tree';
import type { Value } from '../types/codec';
import { notesOf, openNotes } from './branch-notes';
import type { Datastore } from './datastore';

/** A cursor is at a node of the schema, at one entry of a list, or at one value of a leaf-list. */
export type Role = 'node' | 'entry' | 'value';

const SPARE_CHILDREN = 8;

/**
 * An address in a datastore's data, whether or not anything is there. It outlives the data: after its node is replaced,
 * reverted or given a new schema, it finds what now stands in that place.
 */
export class Cursor {
  /** The live model keeps its objects for this address here: the node's `Property`, and the last view of its data. */
  handle: unknown = undefined;
  view: unknown = undefined;
  private children: (Cursor | undefined)[] | undefined = undefined;
  /** The cursors of those entries whose own notes cannot hold them. */
  private entries: WeakMap<Branch, Cursor> | undefined = undefined;

  /**
   * @param pinned The entry or the value, or with `detached` whatever the node holds.
   * @param detached Whether it shows data that is not in the tree, such as a binding's or a message's.
   */
  constructor(
    private owningDatastore: Datastore,
    private known: Shape,
    public parent: Cursor | undefined,
    readonly role: Role = 'node',
    public pinned: Slot = undefined,
    public detached = false,
  ) {}

  /** Frameworks that wrap whatever they reach leave an object alone if it is not plain. */
  get [Symbol.toStringTag](): string {
    return 'Cursor';
  }

  get datastore(): Datastore {
    while (this.owningDatastore.successor) this.owningDatastore = this.owningDatastore.successor;
    return this.owningDatastore;
  }

  /** Whether it addresses the datastore's tree, and no data apart from it. */
  get isLive(): boolean {
    for (let cursor: Cursor | undefined = this; cursor; cursor = cursor.parent) if (cursor.detached) return false;
    return true;
  }

  get shape(): Shape {
    if (this.known.outermost !== this.datastore.tree.shapes && this.isLive) this.followSchema();
    return this.known;
  }

  /** The children that can stand here. At a mount point they may depend on the instance. */
  get names(): Names {
    const { layout, shapes } = this.shape;
    return shapes.varies && layout.own !== layout ? layout.along(this.path) : layout;
  }

  /** The cursor of the branch that holds this node. For an entry that is not its parent, which is the list. */
  get owner(): Cursor | undefined {
    return this.role === 'node' ? this.parent : this.parent!.parent;
  }

  get isList(): boolean {
    return this.role === 'node' && this.shape.kind === 'list';
  }

  get stored(): Slot {
    return this.storedIn(this.datastore.tree);
  }

  /** What is stored at the root, a container or an entry. */
  get storedBranch(): Branch | undefined {
    return this.stored as Branch | undefined;
  }

  /** What is stored at a list. */
  get storedEntries(): Entries | undefined {
    return this.stored as Entries | undefined;
  }

  /** What is stored at a leaf-list. */
  get storedValues(): readonly Value[] | undefined {
    return this.stored as readonly Value[] | undefined;
  }

  /** The branch that is here, or the empty container that is implied here. */
  get branch(): Branch | undefined {
    const { storedBranch: stored, shape } = this;
    if (stored !== undefined || !shape.nonPresence || this.detached) return stored;
    const holder = this.owner!.branch;
    return holder && (this.datastore.tree.host.implied(holder, shape) as Branch | undefined);
  }

  /** The branch that is here or, if there is none, an empty stand-in for it, from which paths and expressions start. */
  get anchor(): Branch {
    const entry = this.role === 'entry' ? this.pinned : undefined;
    return (this.stored ?? entry ?? newBranch(this.shape, this.owner?.anchor)) as Branch;
  }

  /** The RFC 7951 instance identifier. */
  get identifier(): string {
    const { parent, role } = this;
    if (parent === undefined) return '/';
    if (role === 'node') return `${parent.parent ? parent.identifier : ''}/${this.shape.member}`;
    return parent.identifier + printPredicates(this.step);
  }

  /** The way here from the root. */
  get path(): DataPath<Shape> {
    const steps: PathStep<Shape>[] = [];
    for (let cursor: Cursor = this; cursor.owner; cursor = cursor.owner) steps.push(cursor.step);
    return steps.reverse();
  }

  private get step(): PathStep<Shape> {
    const { role, shape, pinned } = this;
    return role === 'entry' ? stepTo(this.anchor) : { shape, values: role === 'value' ? [pinned as Value] : [] };
  }

  child(shape: Shape): Cursor {
    const known = this.children?.[shape.rank];
    if (known?.known === shape) return known;
    // An array that grows takes room for many more items than most nodes have children.
    this.children ??= new Array(Math.min(this.known.layout.children.length, shape.rank + SPARE_CHILDREN));
    return (this.children[shape.rank] = new Cursor(this.datastore, shape, this));
  }

  /** The cursor of a child, if one has been made. */
  knownChild(shape: Shape): Cursor | undefined {
    const child = this.children?.[shape.rank];
    return child?.known === shape ? child : undefined;
  }

  knownChildren(): Cursor[] {
    return this.children?.filter((child) => child !== undefined) ?? [];
  }

  knownEntry(branch: Branch): Cursor | undefined {
    const noted = notesOf(branch).cursor as Cursor | undefined;
    return noted?.parent === this ? noted : this.entries?.get(branch);
  }

  /** Makes the cursor of an entry stand for the one that has taken its place. */
  moveTo(heir: Branch): void {
    if (!this.parent!.knownEntry(heir)) this.parent!.keepEntry(heir, this);
    this.pinned = heir;
  }

  /** Takes the cursors below the root of a datastore whose data moved here. */
  adoptChildren(other: Cursor): void {
    const { shape } = this;
    this.children ??= [];
    for (const child of other.knownChildren()) {
      child.parent = this;
      if (child.shape.parent === shape) this.children[child.known.rank] ??= child;
    }
    other.children = undefined;
  }

  /** Whether `other` has the same address. */
  isAt(other: Cursor): boolean {
    if (other === this) return true;
    if (this.detached || other.detached || this.role !== other.role || this.shape !== other.shape) return false;
    if (this.role !== 'node' && (this.stored ?? this.pinned) !== (other.stored ?? other.pinned)) return false;
    return this.parent === undefined || this.parent.isAt(other.parent!);
  }

  entry(branch: Branch): Cursor {
    return (
      this.knownEntry(branch) ?? this.keepEntry(branch, new Cursor(this.datastore, this.known, this, 'entry', branch))
    );
  }

  value(value: Value): Cursor {
    return new Cursor(this.datastore, this.shape, this, 'value', value, !hasValue(this.storedValues ?? [], value));
  }

  /** The same address, showing `held` in place of what is stored. */
  showing(held: Slot, shape = this.shape): Cursor {
    return new Cursor(this.datastore, shape, this.parent, this.role, held, true);
  }

  contains(other: Cursor | undefined): boolean {
    return other !== undefined && (this.isAt(other) || this.contains(other.parent));
  }

  /** The cursor of one of the changes that `Before.changes` lists below this one. */
  below({ shape, before, after, isEntry }: Pair): Cursor {
    return isEntry ? this.entry((after ?? before) as Branch) : this.child(shape);
  }

  /** What was here before, and what is here now. */
  pair(earlier: Before): Pair {
    if (this.parent === undefined) return earlier.root;
    const above = this.parent.pair(earlier);
    if (this.role === 'node') return earlier.child(above, this.shape);
    if (this.role === 'entry') return earlier.entry(above, this.anchor);
    const held = (values: readonly Value[]): Slot => (values.includes(this.pinned!) ? [this.pinned!] : undefined);
    const before = earlier.valuesOf(valuesOf(this.shape, above.before));
    return { ...above, before: held(before), after: held(valuesOf(this.shape, above.after)) };
  }

  /** The branch that holds this node, with any missing containers above it made. */
  openHolder(editor: Editor): Branch {
    return this.owner!.open(editor);
  }

  /** The branch that is here, which is made if it is a container that is missing. */
  open(editor: Editor): Branch {
    const stored = this.storedBranch;
    if (this.detached) throw this.refusal('It shows data that is not stored, so it cannot be written.');
    if (this.role === 'entry' && stored === undefined) throw this.refusal('The entry no longer exists.');
    if (this.parent === undefined) return stored!;
    const holder = this.openHolder(editor);
    return stored ?? editor.open(holder, this.shape);
  }

  /** Every read and write comes here for each level of its path, so the tree is looked up once and handed on. */
  private storedIn(tree: DataTree): Slot {
    if (this.known.outermost !== tree.shapes && this.isLive) this.followSchema();
    const { parent, role, pinned } = this;
    if (this.detached) return pinned;
    if (parent === undefined) return tree.root;
    const above = parent.storedIn(tree);
    if (above === undefined) return undefined;
    if (role === 'node') return slotOf(above as Branch, this.known);
    if (role === 'entry') return this.findEntry(above as Entries);
    return hasValue(above as Value[], pinned!) ? pinned : undefined;
  }

  private keepEntry(branch: Branch, cursor: Cursor): Cursor {
    if (notesOf(branch).cursor === undefined && this.isLive) openNotes(branch).cursor = cursor;
    else (this.entries ??= new WeakMap()).set(branch, cursor);
    return cursor;
  }

  private refusal(message: string): YangError {
    return new YangError({ code: 'not-stored', tag: 'data-missing', ...faultAt(this.path), message });
  }

  /**
   * An entry that was replaced is followed to the one with its key, and after a change of schema, with its position.
   */
  private findEntry(entries: Entries): Branch | undefined {
    const entry = this.pinned as Branch;
    if (entries.has(entry)) return entry;
    const keyed = this.known.layout.keys.length > 0;
    if (!keyed && entry[SHAPE] === this.known) return undefined;
    const heir = keyed ? entries.get(keyFrom(this.known, keyValues(entry))) : entries.all()[positionIn(entry)];
    if (heir) this.moveTo(heir);
    return heir;
  }

  /** Finds the shape of the same name in the new schema. Without one, the cursor shows nothing from then on. */
  private followSchema(): void {
    const above = this.parent?.shape;
    const { name, module } = this.known;
    const shape = !above
      ? this.datastore.tree.shapes.root
      : this.role === 'node'
        ? this.parent!.names.named(name, module)
        : above;
    if (shape?.kind !== this.known.kind || shape.outermost !== this.datastore.tree.shapes) {
      [this.detached, this.pinned] = [true, undefined];
      return;
    }
    const old = this.children ?? [];
    this.known = shape;
    this.children = [];
    for (const child of old)
      if (child && child.shape.outermost === shape.outermost) this.children[child.known.rank] = child;
  }
}

function isBlank(branch: Branch): boolean {
  return branch.every((held, slot) => slot < POSITION || held === undefined);
}

/** The cursor of a node that an expression or a check came upon. */
export function cursorAt(datastore: Datastore, node: DataNode): Cursor {
  if (!isBranch(node)) {
    const cursor = cursorAt(datastore, node.parent).child(node.shape);
    return node.shape.kind === 'leaf-list' && node.value !== undefined ? cursor.value(node.value) : cursor;
  }
  const [shape, parent] = node;
  const cursor = parent ? cursorAt(datastore, parent).child(shape) : datastore.root;
  if (shape.kind !== 'list') return cursor.stored === node || isBlank(node) ? cursor : cursor.showing(node);
  if (cursor.storedEntries?.has(node)) return cursor.entry(node);
  return new Cursor(datastore, shape, cursor, 'entry', node, true);
}

/** The node that an expression starts at. For a list, `cursor` must be one of its entries. */
export function nodeAt(cursor: Cursor): DataNode {
  const { shape, stored } = cursor;
  if (!shape.isTerminal && shape.kind !== 'operation') return cursor.anchor;
  const parent = cursor.owner!.anchor;
  const value = stored ?? (shape.kind === 'leaf' ? cursor.datastore.tree.host.implied(parent, shape) : undefined);
  const isOne = shape.kind === 'leaf' || cursor.role === 'value';
  return new Leaf(parent, shape, isOne ? value : undefined, 0);
}
