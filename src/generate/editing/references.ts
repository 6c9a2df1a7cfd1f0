// Follows the path of a leafref (RFC 7950 9.9.2) through a text that cannot be decoded yet.
import type { Expr, Step } from '../../xpath/ast';
import type { DataText, Place } from './data-text';
import type { Token } from './scan/item';

function topOf(place: Place): Place {
  return place.parent ? topOf(place.parent) : place;
}

class Walk {
  constructor(
    private readonly data: DataText,
    private readonly current: Place,
  ) {}

  select(expr: Expr, context: Place): Place[] {
    if (expr.kind === 'call' && expr.name === 'current') return [this.current];
    if (expr.kind !== 'path') return [];
    const { from, steps } = expr;
    const starts = from === 'root' ? [topOf(context)] : from === 'context' ? [context] : this.select(from, context);
    return steps.reduce((places, step) => places.flatMap((place) => this.step(step, place)), starts);
  }

  private step({ axis, test, predicates }: Step, from: Place): Place[] {
    if (axis === 'parent') return from.parent ? [from.parent] : [];
    if (test.kind !== 'name') return [from];
    const named = this.data
      .instancesIn(from)
      .filter(({ node }) => node?.name === test.local && (test.module ?? node.module.name) === node.module.name);
    return predicates.reduce((places, predicate) => this.narrow(places, predicate), named);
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
  return targets.flatMap(({ item }) => item.value ?? []);
}
