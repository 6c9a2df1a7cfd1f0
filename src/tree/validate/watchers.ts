import type { Must, When } from '../../schema/nodes';
import type { Expr } from '../../xpath/ast';
import type { Condition } from '../shape/condition';
import { ReadFinder, type Reads } from '../shape/dependencies';
import type { Shape } from '../shape/shape';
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
  for (const [shape, scope] of subtrees) watch(shape, { kind, subject, scope, deep: true, constraint });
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
    if (!(reference instanceof Leafref))
      watch(subject.shapes.root, { kind: 'identifier', subject, scope: 0, deep: true, constraint: reference });
    else if (reference.indexed) watchIndexed(reference);
    else watchReads('reference', subject, reference.reads, reference);
  }
  if (subject.kind === 'list') {
    const finder = new ReadFinder();
    for (const shape of uniquesOf(subject).flat(2)) finder.node(shape, subject.depth);
    watchReads('unique', subject, finder.reads);
  }
  if (!subject.isTerminal && !subject.recurs) subject.layout.checked.forEach(watchConstraints);
}

/** The constraints that a write to a node of this shape can affect, other than those on the node and below it. */
export function watchersOf(shape: Shape): readonly Watcher[] {
  const { unwatched } = shape.shapes;
  while (unwatched.length > 0) {
    const top = unwatched.pop()!;
    if (!top.inMessage) top.layout.checked.forEach(watchConstraints);
  }
  let watchers: readonly Watcher[] = ownWatchers(shape) ?? [];
  for (let above = shape.parent; above; above = above.parent) {
    const own = ownWatchers(above);
    if (own?.some(({ deep }) => deep)) watchers = [...watchers, ...own.filter(({ deep }) => deep)];
  }
  return watchers;
}
