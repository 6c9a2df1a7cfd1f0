import { isSameKey } from '../../path/data-path';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { sameData } from '../../tree/storage/before';
import { type Branch, hasData, newBranch, type Slot, slotOf } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import { extrasOf } from '../../tree/storage/extras';
import { joinValues, keyValues } from '../../tree/storage/keys';
import { type Annotations, annotationsIn, ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import type { Value } from '../../types/codec';
import { STORED } from '../output/output-rules';
import { PlainWriter } from '../output/plain-writer';
import { refuseUnknown } from '../output/refusals';

/** An entry of a list or a value of a leaf-list. */
export interface Instance {
  readonly keys: readonly Value[];
  readonly entry?: Branch;
  readonly annotations?: Annotations | undefined;
  /** The keys of the instance before it in its list, for when only some of the instances are compared. */
  readonly follows?: readonly Value[] | undefined;
}

/** The indexes of a longest increasing subsequence. The entries there keep their order, and need no `move`. */
function longestRise(numbers: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous = numbers.map((number, index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (numbers[ends[middle]!]! < number) low = middle + 1;
      else high = middle;
    }
    ends[low] = index;
    return ends[low - 1];
  });
  const run = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = previous[index]) run.add(index);
  return run;
}

/** The instances by key, unless some share one, as values may in state data. */
function byKey(instances: readonly Instance[]): Map<string, Instance> | undefined {
  const map = new Map(instances.map((instance) => [joinValues(instance.keys), instance]));
  return map.size === instances.length ? map : undefined;
}

/** Where an instance goes in a list or leaf-list that the user orders. */
export interface Spot {
  /** The keys of the instance that it comes after. Without them it comes first. */
  readonly after: readonly Value[] | undefined;
  /** Whether only new instances follow it, so that adding each of them at the end puts all in place. */
  readonly isAtEnd: boolean;
}

/** One difference between two trees. YANG Patch, edit-config and gNMI each spell these in their own way. */
export interface Change {
  /** `annotate` gives `parent` itself other annotations, and has its shape. */
  readonly kind: 'create' | 'delete' | 'replace' | 'move' | 'annotate';
  /** The branch of the wanted tree that the node is in, or an empty stand-in for a container that it lacks. */
  readonly parent: Branch;
  readonly shape: Shape;
  /** The entry or value that changes. Without it, the whole node does. */
  readonly instance?: Instance;
  /** What the whole node held. */
  readonly old?: Slot;
  readonly spot?: Spot | undefined;
}

export interface DiffRules {
  /**
   * Compares the children of a non-presence container that only one side has, and so never creates or deletes it whole.
   * Where the changes are applied, it may hold nodes that the diff has not seen.
   */
  readonly opensContainers?: boolean;
  /** Takes values with one text, such as the number 7 and the string "7" in a union, for the same, as XML must. */
  readonly comparesText?: boolean;
}

/** Finds the changes that turn one tree into another of the same shapes, in an order in which they can be made. */
export class Differ {
  readonly changes: Change[] = [];
  /** It gives the RFC 7951 form of the wanted data. */
  readonly writer: PlainWriter;

  constructor(
    wanted: DataTree,
    private readonly diagnostics: Diagnostics,
    private readonly rules: DiffRules = {},
  ) {
    this.writer = new PlainWriter(wanted, STORED, true, (branch) => refuseUnknown(branch, diagnostics));
  }

  branch(from: Branch, to: Branch): void {
    const shape = from[SHAPE];
    const { children } = shape.layout;
    if (!sameData(extrasOf(from).unknown, extrasOf(to).unknown))
      for (const side of [from, to]) refuseUnknown(side, this.diagnostics);
    if (!sameData(ownAnnotations(from), ownAnnotations(to))) this.changes.push({ kind: 'annotate', parent: to, shape });
    // Deletions come first. Writing one case of a choice removes the other, which could then not be deleted.
    const goes = (child: Shape): boolean => !hasData(child, slotOf(to, child));
    for (const child of children) if (goes(child)) this.child(from, to, child);
    for (const child of children) if (!goes(child)) this.child(from, to, child);
  }

  protected hadData(shape: Shape, old: Slot): boolean {
    return hasData(shape, old);
  }

