import type { DataPath } from '../../path/data-path';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import type { Branch } from '../storage/branch';
import type { Write } from '../storage/journal';
import { type Key, keyOf } from '../storage/keys';
import type { StoredTree } from '../storage/stored-tree';
import { nameOf } from '../storage/values';
import type { Trail, Trails } from '../xpath/trail';
import type { DataTree } from './data-tree';

const FEWEST_RENEWED = 256;

/** The entry that a branch is or is in, or else the root. */
function nearestEntry(start: Branch): Branch {
  let branch = start;
  while (branch[SHAPE].kind !== 'list' && branch[PARENT]) branch = branch[PARENT];
  return branch;
}

/** Whether a node's coming or going can put a case in use or out of use, which is seen without reading the node. */
function decidesCase({ inCase, parent }: Shape): boolean {
  return inCase !== undefined || (parent?.nonPresence === true && decidesCase(parent));
}

/** The instances of a constraint that a write can affect. */
export interface Affected {
  /** Each holds instances that came to the written node by its key. Some may have been removed since. */
  readonly readers: Branch[];
  /** The entry that was written in. The instances inside it read it without its key. */
  readonly entry?: Branch;
}

/**
 * Which entries the instances of one constraint asked for by key. An instance goes by its reader, which is the entry
 * that it is in. Notes are only ever added, so an undo needs nothing from it, and a stale one costs only a check.
 */
export class Lookups implements Trail {
  evaluations = 0;
  /** The count of evaluations at which most notes may be stale. It is unknown until the data is first edited. */
  renewAt: number | undefined = undefined;
  private reader: Branch | undefined = undefined;
  private readonly readers = new Map<Branch | Key, Set<Branch> | Branch>();
  /** What was found and its reader, by turns. Most documents are never edited, so they are spared the hashing. */
  private unsorted: (Branch | Key)[] = [];
  private readonly scannedShapes = new Set<Shape>();
  /** The shapes on the ways of instance identifiers. */
  private readonly passed = new Set<Shape>();
  /** Whether an identifier names a node that is there only while a case is in use or a `when` holds. */
  private restsOnConditions = false;

  constructor(private readonly tree: StoredTree) {}

  begin(branch: Branch): this {
    this.reader = nearestEntry(branch);
    this.evaluations++;
    return this;
  }

  lookedUp(found: Branch | Key): void {
    if (this.tree.journal.length === 0) this.unsorted.push(found, this.reader!);
    else this.note(found, this.reader!);
  }

  scanned(shape: Shape): void {
    this.scannedShapes.add(shape);
  }

  followed(steps: DataPath<Shape>): void {
    for (const { shape, values } of steps) {
      this.passed.add(shape);
      if (shape.kind !== 'leaf-list') continue;
      if (values.length > 0) this.lookedUp(nameOf(values[0]!));
      else this.scanned(shape);
    }
    this.restsOnConditions ||=
      steps.at(-1)!.shape.implied &&
      steps.some(({ shape }) => shape.implied && (shape.whens.length > 0 || shape.inCase !== undefined));
  }

  /** What a write can affect through the lists below the depth `scope`. Without an answer, it may be any instance. */
  affectedBy(write: Write, scope: number, mindsCases = true): Affected | undefined {
    const { kind, shape, parent } = write;
    const isByKey = (list: Shape): boolean => list.kind === 'list' && !this.scannedShapes.has(list);
    if ((kind === 'add' || kind === 'remove') && isByKey(shape) && !(mindsCases && decidesCase(shape)))
      return { readers: this.readersOf(kind === 'add' ? keyOf(write.entry) : write.entry) };
    for (let entry = parent; entry[SHAPE].depth > scope; entry = entry[PARENT]!) {
      if (!isByKey(entry[SHAPE])) continue;
      const seekers = shape.isKey && entry === parent ? this.readersOf(keyOf(entry)) : [];
      return { readers: this.readersOf(entry).concat(seekers), entry };
    }
    return undefined;
  }

  /** The same for instance identifiers, each of which reads only the nodes on its way. */
  identifiersAffectedBy(write: Write, scope: number): Affected | undefined {
    const { shape } = write;
    if (this.restsOnConditions) return this.affectedBy(write, scope);
    if (!this.passed.has(shape.isKey ? shape.parent! : shape)) return { readers: [] };
    if ((write.kind === 'move' || write.kind === 'arrange') && !this.scannedShapes.has(shape)) return { readers: [] };
    const affected =
      write.kind === 'splice' && !this.scannedShapes.has(shape)
        ? { readers: write.removed.flatMap((value) => this.readersOf(nameOf(value))) }
        : this.affectedBy(write, scope, false);
    // An identifier starts at the root, so even one inside the entry came by its key.
    return affected && { readers: affected.readers };
  }

  private readersOf(found: Branch | Key): Branch[] {
    const { unsorted } = this;
    if (unsorted.length > 0) this.unsorted = [];
    for (let at = 0; at < unsorted.length; at += 2) this.note(unsorted[at]!, unsorted[at + 1] as Branch);
    const readers = this.readers.get(found);
    return readers instanceof Set ? [...readers] : readers ? [readers] : [];
  }

  private note(found: Branch | Key, reader: Branch): void {
    const readers = this.readers.get(found);
    if (readers === undefined) this.readers.set(found, reader);
    else if (readers instanceof Set) readers.add(reader);
    else if (readers !== reader) this.readers.set(found, new Set([readers, reader]));
  }
}

/** The lookups of all the constraints of one tree. */
export class LookupIndex implements Trails {
  /** The constraints whose notes may be due for renewal. */
  readonly overgrown = new Set<object>();
  private readonly byConstraint = new Map<object, Lookups>();

  constructor(private readonly tree: StoredTree) {}

  of(constraint: object): Lookups {
    let lookups = this.byConstraint.get(constraint);
    if (!lookups) this.byConstraint.set(constraint, (lookups = new Lookups(this.tree)));
    return lookups;
  }

  begin(constraint: object, branch: Branch): Trail {
    const lookups = this.of(constraint).begin(branch);
    if (lookups.evaluations === (lookups.renewAt ?? FEWEST_RENEWED)) this.overgrown.add(constraint);
    return lookups;
  }

  /** Forgets the notes that have doubled, and has `recheck` make them anew. No undo may be pending. */
  renew(recheck: (constraint: object) => void): void {
    for (const constraint of this.overgrown) {
      if (this.of(constraint).renewAt !== undefined) {
        this.byConstraint.delete(constraint);
        recheck(constraint);
      }
      const lookups = this.of(constraint);
      lookups.renewAt = 2 * lookups.evaluations + FEWEST_RENEWED;
    }
    this.overgrown.clear();
  }

  clear(): void {
    this.byConstraint.clear();
    this.overgrown.clear();
  }
}

/** Makes the checks of a tree note their lookups. It must be called before the first of them. */
export function noteLookups(tree: DataTree): void {
  tree.host.trails = tree.lookups ??= new LookupIndex(tree);
}
