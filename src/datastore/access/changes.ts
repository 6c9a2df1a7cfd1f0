// What a write really changed, node by node, as RFC 8341 3.2.5 judges it.

import type { DataPath } from '../../path/data-path';
import { rivalsOf } from '../../tree/shape/choice';
import type { Shape } from '../../tree/shape/shape';
import { SHAPE } from '../../tree/shape/slots';
import { sameData } from '../../tree/storage/before';
import {
  anyHasData,
  type Branch,
  holdsBranch,
  newBranch,
  putSlot,
  type Slot,
  slotOf,
  valuesOf,
} from '../../tree/storage/branch';
import { pathOf, stepTo } from '../../tree/storage/branch-path';
import { extrasOf } from '../../tree/storage/extras';
import type { Write } from '../../tree/storage/journal';
import { joinValues } from '../../tree/storage/keys';
import { annotationsIn, labelsOf, ownAnnotations } from '../../tree/storage/metadata';
import { nameOf } from '../../tree/storage/values';
import type { Value } from '../../types/codec';
import { instancesIn, stepToInstance } from './readable';
import type { WriteOperation } from './rules';

type Path = DataPath<Shape>;

export interface ChangeListener {
  changed(operation: WriteOperation, path: Path): void;
  /** The write gave a node just as it was already. */
  restated(path: Path): void;
  /** An instance has another place in the list that `parent` holds, unless a later write puts it back. */
  moved(path: Path, parent: Branch): void;
  /** A node is deleted, with all that `walk` tells of. Its choice or its `when` may yet make that a side effect. */
  removed(parent: Branch, shape: Shape, walk: () => void): void;
  /** What was at a path has been taken to another. */
  carried(path: Path): void;
}

/** Visits the configuration in an instance, itself included. A non-presence container is nothing in itself. */
export function eachNode(path: Path, instance: unknown, visit: (path: Path) => void): void {
  const { shape } = path.at(-1)!;
  if (shape.state) return;
  if (!shape.nonPresence) visit(path);
  if (shape.isTerminal) return;
  for (const child of shape.layout.children) eachNodeIn(path, child, slotOf(instance as Branch, child), visit);
}

/** Visits the configuration in a slot of the branch at `above`. */
export function eachNodeIn(above: Path, shape: Shape, held: Slot, visit: (path: Path) => void): void {
  for (const instance of instancesIn(shape, held))
    eachNode([...above, stepToInstance(shape, instance)], instance, visit);
}

/** Whether another case of the node's choice has data, which leaves no room for the node (RFC 7950 7.9). */
export const isDisplaced = (parent: Branch, { inCase }: Shape): boolean =>
  inCase !== undefined && anyHasData(parent, rivalsOf(inCase));

/** Tells a listener of the changes in the journal's entries of one write, which has just been made. */
export class ChangeFinder {
  /** For each entry that was given other keys, the step that led to it before. */
  private readonly formerSteps = new Map<Branch, Path[number]>();
  private readonly added = new Set<Branch>();
  private usesFormerKeys = false;

  constructor(
    private readonly writes: readonly Write[],
    private readonly listener: ChangeListener,
  ) {}

  find(): void {
    for (const write of this.writes)
      if (write.kind === 'set' && write.shape.isKey) this.noteKey(write.parent, write.shape, write.old);
    this.follow();
    if (this.formerSteps.size === 0) return;
    // A renamed entry goes and another comes. What else was written in it may have been written under either name.
    for (const entry of this.formerSteps.keys()) this.whole('create', pathOf(entry), entry);
    this.usesFormerKeys = true;
    this.follow();
    for (const entry of this.formerSteps.keys()) {
      this.whole('delete', this.pathTo(entry), entry);
      eachNode(this.pathTo(entry), entry, (path) => this.listener.carried(path));
    }
  }

  private noteKey(parent: Branch, shape: Shape, old: Slot): void {
    const step = this.formerSteps.get(parent) ?? stepTo(parent);
    const index = parent[SHAPE].layout.keys.indexOf(shape);
    // Only the first write to a key has the value that it began with.
    if (step.values[index] !== slotOf(parent, shape)) return;
    this.formerSteps.set(parent, { ...step, values: step.values.with(index, old as Value) });
  }

  private pathTo(branch: Branch): Path {
    const [, parent] = branch;
    if (!this.usesFormerKeys || !parent) return pathOf(branch);
    return [...this.pathTo(parent), this.formerSteps.get(branch) ?? stepTo(branch)];
  }

  private whole(operation: WriteOperation, path: Path, instance: unknown): void {
    eachNode(path, instance, (each) => this.listener.changed(operation, each));
  }

