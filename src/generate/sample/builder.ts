import { YangError } from 'yang-ts';
import { toRaise } from '../../base/limits';
import { hasInstances } from '../../path/data-path';
import type { SchemaNode } from '../../schema/nodes';
import { type Case, type Choice, rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import type { Value } from '../../types/codec';
import { isRequired, isRetired } from '../shared/members';
import { Instance } from './instance';
import { leadingTo, type Scope } from './scope';
import { firstValues } from './values';

/** A node in the making takes about this many times the memory of one that is read from JSON. */
const WEIGHT = 10;

/** The leaf that a leafref takes its value from, for as long as that lies in the same entry of `list`. */
function originIn(list: Shape, leaf: Shape): Shape {
  const target = list.shapes.shapeOf(leaf.node.references[0]?.target);
  const isInside = target && target !== leaf && !target.isKey && target.lineage().includes(list);
  return isInside ? originIn(list, target) : leaf;
}

/** Whether a mounted top node is also reached by a parent reference, so that its data belongs outside. */
function isBorrowed(shape: Shape): boolean {
  return shape.isTop && (shape.shapes.mount?.borrowsNamesakeOf(shape) ?? false);
}

/** At an inline mount point, a choice may be of the schema of another instance. */
function isAmong({ cases }: Choice, { shape, names }: Instance): boolean {
  return names === shape.layout || cases.some(({ members }) => members.some((one) => names.children.includes(one)));
}

/** Adds nodes to a sample, with values that fit their types. References and conditions are left to others. */
export class SampleBuilder {
  readonly root: Instance;
  /** The leaves that were added since references were last linked. */
  readonly unlinked: Instance[] = [];
  /** The leaves for which no value was found. */
  readonly valueless = new Set<Shape>();
  private readonly refused = new Map<Instance, Set<Shape>>();
  private readonly values = new Map<Shape, { asked: number; found: Value[] }>();
  private readonly leads: (node: SchemaNode) => boolean;
  private size = 0;

  constructor(
    root: Shape,
    readonly scope: Scope,
  ) {
    this.root = new Instance(root);
    this.leads = leadingTo(root, scope);
  }

  build(): void {
    const { path, depth } = this.scope;
    if (path.length === 0) {
      this.fill(this.root, depth, false);
      return;
    }
    let at: Instance | undefined = this.root;
    for (const { shape, values } of path) {
      // The way down comes first, so that it decides the choices.
      at = at?.all(shape)[0] ?? (at && this.create(at, shape));
      if (!at) break;
      at.isPinned = true;
      const keys = shape.kind === 'list' ? at.children : [at];
      for (const [index, value] of values.entries())
        if (value !== undefined) Object.assign(keys[index]!, { value, isSettled: true });
    }
    if (at && !at.shape.isTerminal) this.fill(at, depth - 1, true);
    for (const { shape, parent } of this.root.flatten().filter(({ isPinned }) => isPinned)) {
      if (!shape.isTerminal) this.fill(parent!.all(shape)[0]!, 0, false);
      this.addAll(parent!, shape, 0, false);
    }
  }

  /** The instance at this place among those of `shape`. If it is missing, it is added with only what it must have. */
  ensure(parent: Instance, shape: Shape, index = 0): Instance | undefined {
    if (rivalsOf(shape.inCase).some((rival) => parent.all(rival).length > 0)) return undefined;
    if (parent.all(shape).length <= index && index < shape.node.maxElements) {
      this.addAll(parent, shape, 0, false, index + 1);
      if (shape.inCase) this.fillCase(parent, shape.inCase, 0, false);
    }
    return parent.all(shape)[index];
  }

  /** Whether a node is what the user asked for or on the way to that, and not only there to be referred to. */
  isAskedFor({ shape, isPinned }: Instance): boolean {
    return this.scope.path.length > 0 ? isPinned : this.leads(shape.node);
  }

  /** Takes a node away for good. */
  refuse(instance: Instance): void {
    const parent = instance.parent!;
    instance.detach();
    this.refused.set(parent, (this.refused.get(parent) ?? new Set<Shape>()).add(instance.shape));
  }

  /** Fills the first case that yields data, unless one is in use. The default case is tried first. */
  choose(parent: Instance, choice: Choice, levels = 0, isWanted = false, isNeeded = true): boolean {
    const rank = ({ node }: Case): number =>
      (isWanted || this.leads(node) ? 0 : 4) + (isRetired(node) ? 2 : 0) + (node === choice.node.defaultCase ? 0 : 1);
    const used = choice.cases.find((one) => parent.has(one));
    for (const one of used ? [used] : choice.cases.toSorted((a, b) => rank(a) - rank(b))) {
      const isAsked = levels > 0 && (isWanted || this.leads(one.node));
      if (!used && !isAsked && !isNeeded) continue;
      this.fillCase(parent, one, levels, isWanted);
      if (isNeeded) one.members.some((member) => this.hasData(parent, one) || this.insist(parent, member));
      if (this.hasData(parent, one)) return !used;
      if (!used) for (const member of one.members) for (const child of parent.all(member)) child.detach();
    }
    return false;
  }

  private hasData(parent: Instance, { members }: Case): boolean {
    return members.some((member) => parent.all(member).some((child) => !child.isVoid));
  }

  /** Adds a node, and to a container that would be empty its first child. */
  private insist(parent: Instance, shape: Shape): boolean {
    const child = this.ensure(parent, shape);
    if (!child?.isVoid || child.names.children.some((below) => this.insist(child, below))) return child !== undefined;
    child.detach();
    return false;
  }

  private fill(parent: Instance, levels: number, isWanted: boolean): void {
    this.fillCase(parent, undefined, levels, isWanted);
  }

  /**
   * @param levels How many more levels have their optional nodes.
   * @param isWanted Whether the parent is what the user asked for, and not only on the way to that.
   */
  private fillCase(parent: Instance, inCase: Case | undefined, levels: number, isWanted: boolean): void {
    const { children } = parent.names;
    const { modules, onlyMandatory } = this.scope;
    for (const shape of children) {
      if (shape.inCase !== inCase) continue;
      const wanted = isWanted || modules.has(shape.module);
      // Without the outermost entries, a sample of only what is mandatory would nearly always be empty.
      const isOutermost = !isWanted || (this.scope.path.length === 0 && this.isOnlyContainers(parent));
      const isShown = !onlyMandatory || (isOutermost && !shape.isTerminal);
      const isAsked = levels > 0 && isShown && (wanted || this.leads(shape.node)) && !isBorrowed(shape);
      if (isAsked && !shape.recurs && !shape.isObsolete && !isRetired(shape.node))
        this.addAll(parent, shape, levels - 1, wanted);
      else if (this.isRequired(shape.node)) this.addAll(parent, shape, 0, false);
    }
    for (const choice of parent.shape.layout.choices) {
      if (choice.within !== inCase || !isAmong(choice, parent)) continue;
      const isNeeded = this.isRequired(choice.node);
      this.choose(parent, choice, onlyMandatory && isWanted ? 0 : levels, isWanted, isNeeded);
    }
  }

  private isOnlyContainers({ shape, parent }: Instance): boolean {
    return !parent || (shape.nonPresence && this.isOnlyContainers(parent));
  }

  /** A node with a condition is added only once the check of the whole finds it missing. */
  private isRequired(node: SchemaNode): boolean {
    const { withState } = this.scope;
    return isRequired(node, ({ enabled, whens, config }) => !enabled || whens.length > 0 || !(config || withState));
  }

  private addAll(parent: Instance, shape: Shape, levels: number, isWanted: boolean, atLeast = 1): void {
    const { minElements, defaults } = shape.node;
    const count = hasInstances(shape) ? Math.max(atLeast, minElements, defaults.length) : 1;
    while (parent.all(shape).length < count) {
      const child = this.create(parent, shape);
      if (!child) return;
      if (!shape.isTerminal) this.fill(child, levels, isWanted);
    }
  }

  /** Adds one instance, with its value or its keys. It adds none if they cannot be had. */
  private create(parent: Instance, shape: Shape): Instance | undefined {
    if ((shape.state && !this.scope.withState) || this.refused.get(parent)?.has(shape)) return undefined;
    this.count(shape);
    const index = parent.all(shape).length;
    const child = parent.append(shape);
    const isWhole =
      shape.kind === 'list' ? this.identify(child, index) : !shape.node.type || this.giveValue(child, index);
    if (isWhole && shape.node.type) this.unlinked.push(child);
    if (!isWhole) child.detach();
    return isWhole ? child : undefined;
  }

  private count({ outermost, depth }: Shape): void {
    const { inputNodes, dataDepth } = outermost.schema.limits;
    const most = Math.ceil(inputNodes / WEIGHT);
    const hint = 'Ask for a path, or for fewer levels.';
    if (++this.size > most)
      throw new YangError({
        code: 'too-big',
        message: `The sample has over ${most} nodes. ${toRaise('inputNodes')}`,
        hint,
      });
    if (depth > dataDepth)
      throw new YangError({
        code: 'too-deep',
        message: `The sample nests over ${dataDepth} deep. ${toRaise('dataDepth')}`,
      });
  }

  private giveValue(leaf: Instance, variant: number): boolean {
    const found = this.firstValues(leaf.shape, variant + 1);
    if (found.length === 0) this.valueless.add(leaf.shape);
    // RFC 7950 7.7: the values of state data may repeat.
    const mayRepeat = leaf.shape.state && leaf.shape.kind === 'leaf-list';
    const value = found[mayRepeat ? variant % found.length : variant];
    if (value !== undefined) Object.assign(leaf, { value, variant });
    return value !== undefined;
  }

  private firstValues(shape: Shape, count: number): Value[] {
    let known = this.values.get(shape);
    if (!known || known.asked < count) {
      const asked = 2 * count - 1;
      known = { asked, found: firstValues(shape, asked) };
      this.values.set(shape, known);
    }
    return known.found;
  }

  /** Gives an entry its keys, and makes them and the leaves of each `unique` differ from those of the entries before it. */
  private identify(entry: Instance, index: number): boolean {
    const list = entry.shape;
    const { keys } = list.layout;
    if (!keys.every((key) => this.create(entry, key))) return false;
    const uniques = list.node.uniques.map((leaves) => leaves.flatMap((leaf) => list.shapes.shapeOf(leaf) ?? []));
    for (const leaves of index > 0 ? [keys, ...uniques] : []) {
      // The leaves count up as the digits of a number do, each with as many digits as it has values.
      let rest = index;
      for (const shape of leaves.map((leaf) => originIn(list, leaf))) {
        const leaf = shape
          .lineage(list.depth)
          .reduce<Instance | undefined>((at, step) => at && this.ensure(at, step), entry);
        if (!leaf) continue;
        const radix = this.firstValues(shape, index + 1).length;
        this.giveValue(leaf, Math.max(leaf.variant, rest % radix));
        rest = Math.floor(rest / radix);
      }
      if (rest > 0 && leaves === keys && keys.length > 0) return false;
    }
    return true;
  }
}