  /** The old data of a slot, with all that was below it. */
  protected whole(_from: Branch, _shape: Shape, old: Slot): Slot {
    return old;
  }

  /** The entries to compare. */
  protected entries(_shape: Shape, old: Entries | undefined, held: Entries | undefined): [Instance[], Instance[]] {
    const instances = (list?: Entries): Instance[] =>
      (list?.all() ?? []).map((entry) => ({ keys: keyValues(entry), entry }));
    return [instances(old), instances(held)];
  }

  /** The values to compare. */
  protected values(from: Branch, to: Branch, shape: Shape): [Instance[], Instance[]] {
    return [valuesAsInstances(from, shape, slotOf(from, shape)), valuesAsInstances(to, shape, slotOf(to, shape))];
  }

  protected child(from: Branch, to: Branch, shape: Shape): void {
    const old = this.hadData(shape, slotOf(from, shape)) ? slotOf(from, shape) : undefined;
    const held = hasData(shape, slotOf(to, shape)) ? slotOf(to, shape) : undefined;
    if (old === undefined && held === undefined) return;
    const sides =
      shape.kind === 'leaf-list'
        ? this.values(from, to, shape)
        : shape.layout.keys.length > 0
          ? this.entries(shape, old as Entries | undefined, held as Entries | undefined)
          : [];
    const [olds, news] = sides.map(byKey);
    if (olds && news) this.many(to, shape, olds, news);
    else if (shape.nonPresence && this.rules.opensContainers)
      this.branch((old ?? newBranch(shape, from)) as Branch, (held ?? newBranch(shape, to)) as Branch);
    else if (held === undefined) this.changes.push({ kind: 'delete', parent: to, shape, old });
    else if (old === undefined) this.changes.push({ kind: 'create', parent: to, shape });
    else if (shape.kind === 'container') this.branch(old as Branch, held as Branch);
    else if (!this.isSame(shape, from, this.whole(from, shape, old), to))
      this.changes.push({ kind: 'replace', parent: to, shape });
  }

  private isSame(shape: Shape, from: Branch, old: Slot, to: Branch): boolean {
    const held = slotOf(to, shape);
    if (shape.kind === 'leaf' && this.rules.comparesText)
      return (
        isSameKey(old as Value, held as Value) &&
        sameData(annotationsIn(from, shape, old), annotationsIn(to, shape, held))
      );
    return sameData(this.writer.member({}, from, shape, old), this.writer.member({}, to, shape, held));
  }

  /** Whether a key has kept its text but is now of another member of its union. No edit may write a key alone. */
  private changesType(old: Instance, { keys }: Instance): boolean {
    return !this.rules.comparesText && keys.some((key, index) => typeof key !== typeof old.keys[index]);
  }

  private many(parent: Branch, shape: Shape, olds: Map<string, Instance>, news: Map<string, Instance>): void {
    const add = (kind: Change['kind'], instance: Instance, spot?: Spot): void => {
      this.changes.push({ kind, parent, shape, instance, spot });
    };
    const ordered = shape.node.orderedByUser;
    for (const [key, old] of olds) if (!news.has(key)) add('delete', old);
    const oldPositions = new Map([...(ordered ? olds.keys() : [])].map((key, position) => [key, position]));
    const kept = [...news.keys()].flatMap((key) => oldPositions.get(key) ?? []);
    const staying = longestRise(kept);
    let previous: Instance | undefined;
    let shared = 0;
    for (const [key, instance] of news) {
      const old = olds.get(key);
      const spot = ordered ? { after: instance.follows ?? previous?.keys, isAtEnd: shared === kept.length } : undefined;
      previous = instance;
      if (!old) {
        add('create', instance, spot);
        continue;
      }
      if (ordered && !staying.has(shared++)) add('move', instance, spot);
      if (this.changesType(old, instance) || !sameData(old.annotations, instance.annotations)) add('replace', instance);
      else if (old.entry) this.branch(old.entry, instance.entry!);
    }
  }
}

/** The values of a leaf-list. */
export function valuesAsInstances(parent: Branch, shape: Shape, held: Slot): Instance[] {
  const annotations = annotationsIn(parent, shape, held);
  return ((held ?? []) as Value[]).map((value, index) => ({ keys: [value], annotations: annotations?.[index] }));
}
