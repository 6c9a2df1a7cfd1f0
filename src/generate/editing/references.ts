// Follows the path of a leafref (RFC 7950 9.9.2) through a text that cannot be decoded yet.
import type { Expr, Step } from '../../xpath/ast';
import type { DataText, Place } from './data-text';
import { lineageOf } from './mounts';
import type { Token } from './scan/item';

/** The root of a node's schema: the top of the text, or an instance of the mount point. */
function rootOf(place: Place): Place {
  return lineageOf(place)[0]!.parent ?? place;
}

const isWithin = (place: Place | undefined, above: Place): boolean =>
  place !== undefined && (place.item === above.item || isWithin(place.parent, above));

class Walk {
  private lentPlaces: Place[] | undefined = undefined;

  constructor(
    private readonly data: DataText,
    private readonly current: Place,
  ) {}

  select(expr: Expr, context: Place): Place[] {
    if (expr.kind === 'call' && expr.name === 'current') return [this.current];
    if (expr.kind === 'binary' && expr.operator === '|')
      return [expr.left, expr.right].flatMap((side) => this.select(side, context));
    if (expr.kind !== 'path') return [];
    const { from, steps } = expr;
    const starts =
      from === 'root' ? [rootOf(this.current)] : from === 'context' ? [context] : this.select(from, context);
    return steps.reduce((places, step) => places.flatMap((place) => this.step(step, place)), starts);
  }

  private step({ axis, test, predicates }: Step, from: Place): Place[] {
    if (axis === 'parent') return from.parent ? [from.parent] : [];
    if (test.kind !== 'name') return [from];
    const named = this.childrenOf(from).filter(
      ({ node }) => node?.name === test.local && (test.module ?? node.module.name) === node.module.name,
    );
    return predicates.reduce((places, predicate) => this.narrow(places, predicate), named);
  }

  /** Whether the expression can see a node: it is of the same schema, or a parent reference lends it. */
  sees(place: Place): boolean {
    const root = rootOf(this.current);
    if (isWithin(place, root)) return true;
    const entry = place.parent?.node?.keys.includes(place.node!) ? place.parent : undefined;
    return this.lent.some((lent) => isWithin(place, lent) || (entry !== undefined && isWithin(lent, entry)));
  }

  /** What the parent references of its mount point select (RFC 8528 4). */
  private get lent(): Place[] {
    const point = rootOf(this.current);
    const references = point.node ? this.data.mounted.mountsAt(point.node).flatMap((one) => one.parentReferences) : [];
    const outside = new Walk(this.data, point);
    this.lentPlaces ??= references
      .flatMap(({ expr }) => outside.select(expr, point))
      .filter((one) => outside.sees(one));
    return this.lentPlaces;
  }

  private childrenOf(place: Place): Place[] {
    const children = this.data.instancesIn(place);
    if (!place.node || place.item !== rootOf(this.current).item) return children;
    const borrowed = new Map(this.lent.map((lent) => lineageOf(lent)[0]!).map((top) => [top.item, top]));
    return [...children, ...borrowed.values()];
  }

  /** A key whose wanted value has not been typed yet rules nothing out. */
  private narrow(entries: Place[], predicate: Expr): Place[] {
    if (predicate.kind !== 'binary') return entries;
    const textsOf = (expr: Expr, context: Place) => this.select(expr, context).map(({ item }) => item.value?.text);
    const [wanted] = textsOf(predicate.right, this.current);
    return wanted === undefined ? entries : entries.filter((entry) => textsOf(predicate.left, entry).includes(wanted));
  }
}

/** The values in the text that a leaf may refer to. */
export function targetsOf(data: DataText, leaf: Place): Token[] {
  const walk = new Walk(data, leaf);
  const targets = leaf.node?.references.flatMap(({ path }) => walk.select(path.expr, leaf)) ?? [];
  return targets.filter((target) => walk.sees(target)).flatMap(({ item }) => item.value ?? []);
}
