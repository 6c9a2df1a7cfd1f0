import type { Limits } from '../../base/limits';
import { textOf, type Value } from '../../types/codec';
import { outermostChoice } from '../shape/choice';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import { ancestorAt, type Branch, branchesIn, isPresent, type Slot, slotOf, valuesOf } from '../storage/branch';
import { caseInUse, isDormant } from '../storage/cases';
import type { Write } from '../storage/journal';
import type { Leafref } from '../xpath/references';
import type { DataTree } from './data-tree';
import { Diagnostics } from './diagnostics';
import { whenFails } from './faults';
import type { Affected } from './lookups';
import { holdsThroughout } from './uniform';
import { Validator } from './validator';
import { type Watcher, watchersFor, watchersOf } from './watchers';

/** Up to this many referrers are checked without asking which of them looked up the entry that was written. */
const MOST_UNNARROWED = 2;

/** The values of the leaves at the end of `route` in what its first shape held. */
function valuesAlong(route: readonly Shape[], step: number, held: Slot, out: Set<string>): void {
  const shape = route[step]!;
  const next = route[step + 1];
  if (next) for (const branch of branchesIn(shape, held)) valuesAlong(route, step + 1, slotOf(branch, next), out);
  else for (const value of valuesOf(shape, held)) out.add(textOf(value));
}

function isData({ shape }: Write): boolean {
  return shape.kind !== 'extras' && shape.kind !== 'operation';
}

/** Whether a write did no more than give a leaf another value. */
function onlyRevalues(write: Write): boolean {
  const { kind, parent, shape } = write;
  return kind === 'set' && shape.kind === 'leaf' && write.old !== undefined && slotOf(parent, shape) !== undefined;
}

/** Checks what the end of the journal can have affected, and nothing else. */
export class Recheck {
  private readonly validator: Validator;
  private visited: Map<object, Set<object>> | undefined = undefined;

  /** @param start The first write to look at. */
  constructor(
    private readonly tree: DataTree,
    private readonly diagnostics: Diagnostics,
    private readonly start: number,
  ) {
    this.validator = new Validator(tree, diagnostics);
  }

  /** RFC 7950 8.2: removes the nodes whose `when` the writes made false. One that they also wrote is a fault. */
  dropUnconditioned(): void {
    const { tree } = this;
    if (tree.partial) return;
    const end = tree.journal.length;
    // What a condition looks up is only known if every write before these has been checked.
    const isNoted = tree.verified >= 0 && Math.max(tree.verified, tree.checked) >= this.start;
    let written: ((parent: Branch, shape: Shape) => boolean) | undefined;
    const drop = (parent: Branch, shape: Shape): void => {
      const when = isPresent(shape, slotOf(parent, shape)) && tree.host.falseWhen(parent, shape.whens, true, true);
      if (!when) return;
      written ??= this.writtenBefore(end);
      if (when.refusal || written(parent, shape)) this.diagnostics.add({ branch: parent, shape, ...whenFails(when) });
      else tree.set(parent, shape, undefined);
    };
    // A removal is a write too, and may make further conditions false, so the loop goes on through the writes that it
    // adds.
    for (let index = this.start, round = end; index < tree.journal.length; index++) {
      if (index === round) [round, this.visited] = [tree.journal.length, undefined];
      const write = tree.journal[index]!;
      for (const watcher of isData(write) ? watchersOf(write.shape) : []) {
        if (watcher.kind !== 'when') continue;
        const anchors = this.freshAnchors(watcher, write, isNoted ? this.affected(watcher, write) : undefined);
        if (anchors.length === 0) continue;
        tree.host.doubtingStored(() => {
          for (const anchor of anchors)
            if (!holdsThroughout(tree, watcher, anchor)) this.eachParent(anchor, watcher.subject, false, drop);
        });
      }
    }
    if (isNoted) tree.checked = tree.journal.length;
    this.visited = undefined;
  }

  /** Checks the constraints stated on the nodes that were written. */
  written(): void {
    const { tree, validator } = this;
    for (let index = this.start; index < tree.journal.length; index++) {
      const write = tree.journal[index]!;
      const { kind, parent, shape } = write;
      if (!(shape.presenceMatters || shape.absenceMatters) || !isData(write) || !tree.contains(parent)) continue;
      if ((kind === 'open' && (shape.nonPresence || shape.kind === 'list')) || isDormant(parent)) {
        if (isPresent(shape, slotOf(parent, shape))) validator.whens(parent, shape);
      } else if (kind === 'set' || kind === 'open') {
        if (shape.kind === 'leaf' || this.isFirst(shape, parent)) validator.child(parent, shape);
      } else if (kind === 'splice') {
        // Values that have been replaced since are checked with the write that replaced them.
        if (slotOf(parent, shape) === write.values) this.spliced(parent, shape, write.added);
      } else {
        validator.existence(parent, shape);
        if (kind === 'add' && tree.contains(write.entry)) validator.entry(write.entry);
      }
    }
  }

