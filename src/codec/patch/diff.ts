import { printResourceStep } from '../../path/resource-path';
import type { Members } from '../../tree/input';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { sameData } from '../../tree/storage/before';
import { type Branch, hasData, type Slot, slotOf } from '../../tree/storage/branch';
import type { Entries } from '../../tree/storage/entries';
import { extrasOf } from '../../tree/storage/extras';
import { joinValues, keyValues } from '../../tree/storage/keys';
import { annotationsIn, ownAnnotations } from '../../tree/storage/metadata';
import type { DataTree } from '../../tree/validate/data-tree';
import type { Diagnostics } from '../../tree/validate/diagnostics';
import type { Value } from '../../types/codec';
import { STORED } from '../output/output-rules';
import { PlainWriter } from '../output/plain-writer';
import { refuseUnknown } from '../output/refusals';
import type { PatchEdit, YangPatch } from './patch';

/** An entry of a list or a value of a leaf-list. */
export interface Instance {
  readonly keys: readonly Value[];
  readonly entry?: Branch;
  readonly annotations?: unknown;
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

/** Finds the edits of a YANG Patch (RFC 8072) that turn one tree into another of the same shapes. */
export class Differ {
  private readonly edits: PatchEdit[] = [];
  private readonly writer: PlainWriter;

  constructor(
    wanted: DataTree,
    private readonly diagnostics: Diagnostics,
  ) {
    this.writer = new PlainWriter(wanted, STORED, true, (branch) => refuseUnknown(branch, diagnostics));
  }

  patch(id: string): YangPatch {
    return { 'ietf-yang-patch:yang-patch': { 'patch-id': id, edit: this.edits } };
  }

  branch(path: string, from: Branch, to: Branch): void {
    const shape = from[SHAPE];
    const { children, keys } = shape.layout;
    if (!sameData(extrasOf(from).unknown, extrasOf(to).unknown))
      for (const side of [from, to]) refuseUnknown(side, this.diagnostics);
    if (!sameData(ownAnnotations(from), ownAnnotations(to))) {
      const data: Members = { '@': this.writer.annotations(ownAnnotations(to) ?? new Map()) };
      for (const key of keys) this.writer.member(data, to, key, slotOf(to, key));
      this.add('merge', path, { value: { [shape.qualifiedName]: shape.kind === 'list' ? [data] : data } });
    }
    // Deletions come first. Writing one case of a choice removes the other, which could then not be deleted.
    const goes = (child: Shape): boolean => !hasData(child, slotOf(to, child));
    for (const child of children) if (goes(child)) this.child(path, from, to, child);
    for (const child of children) if (!goes(child)) this.child(path, from, to, child);
  }

  private add(operation: PatchEdit['operation'], target: string, more?: Partial<PatchEdit>): void {
    this.edits.push({ 'edit-id': `${this.edits.length + 1}`, operation, target, ...more });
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

  protected child(path: string, from: Branch, to: Branch, shape: Shape): void {
    const old = this.hadData(shape, slotOf(from, shape)) ? slotOf(from, shape) : undefined;
    const held = hasData(shape, slotOf(to, shape)) ? slotOf(to, shape) : undefined;
    if (old === undefined && held === undefined) return;
    const target = path + printResourceStep(shape);
    const editValue = (side: Branch, slot: Slot): Members =>
      this.writer.member({}, side, shape, slot, shape.qualifiedName);
    const sides =
      shape.kind === 'leaf-list'
        ? [this.values(from, shape, old), this.values(to, shape, held)]
        : shape.layout.keys.length > 0
          ? this.entries(shape, old as Entries | undefined, held as Entries | undefined)
          : [];
    const [olds, news] = sides.map(byKey);
    if (olds && news) this.many(path, shape, olds, news);
    else if (held === undefined) this.add('delete', target);
    else if (old === undefined) this.add('create', target, { value: editValue(to, held) });
    else if (shape.kind === 'container') this.branch(target, old as Branch, held as Branch);
    else if (!sameData(editValue(from, this.whole(from, shape, old)), editValue(to, held)))
      this.add('replace', target, { value: editValue(to, held) });
  }

  private values(parent: Branch, shape: Shape, held: Slot): Instance[] {
    const annotations = annotationsIn(parent, shape, held);
    return ((held ?? []) as Value[]).map((value, index) => ({
      keys: [value],
      annotations: annotations?.[index] && this.writer.annotations(annotations[index]),
    }));
  }

  private many(path: string, shape: Shape, olds: Map<string, Instance>, news: Map<string, Instance>): void {
    const targetOf = ({ keys }: Instance): string => path + printResourceStep(shape, keys);
    const name = shape.qualifiedName;
    const editValue = ({ keys, entry, annotations }: Instance): Members =>
      entry
        ? { [name]: [this.writer.branch(entry)] }
        : { [name]: this.writer.slot(shape, keys), ...(annotations ? { [`@${name}`]: [annotations] } : {}) };
    const ordered = shape.node.orderedByUser;
    for (const [key, old] of olds) if (!news.has(key)) this.add('delete', targetOf(old));
    const oldPositions = new Map([...(ordered ? olds.keys() : [])].map((key, position) => [key, position]));
    const staying = longestRise([...news.keys()].flatMap((key) => oldPositions.get(key) ?? []));
    let previous: Instance | undefined;
    let shared = 0;
    for (const [key, instance] of news) {
      const old = olds.get(key);
      const keys = instance.follows ?? previous?.keys;
      const place = (): Partial<PatchEdit> =>
        keys ? { point: targetOf({ keys }), where: 'after' } : { where: 'first' };
      if (!old)
        this.add(ordered ? 'insert' : 'create', targetOf(instance), {
          ...(ordered && place()),
          value: editValue(instance),
        });
      else if (ordered && !staying.has(shared++)) this.add('move', targetOf(instance), place());
      if (old?.entry) this.branch(targetOf(instance), old.entry, instance.entry!);
      else if (old && !sameData(old.annotations, instance.annotations))
        this.add('replace', targetOf(instance), { value: editValue(instance) });
      previous = instance;
    }
  }
}
