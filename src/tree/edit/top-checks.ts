// Checks the root of a document at a cost that follows the top nodes which it has, however many the schema has.
import { YangError } from '../../base/error';
import { type Choice, outermostChoice } from '../shape/choice';
import type { Condition } from '../shape/condition';
import { Shape } from '../shape/shape';
import type { ShapeSet } from '../shape/shape-set';
import { slotOf } from '../storage/branch';
import type { Content } from '../storage/stored-tree';
import { DataTree } from '../validate/data-tree';
import { Diagnostics } from '../validate/diagnostics';
import { Validator } from '../validate/validator';

/** A top node or a top choice. */
type Subject = Shape | Choice;

/** Up to this many subjects, all are checked in every document. */
const FEW = 8;

/** A command has one document, which it reads twice if there is a fault. The analysis pays only after that. */
const CHECKED_IN_FULL = 2;

function check(validator: Validator, { root }: DataTree, subject: Subject): void {
  if (subject instanceof Shape) validator.child(root, subject);
  else validator.choice(root, subject);
}

/** Adds the top nodes that the conditions can read. The root stands for all of them. */
function addReads(conditions: readonly Pick<Condition, 'reads'>[], tops: Set<Shape>): void {
  for (const { reads } of conditions)
    for (const shape of [...reads.nodes.keys(), ...reads.subtrees.keys()]) tops.add(shape.lineage()[0] ?? shape);
}

/** Adds the top nodes that can decide whether a node may be absent. */
function addReadsOfAbsent(shape: Shape, content: Content, tops: Set<Shape>): void {
  if ((shape.state && content === 'config') || !shape.absenceMatters) return;
  addReads([...shape.whens, ...shape.musts], tops);
  if (shape.refers || shape.recurs) tops.add(shape.outermost.root);
  else if (shape.nonPresence) {
    for (const child of shape.layout.checked) addReadsOfAbsent(child, content, tops);
    for (const choice of shape.layout.choices) addReads(choice.whens, tops);
  }
}

/** The top nodes whose data can change the verdict on a subject. */
function decidersOf(subject: Subject, content: Content): Set<Shape> {
  const isNode = subject instanceof Shape;
  const around = isNode ? subject.inCase : subject.within;
  const tops = new Set(isNode ? [subject] : subject.members);
  if (around) for (const top of outermostChoice(around).members) tops.add(top);
  if (isNode) addReadsOfAbsent(subject, content, tops);
  else addReads(subject.whens, tops);
  return tops;
}

/** A subject that is valid in an empty document is valid in any that has none of its deciders. */
class TopChecks {
  private readonly subjects: readonly Subject[];
  /** Places in `subjects`: of those that every document needs, and of those that each top node calls for. */
  private readonly always: number[] = [];
  private readonly byDecider = new Map<Shape, number[]>();

  constructor(shapes: ShapeSet, content: Content) {
    const { checked, choices } = shapes.root.layout;
    const empty = new DataTree(shapes, content);
    this.subjects = [...checked, ...choices];
    for (const [place, subject] of this.subjects.entries()) {
      const tops = decidersOf(subject, content);
      if (tops.has(shapes.root) || !isValid(empty, subject)) this.always.push(place);
      else for (const top of tops) if (!this.byDecider.get(top)?.push(place)) this.byDecider.set(top, [place]);
    }
  }

  /** The subjects that a tree needs checked, in the order of the schema. */
  neededBy({ root, shapes }: DataTree): Subject[] {
    const places = new Set(this.always);
    for (const top of shapes.root.layout.stored)
      if (slotOf(root, top) !== undefined) for (const place of this.byDecider.get(top) ?? []) places.add(place);
    return [...places].sort((a, b) => a - b).map((place) => this.subjects[place]!);
  }
}

function isValid(tree: DataTree, subject: Subject): boolean {
  const diagnostics = new Diagnostics(tree.shapes.schema.limits);
  try {
    check(new Validator(tree, diagnostics), tree, subject);
  } catch (error) {
    // An expression may cost too much. Each document then finds that out for itself.
    if (error instanceof YangError) return false;
    throw error;
  }
  return diagnostics.count === 0;
}

const known = new WeakMap<ShapeSet, { documents: number } & { [Kind in Content]?: TopChecks }>();

function topChecksFor({ shapes, content, partial }: DataTree): TopChecks | undefined {
  const { checked, choices } = shapes.root.layout;
  if (partial || checked.length + choices.length <= FEW) return undefined;
  const record = known.get(shapes) ?? { documents: 0 };
  known.set(shapes, record);
  return ++record.documents > CHECKED_IN_FULL ? (record[content] ??= new TopChecks(shapes, content)) : undefined;
}

/** Finds the faults that `Validator.branch` finds in the root, in the same order. */
export function checkRoot(tree: DataTree, diagnostics: Diagnostics): void {
  const validator = new Validator(tree, diagnostics);
  const subjects = topChecksFor(tree)?.neededBy(tree);
  if (subjects) for (const subject of subjects) check(validator, tree, subject);
  else validator.branch(tree.root);
}