  /** Checks the new values of a leaf-list. The others are checked too if their constraints read the leaf-list. */
  private spliced(parent: Branch, shape: Shape, added: readonly Value[]): void {
    const readsItself = watchersOf(shape).some(
      (watcher) =>
        watcher.subject === shape && watcher.kind !== 'identifier' && !holdsThroughout(this.tree, watcher, parent),
    );
    if (!readsItself) this.validator.someValues(parent, shape, added);
    else if (this.isFirst(shape, parent)) this.validator.child(parent, shape);
  }

  /** Checks the constraints stated on a branch that a merge went through. */
  passedThrough(branch: Branch): void {
    const shape = branch[SHAPE];
    if (!shape.presenceMatters || !this.tree.contains(branch) || isDormant(branch)) return;
    this.validator.musts(branch);
    if (shape.kind === 'list') this.validator.unique(branch);
  }

  /** Checks the constraints, stated elsewhere, that read what was written. */
  dependents(): void {
    const { journal } = this.tree;
    for (let index = this.start; index < journal.length; index++) {
      const write = journal[index]!;
      if (!isData(write)) continue;
      if (!onlyRevalues(write) && write.kind !== 'splice' && this.tree.contains(write.parent))
        this.neighbours(write.parent, write.shape);
      for (const watcher of watchersOf(write.shape)) {
        if (watcher.kind === 'target') this.referrers(watcher, write);
        else if (watcher.kind !== 'identifier' || mayLoseInstance(write)) this.watched(watcher, write);
      }
    }
  }

  private isFirst(what: object, where: object): boolean {
    this.visited ??= new Map();
    const places = this.visited.get(what) ?? new Set();
    this.visited.set(what, places);
    return places.size < places.add(where).size;
  }

  /** The instances that a write can affect, if the lookups that were noted for their constraint can tell. */
  private affected({ kind, constraint, scope }: Watcher, write: Write): Affected | undefined {
    const lookups = constraint?.isTrailed ? this.tree.lookups?.of(constraint) : undefined;
    return kind === 'identifier' ? lookups?.identifiersAffectedBy(write, scope) : lookups?.affectedBy(write, scope);
  }

  /** Branches that hold all the instances which a write can affect, but for those already checked or removed. */
  private freshAnchors(watcher: Watcher, write: Write, affected: Affected | undefined): Branch[] {
    const { subject, scope } = watcher;
    const whole = ancestorAt(write.parent, scope);
    const isFresh = (anchor: Branch): boolean => this.isFirst(watcher, anchor) && this.tree.contains(anchor);
    if (!affected) return isFresh(whole) ? [whole] : [];
    const { readers, entry } = affected;
    const anchors = readers.filter((reader) => ancestorAt(reader, scope) === ancestorAt(whole, reader[SHAPE].depth));
    if (entry && subject.lineage().includes(entry[SHAPE])) anchors.push(entry);
    return anchors.filter(isFresh);
  }

  private watched(watcher: Watcher, write: Write, affected = this.affected(watcher, write)): void {
    const { kind, subject } = watcher;
    // Where a `when` is true, a node that is missing may be a fault.
    const truthSuffices = kind !== 'when' || !(subject.absenceMatters || subject.inCase);
    for (const anchor of this.freshAnchors(watcher, write, affected))
      if (!(truthSuffices && holdsThroughout(this.tree, watcher, anchor))) this.instances(watcher, anchor);
  }

  /** Checks the instances of a watcher's constraint at and below `anchor`. */
  instances({ kind, subject }: Watcher, anchor: Branch): void {
    const { validator } = this;
    const checkBranch = (branch: Branch): void =>
      kind === 'unique' ? validator.unique(branch) : validator.musts(branch);
    this.eachParent(anchor, subject, true, (parent) => {
      if (kind === 'when') {
        validator.existence(parent, subject);
        if (subject.inCase) validator.choices(parent);
      } else if (subject.isTerminal) validator.child(parent, subject);
      else if (anchor[SHAPE] === subject && subject.kind === 'list') checkBranch(anchor);
      else branchesIn(subject, this.inUse(parent, subject)).forEach(checkBranch);
    });
  }

  private referrers(watcher: Watcher, write: Write): void {
    const { subject, scope } = watcher;
    const reference = watcher.constraint as Leafref;
    const { route } = reference;
    const index = this.tree.referrers.get(reference);
    const step = write.shape.depth - scope - 1;
    const lost = new Set<string>();
    if (write.kind === 'set') valuesAlong(route, step, write.old, lost);
    else if (write.kind === 'splice') valuesAlong(route, step, write.removed, lost);
    else if (write.kind === 'remove') valuesAlong(route, step + 1, slotOf(write.entry, route[step + 1]!), lost);
    if (!index || lost.size === 0) return;
    // Many referrers may have the value that was lost, and each mean that of another entry.
    const holders = [...lost].reduce((sum, text) => sum + index.count(text), 0);
    const affected = holders > MOST_UNNARROWED ? this.affected(watcher, write) : undefined;
    if (affected && affected.readers.length < holders) {
      this.watched(watcher, write, affected);
      return;
    }
    const anchor = ancestorAt(write.parent, scope);
    for (const text of lost) {
      for (const holder of index.holders(text)) {
        if (ancestorAt(holder, scope) !== anchor) continue;
        if (subject.kind === 'leaf-list') this.validator.someValues(holder, subject, [text]);
        else if (this.isFirst(reference, holder)) this.validator.child(holder, subject);
      }
    }
  }

