import type { Must, When } from '../../schema/nodes';
import type { Expr } from '../../xpath/ast';
import type { Condition } from '../shape/condition';
import { ReadFinder, type Reads } from '../shape/dependencies';
import type { Shape } from '../shape/shape';
import type { ShapeSet } from '../shape/shape-set';
import { NO_SLOT } from '../shape/slots';
import { Leafref, type Reference, referencesOf } from '../xpath/references';

import { uniquesOf } from './unique';

/** A constraint that must be checked again when a node that it reads is written. */
export interface Watcher {
  /**
   * `target` is a leafref that only the loss of its own value can break, and `identifier` an instance identifier, which
   * the loss of any node can.
   */
  readonly kind: 'when' | 'must' | 'reference' | 'unique' | 'target' | 'identifier';
  /** The node that states the constraint. */
  readonly subject: Shape;
  /** The written node's ancestor at this depth holds every instance that can be affected. */
  readonly scope: number;
  /** Whether writes anywhere below the watched node count too. */
  readonly deep: boolean;
  /** Only `unique` has none. */
  readonly constraint?: Constraint | undefined;
}

type Constraint = Condition<Must | When> | Reference;

const wholeWatchers = new WeakMap<object, Watcher[]>();

/** For a constraint whose lookups are noted: watchers that take in all of its instances, one for each subject. */
export function watchersFor(constraint: object): readonly Watcher[] {
  return wholeWatchers.get(constraint) ?? [];
}

function register(kind: Watcher['kind'], subject: Shape, constraint: Constraint): void {
  if (constraint.isTrailed)
    wholeWatchers.set(constraint, [...watchersFor(constraint), { kind, subject, scope: 0, deep: true, constraint }]);
}

/** The shapes whose own constraints are watched, and those whose children have been looked at too. */
const watched = new WeakSet<Shape>();
const opened = new WeakSet<Shape>();

function ownWatchers(shape: Shape): Watcher[] | undefined {
  return shape.watchers as Watcher[] | undefined;
}

function watch(shape: Shape, watcher: Watcher): void {
  shape.watchers ??= [];
  ownWatchers(shape)?.push(watcher);
}

function watchReads(kind: Watcher['kind'], subject: Shape, { nodes, subtrees }: Reads, constraint?: Constraint): void {
  const byScope = new Map<number, Watcher>();
  for (const [shape, scope] of nodes) {
    if (!byScope.has(scope)) byScope.set(scope, { kind, subject, scope, deep: false, constraint });
    watch(shape, byScope.get(scope)!);
  }
  for (const [shape, scope] of subtrees) watch(shape.holder, { kind, subject, scope, deep: true, constraint });
}

/** Watches the way down to the target by value, and whatever else the path reads as any other expression. */
function watchIndexed(reference: Leafref): void {
  const { context: subject, route, scope, path, viewpoint } = reference;
  const others = new ReadFinder();
  const downward = path.steps.slice(-route.length);
  route.forEach((shape, index) => {
    watch(shape, { kind: 'target', subject, scope, deep: false, constraint: reference });
    if (shape.implied && (shape.whens.length > 0 || shape.inCase)) others.node(shape, scope);
    const { predicates } = downward[index]!;
    if (predicates.length === 0) return;
    // A predicate compares a child of the list with a path from the referring leaf (RFC 7950 9.9.2).
    for (const predicate of predicates) {
      const { left, right } = predicate as Extract<Expr, { kind: 'binary' }>;
      const compared = new ReadFinder().expression(left, shape, viewpoint);
      for (const key of compared.nodes.keys()) others.node(key, scope);
      others.expression(right, subject, viewpoint);
    }
  });
  watchReads('reference', subject, others.reads, reference);
}

/** Watches all that an instance identifier can point at: its own schema, and any that it borrows from. */
function watchIdentifier(constraint: Reference): void {
  const { context: subject } = constraint;
  for (let shapes: ShapeSet | undefined = subject.shapes; shapes; shapes = shapes.mount?.lender) {
    const { root, mount } = shapes;
    watch(root.holder, { kind: 'identifier', subject, scope: root.depth, deep: true, constraint });
    if (mount) watchReads('reference', subject, mount.reads, constraint);
  }
}

function watchConstraints(subject: Shape): void {
  for (const kind of ['when', 'must'] as const) {
    for (const condition of kind === 'when' ? subject.whens : subject.musts) {
      watchReads(kind, subject, condition.reads, condition);
      register(kind, subject, condition);
    }
  }
  for (const reference of subject.refers ? referencesOf(subject) : []) {
    if (!reference.required) continue;
    register('reference', subject, reference);
    if (!(reference instanceof Leafref)) watchIdentifier(reference);
    else if (reference.indexed) watchIndexed(reference);
    else watchReads('reference', subject, reference.reads, reference);
  }
  if (subject.kind === 'list') {
    const finder = new ReadFinder();
    for (const shape of uniquesOf(subject).flat(2)) finder.node(shape, subject.depth);
    watchReads('unique', subject, finder.reads);
  }
}

/** Whether the constraints of a node can apply although no tree has ever stored one of its shape. */
function appliesUnstored(shape: Shape): boolean {
  // A condition decides whether a default is there, and those of a mandatory choice are on its members.
  return (shape.whens.length > 0 && (shape.implied || shape.inCase !== undefined)) || shape.absenceMatters;
}

/** Watches what can exist at a shape. The rest is watched once it is stored, so the cost follows the data. */
function takeIn(shape: Shape): void {
  if (shape.inMessage || shape.kind === 'extras') return;
  const isStored = shape.slot !== NO_SLOT;
  if (shape.kind !== 'root' && !watched.has(shape) && (isStored || appliesUnstored(shape))) {
    watched.add(shape);
    watchConstraints(shape);
  }
  if (shape.isTerminal || opened.has(shape) || !(isStored || shape.nonPresence || shape.kind === 'root')) return;
  opened.add(shape);
  for (const child of shape.layout.checked) shape.shapes.unwatched.push(child);
}

/** The constraints that a write to a node of this shape can affect, other than those on the node and below it. */
export function watchersOf(shape: Shape): readonly Watcher[] {
  const { unwatched } = shape.shapes;
  while (unwatched.length > 0) takeIn(unwatched.pop()!);
  let watchers: readonly Watcher[] = ownWatchers(shape) ?? [];
  for (let above = shape.parent; above; above = above.parent) {
    const own = ownWatchers(above);
    if (own?.some(({ deep }) => deep)) watchers = [...watchers, ...own.filter(({ deep }) => deep)];
  }
  return watchers;
}
