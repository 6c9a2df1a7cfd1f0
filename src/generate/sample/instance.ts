import { type DataPath, hasInstances } from '../../path/data-path';
import { printIdentifier } from '../../path/instance-identifier';
import type { Case } from '../../tree/shape/choice';
import type { Names } from '../../tree/shape/names';
import type { Shape } from '../../tree/shape/shape';
import { textOf, type Value } from '../../types/codec';

/** One node of a sample in the making: the root, a container, a list entry, a leaf, or one value of a leaf-list. */
export class Instance {
  /** The instance that a leafref takes its value from, or that an instance identifier names. */
  target: Instance | undefined = undefined;
  /** Whether a condition or the user's path has chosen its value. */
  isSettled = false;
  /** Whether it is on the user's path, and so stays even if it is not valid. */
  isPinned = false;
  /** Which of its type's values a leaf started with, which is what tells entries apart. */
  variant = 0;
  private own: Value | undefined = undefined;
  private members: Map<Shape, Instance[]> | undefined = undefined;

  constructor(
    readonly shape: Shape,
    readonly parent?: Instance,
  ) {}

  /** The root of its schema: that of the sample, or an instance of the mount point. */
  get root(): Instance {
    return this.ancestorAt(this.shape.shapes.root.depth);
  }

  /** The children that it can have. At an inline mount point, the keys on the way decide. */
  get names(): Names {
    const { layout, outermost } = this.shape;
    return outermost.varies ? layout.along(this.path) : layout;
  }

  /** The nearest list entry or leaf-list value, which may be itself. */
  get entry(): Instance | undefined {
    return hasInstances(this.shape) ? this : this.parent?.entry;
  }

  get isAttached(): boolean {
    return !this.parent || (this.parent.all(this.shape).includes(this) && this.parent.isAttached);
  }

  get isIdentifier(): boolean {
    return this.shape.node.type?.base === 'instance-identifier';
  }

  /** The end of its chain of leafrefs. */
  get origin(): Instance {
    return this.target && !this.isIdentifier ? this.target.origin : this;
  }

  get value(): Value | undefined {
    const { target } = this.origin;
    return target ? printIdentifier(target.path.slice(target.root.shape.depth)) : this.origin.own;
  }

  set value(value: Value | undefined) {
    const { origin } = this;
    origin.own = value;
    origin.target = undefined;
  }

  /** The values of an entry's keys, or the one value of a leaf-list. */
  get keys(): Value[] {
    const { kind } = this.shape;
    if (kind === 'leaf-list') return [this.value!];
    return kind === 'list' ? this.shape.layout.keys.map((key) => this.all(key)[0]!.value!) : [];
  }

  get path(): DataPath<Shape> {
    return this.parent ? [...this.parent.path, { shape: this.shape, values: this.keys }] : [];
  }

  /** Whether it says nothing: a non-presence container with no data below it. */
  get isVoid(): boolean {
    return this.shape.nonPresence && this.children.every((child) => child.isVoid);
  }

  /** In the order of the schema. */
  get groups(): [Shape, Instance[]][] {
    return [...(this.members ?? [])].filter(([, all]) => all.length > 0).sort(([a], [b]) => a.rank - b.rank);
  }

  get children(): Instance[] {
    return this.groups.flatMap(([, all]) => all);
  }

  ancestorAt(depth: number): Instance {
    return this.shape.depth > depth ? this.parent!.ancestorAt(depth) : this;
  }

  all(shape: Shape): readonly Instance[] {
    return this.members?.get(shape) ?? [];
  }

  has({ members }: Pick<Case, 'members'>): boolean {
    return members.some((member) => this.all(member).length > 0);
  }

  /** Itself and all below it, in the order of the document. */
  flatten(into: Instance[] = []): Instance[] {
    into.push(this);
    for (const child of this.children) child.flatten(into);
    return into;
  }

  append(shape: Shape): Instance {
    const child = new Instance(shape, this);
    this.members ??= new Map();
    if (!this.members.get(shape)?.push(child)) this.members.set(shape, [child]);
    return child;
  }

  detach(): void {
    const { parent, shape } = this;
    parent?.members?.set(
      shape,
      parent.all(shape).filter((sibling) => sibling !== this),
    );
  }

  /** The RFC 7951 form of what it holds. */
  toJSON(): unknown {
    if (this.shape.kind === 'any') return {};
    if (this.shape.isTerminal) return this.value ?? [null];
    const members = this.groups.map(([{ member, kind }, all]) => {
      const data = all.map((child) => child.toJSON());
      return [member, kind === 'list' || kind === 'leaf-list' ? data : data[0]];
    });
    return Object.fromEntries(members);
  }

  /** Takes away the entries and values that repeat an earlier one, as they do where a type has too few values. */
  dropRepeats(): void {
    for (const [shape, all] of this.groups) {
      for (const child of all) child.dropRepeats();
      if (all.length < 2 || all[0]!.keys.length === 0 || (shape.kind === 'leaf-list' && shape.state)) continue;
      const byKeys = new Map(all.toReversed().map((child) => [JSON.stringify(child.keys.map(textOf)), child]));
      const kept = new Set(byKeys.values());
      this.members!.set(
        shape,
        all.filter((child) => kept.has(child)),
      );
    }
  }
}