  /**
   * A node that comes or goes can start or end the use of a case, or of a module. So can the non-presence containers
   * around it, which have data only while something in them has.
   */
  private neighbours(start: Branch, written: Shape): void {
    const { validator } = this;
    const around: Branch[] = [];
    for (let parent = start, shape = written; ; shape = parent[SHAPE], parent = parent[PARENT]!) {
      const choice = shape.inCase && !isDormant(parent) && outermostChoice(shape.inCase);
      if (choice && this.isFirst(choice, parent)) {
        for (const member of choice.members) validator.existence(parent, member);
        validator.choicesWithin(parent, choice);
      }
      if (parent[PARENT] === undefined && this.tree.demanded?.has(shape.module) === false)
        validator.completeness(parent);
      if (choice && caseInUse(parent, shape.inCase)) {
        for (const container of around.splice(0).filter((each) => !isDormant(each))) {
          validator.musts(container);
          validator.completeness(container);
        }
      }
      if (!parent[SHAPE].nonPresence) return;
      around.push(parent);
    }
  }

  /** What is stored in a slot or implied for it, if its constraints apply. */
  private inUse(parent: Branch, shape: Shape): Slot {
    const held = slotOf(parent, shape);
    if (held !== undefined) return !shape.nonPresence || caseInUse(parent, shape.inCase) ? held : undefined;
    const applies = this.validator.expects(parent, shape.state, shape.module) && !this.tree.providers?.provides(shape);
    return applies ? this.tree.host.implied(parent, shape) : undefined;
  }

  /** Visits each branch at or below `anchor` that is, or could be, the parent of a `subject`. */
  private eachParent(
    anchor: Branch,
    subject: Shape,
    implied: boolean,
    visit: (parent: Branch, shape: Shape) => void,
  ): void {
    const top = ancestorAt(anchor, subject.depth - 1);
    if (implied && isDormant(top)) return;
    const route = subject.parent!.lineage(top[SHAPE].depth);
    const descend = (branch: Branch, step: number): void => {
      const shape = route[step];
      if (!shape) visit(branch, subject);
      else
        for (const child of branchesIn(shape, implied ? this.inUse(branch, shape) : slotOf(branch, shape)))
          descend(child, step + 1);
    };
    descend(top, 0);
  }

  /** Tells whether a node was written before `end`: itself, as part of something larger, or in part. */
  private writtenBefore(end: number): (parent: Branch, shape: Shape) => boolean {
    const passed = new Map<Branch, Set<Shape>>();
    const whole = new Set<unknown>();
    for (const write of this.tree.journal.slice(this.start, end)) {
      const made = write.kind === 'add' ? write.entry : slotOf(write.parent, write.shape);
      if (write.kind === 'remove' || made === undefined) continue;
      if (write.kind === 'add' || write.kind === 'set') whole.add(made);
      for (let parent: Branch | undefined = write.parent, shape = write.shape; parent; [shape, parent] = parent) {
        passed.set(parent, (passed.get(parent) ?? new Set<Shape>()).add(shape));
      }
    }
    const insideWhole = (branch: Branch): boolean => {
      const [shape, parent] = branch;
      return parent !== undefined && (whole.has(branch) || whole.has(slotOf(parent, shape)) || insideWhole(parent));
    };
    return (parent, shape) => (passed.get(parent)?.has(shape) ?? false) || insideWhole(parent);
  }
}

function mayLoseInstance(write: Write): boolean {
  return write.shape.isKey || !onlyRevalues(write) || watchersOf(write.shape).some(({ kind }) => kind === 'when');
}

/** Replaces the notes of lookups that have piled up with those that the data needs now. The journal must be empty. */
export function renewLookups(tree: DataTree, limits: Limits): void {
  if (!tree.lookups?.overgrown.size || tree.verified !== 0) return;
  // Asking for any watchers makes them all.
  watchersOf(tree.shapes.root);
  const recheck = new Recheck(tree, new Diagnostics(limits), 0);
  tree.lookups.renew((constraint) => {
    for (const watcher of watchersFor(constraint)) recheck.instances(watcher, tree.root);
  });
}

/** Checks whatever is not yet known to be valid, and notes it if all is. */
export function verify(tree: DataTree, diagnostics: Diagnostics): void {
  if (tree.verified === tree.journal.length) return;
  if (tree.verified < 0) new Validator(tree, diagnostics).branch(tree.root);
  else {
    const recheck = new Recheck(tree, diagnostics, tree.verified);
    recheck.written();
    recheck.dependents();
  }
  if (diagnostics.count === 0) tree.verified = tree.journal.length;
}
