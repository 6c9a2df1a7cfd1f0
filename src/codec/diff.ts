import { type Branch, hasData, SHAPE, type Slot, slotOf } from '../tree/branch';
import type { Entries } from '../tree/entries';
import { extrasOf } from '../tree/extras';
import type { Findings } from '../tree/findings';
import type { Members } from '../tree/input';
import { joinValues, keyValues } from '../tree/keys';
import { annotationsIn, ownAnnotations } from '../tree/metadata';
import { sameData } from '../tree/past';
import type { Shape } from '../tree/shape';
import type { DataTree } from '../tree/tree';
import type { Value } from '../types/codec';
import type { PatchEdit } from './patch';
import { PlainWriter } from './plain';
import { refuseUnknown } from './refusals';
import { printResourceStep } from './resource-path';
import { STORED } from './selection';

/** An entry of a list or a value of a leaf-list. */
interface Instance {
  readonly keys: readonly Value[];
  readonly entry?: Branch;
  readonly annotations?: unknown;
}

/** The indexes of a longest run in `numbers` that only rises. The entries there need not move. */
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

function qualified({ module, name }: Shape): string {
  return module ? `${module}:${name}` : name;
}

/** Finds the edits of a YANG Patch (RFC 8072) that turn one tree into another of the same shapes. */
export class Differ {
  readonly edits: PatchEdit[] = [];
  private readonly writer: PlainWriter;

  constructor(
    wanted: DataTree,
    private readonly findings: Findings,
  ) {
    this.writer = new PlainWriter(wanted, STORED, true);
  }

  branch(path: string, from: Branch, to: Branch): void {
    const shape = from[SHAPE];
    const { children, keys } = shape.layout;
    if (!sameData(extrasOf(from).unknown, extrasOf(to).unknown))
      for (const side of [from, to]) refuseUnknown(side, this.findings);
    if (!sameData(ownAnnotations(from), ownAnnotations(to))) {
      const data: Members = { '@': this.writer.annotations(ownAnnotations(to) ?? new Map()) };
      for (const key of keys) this.writer.member(data, to, key, slotOf(to, key));
      this.add('merge', path, { value: { [qualified(shape)]: shape.kind === 'list' ? [data] : data } });
    }
    // What goes comes first, since writing one case of a choice would remove the other unasked.
    const goes = (child: Shape): boolean => !hasData(child, slotOf(to, child));
    for (const child of children) if (goes(child)) this.child(path, from, to, child);
    for (const child of children) if (!goes(child)) this.child(path, from, to, child);
  }

  private add(operation: PatchEdit['operation'], target: string, more?: Partial<PatchEdit>): void {
    this.edits.push({ 'edit-id': `${this.edits.length + 1}`, operation, target, ...more });
  }

  private child(path: string, from: Branch, to: Branch, shape: Shape): void {
    const [old, held] = [from, to].map((side) =>
      hasData(shape, slotOf(side, shape)) ? slotOf(side, shape) : undefined,
    );
    if (old === undefined && held === undefined) return;
    const target = path + printResourceStep(shape);
    const editValue = (side: Branch, slot: Slot): Members =>
      this.writer.member({}, side, shape, slot, qualified(shape));
    const isMany = shape.kind === 'list' || shape.kind === 'leaf-list';
    const [olds, news] = isMany ? [this.instances(from, shape, old), this.instances(to, shape, held)] : [];
    if (olds && news) this.many(path, shape, olds, news);
    else if (held === undefined) this.add('delete', target);
    else if (old === undefined) this.add('create', target, { value: editValue(to, held) });
    else if (shape.kind === 'container') this.branch(target, old as Branch, held as Branch);
    else if (!sameData(editValue(from, old), editValue(to, held)))
      this.add('replace', target, { value: editValue(to, held) });
  }

  /** The instances by key, unless some have no key of their own, as may be in state data. */
  private instances(parent: Branch, shape: Shape, held: Slot): Map<string, Instance> | undefined {
    const annotations = shape.isTerminal ? annotationsIn(parent, shape, held) : undefined;
    const all: Instance[] = shape.isTerminal
      ? ((held ?? []) as Value[]).map((value, index) => ({
          keys: [value],
          annotations: annotations?.[index] && this.writer.annotations(annotations[index]),
        }))
      : ((held as Entries | undefined)?.all() ?? []).map((entry) => ({ keys: keyValues(entry), entry }));
    const byKey = new Map(all.map((instance) => [joinValues(instance.keys), instance]));
    return byKey.size === all.length && (shape.isTerminal || shape.layout.keys.length > 0) ? byKey : undefined;
  }

  private many(path: string, shape: Shape, olds: Map<string, Instance>, news: Map<string, Instance>): void {
    const targetOf = ({ keys }: Instance): string => path + printResourceStep(shape, keys);
    const name = qualified(shape);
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
      const place = (): Partial<PatchEdit> =>
        previous ? { point: targetOf(previous), where: 'after' } : { where: 'first' };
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