  private follow(): void {
    const splices = new Map<readonly Value[], (Write & { kind: 'splice' })[]>();
    for (const write of this.writes) {
      const { parent, shape } = write;
      if (shape.state || shape.isKey || shape.inMessage) continue;
      if (write.kind === 'splice') splices.set(write.values, [...(splices.get(write.values) ?? []), write]);
      else if (write.kind === 'add' || write.kind === 'remove' || write.kind === 'move') this.entry(write);
      else if (write.kind === 'arrange') {
        for (const entry of write.entries.all()) this.listener.moved(this.pathTo(entry), parent);
      } else if (write.kind === 'set' && shape.kind === 'extras') {
        const former = parent.slice() as Branch;
        putSlot(former, shape, write.old);
        this.annotations(this.pathTo(parent), former, parent, (child) => this.wasCreated(parent, child));
      } else if (write.kind === 'set') this.slot(this.pathTo(parent), parent, shape, write.old, slotOf(parent, shape));
      else if (shape.node.presence) this.listener.changed('create', [...this.pathTo(parent), { shape, values: [] }]);
    }
    for (const all of splices.values()) this.spliced(all);
  }

  private wasCreated(parent: Branch, shape: Shape): boolean {
    const creates = (write: Write): boolean => write.kind === 'set' && write.old === undefined;
    return this.writes.some((write) => write.parent === parent && write.shape === shape && creates(write));
  }

  private entry({ kind, parent, shape, entry }: Write & { entry: Branch }): void {
    const path = this.pathTo(entry);
    if (kind === 'remove') this.listener.removed(parent, shape, () => this.whole('delete', path, entry));
    else if (kind === 'add') {
      this.added.add(entry);
      this.whole('create', path, entry);
    } else if (!this.added.has(entry)) this.listener.moved(path, parent);
  }

  private spliced(splices: readonly (Write & { kind: 'splice' })[]): void {
    const { parent, shape } = splices[0]!;
    const above = this.pathTo(parent);
    const balances = new Map<unknown, { value: Value; count: number }>();
    const tally = (values: readonly Value[], step: number): void => {
      for (const value of values)
        balances.set(nameOf(value), { value, count: (balances.get(nameOf(value))?.count ?? 0) + step });
    };
    for (const { removed, added } of splices) {
      tally(removed, -1);
      tally(added, 1);
    }
    for (const { value, count } of balances.values()) {
      const path = [...above, { shape, values: [value] }];
      if (count > 0) this.listener.changed('create', path);
      else if (count < 0) this.listener.removed(parent, shape, () => this.listener.changed('delete', path));
      else if (shape.node.orderedByUser) this.listener.moved(path, parent);
    }
  }

  /** Compares what a slot of `parent` held with what has taken its place. */
  private slot(above: Path, parent: Branch, shape: Shape, old: Slot, held: Slot): void {
    const { listener } = this;
    if (shape.state) return;
    const byName = (slot: Slot): Map<string, { path: Path; instance: unknown }> =>
      new Map(
        instancesIn(shape, slot).map((instance) => {
          const step = stepToInstance(shape, instance);
          return [joinValues([...step.values, step.position ?? 0]), { path: [...above, step], instance }];
        }),
      );
    const [olds, news] = [byName(old), byName(held)];
    for (const [name, { path, instance }] of olds) {
      if (news.has(name) || isDisplaced(parent, shape)) continue;
      // Each node in a non-presence container may have its own reason to go.
      if (shape.nonPresence) this.children(path, instance as Branch, newBranch(shape, parent));
      else listener.removed(parent, shape, () => this.whole('delete', path, instance));
    }
    const formerOrder = [...olds.keys()].filter((name) => news.has(name));
    let place = 0;
    for (const [name, { path, instance }] of news) {
      const former = olds.get(name)?.instance;
      if (!olds.has(name)) this.whole('create', path, instance);
      else {
        if (formerOrder[place++] !== name && shape.node.orderedByUser) listener.changed('update', path);
        if (holdsBranch(shape, instance as Slot)) this.branch(path, former as Branch, instance as Branch);
        else if (sameData(former, instance)) listener.restated(path);
        else listener.changed('update', path);
      }
    }
  }

  private branch(path: Path, former: Branch, branch: Branch): void {
    if (former === branch) return;
    const shape = branch[SHAPE];
    if (!shape.nonPresence) this.listener.restated(path);
    this.children(path, former, branch);
    this.annotations(path, former, branch, (child) => slotOf(former, child) === undefined);
  }

  private children(path: Path, former: Branch, branch: Branch): void {
    for (const child of branch[SHAPE].layout.children)
      if (!child.isKey) this.slot(path, branch, child, slotOf(former, child), slotOf(branch, child));
  }

  /** To change the annotations of a node is to update it. */
  private annotations(path: Path, former: Branch, branch: Branch, isNew: (child: Shape) => boolean): void {
    const [was, is] = [extrasOf(former), extrasOf(branch)];
    if (was === is) return;
    const isOwnChanged =
      !sameData(ownAnnotations(former), ownAnnotations(branch)) || !sameData(was.unknown, is.unknown);
    if (isOwnChanged && path.length > 0) this.listener.changed('update', path);
    for (const child of branch[SHAPE].layout.children) {
      const held = slotOf(branch, child);
      if (!child.isTerminal || held === undefined) continue;
      const [now, values] = [annotationsIn(branch, child, held), valuesOf(child, held)];
      for (const [index, label] of labelsOf(child, held).entries()) {
        if (!sameData(was.metadata.get(label), now?.[index]) && !isNew(child))
          this.listener.changed('update', [...path, stepToInstance(child, values[index])]);
      }
    }
  }
}
