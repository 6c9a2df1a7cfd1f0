import { splitName } from '../../base/names';
import type { Must, When } from '../../schema/nodes';
import type { Condition } from '../../tree/shape/condition';
import { type MountSite, operandsOf } from '../../tree/shape/mount-site';
import type { Shape } from '../../tree/shape/shape';
import { textOf, type Value } from '../../types/codec';
import type { Expr, ParsedXPath, Step } from '../../xpath/ast';
import type { SampleBuilder } from './builder';
import type { Instance } from './instance';
import { firstValues, valueFrom } from './values';

type Test = (value: Value) => boolean;
type Binary = Extract<Expr, { kind: 'binary' }>;

/** How many of a leaf's values are tried against a condition. */
const MOST_TRIED = 500;

const COMPARISONS: Readonly<Record<string, (a: string, b: string) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => Number(a) < Number(b),
  '<=': (a, b) => Number(a) <= Number(b),
  '>': (a, b) => Number(a) > Number(b),
  '>=': (a, b) => Number(a) >= Number(b),
};

function literalOf(expr: Expr): string | undefined {
  if (expr.kind === 'string' || expr.kind === 'number') return String(expr.value);
  return expr.kind === 'call' && /^(true|false)$/.test(expr.name) ? expr.name : undefined;
}

/** The values that a leaf has in the other entries of its list, or the other values of a leaf-list. It should differ. */
function valuesOfPeers(leaf: Instance): Set<Value | undefined> {
  const { entry } = leaf;
  const way = entry ? leaf.shape.lineage(entry.shape.depth) : [];
  const peers = entry?.parent?.all(entry.shape).filter((peer) => peer !== entry) ?? [];
  return new Set(peers.map((peer) => way.reduce<Instance | undefined>((at, shape) => at?.all(shape)[0], peer)?.value));
}

/** Whether the sample is still valid in form without it. */
export function isOptional({ shape, parent, isPinned }: Instance): boolean {
  return parent !== undefined && !isPinned && !shape.isKey && !shape.node.mandatory && shape.node.minElements === 0;
}

/**
 * Changes a sample so that one expression holds. It knows the forms that modules mostly use: paths, comparisons,
 * `derived-from` and logic. It only makes an attempt, which the check of the whole sample then judges.
 */
export class Solver {
  /**
   * @param current The node that `current()` gives.
   * @param isForceful Whether it may add and remove nodes, and depart from defaults.
   * @param shapes Those of the schema that the expression is written in.
   */
  constructor(
    private readonly builder: SampleBuilder,
    private readonly xpath: ParsedXPath,
    private readonly current: Instance,
    private readonly isForceful: boolean,
    private readonly module = current.shape.module,
    private readonly shapes = current.shape.shapes,
  ) {}

  /** The solver for a `must` or a `when` of an instance. */
  static of(builder: SampleBuilder, condition: Condition<Must | When>, at: Instance, isForceful: boolean): Solver {
    const { source, context, viewpoint } = condition;
    const current = context === at.shape ? at : at.parent!;
    return new Solver(builder, source.xpath, current, isForceful, viewpoint.module, at.shape.shapes);
  }

  meet(): void {
    this.make(this.xpath.expr, true, this.current);
  }

  /** The nodes of the sample that the paths in the expression end at. */
  mentioned(expr = this.xpath.expr): Instance[] {
    if (expr.kind === 'binary') return [expr.left, expr.right].flatMap((side) => this.mentioned(side));
    if (expr.kind === 'call') return expr.args.flatMap((argument) => this.mentioned(argument));
    return [this.reach(expr, this.current, false) ?? []].flat();
  }

  /**
   * One node that a path selects.
   * @param variant Which entry or value to take at the last list or leaf-list on the way.
   */
  reach(expr: Expr, context: Instance, mayAdd: boolean, variant = 0): Instance | undefined {
    if (expr.kind === 'filter') return this.reach(expr.source, context, mayAdd);
    if (expr.kind === 'call') {
      if (expr.name === 'current') return this.current;
      const inner = /^(deref|string|number)$/.test(expr.name) && expr.args[0];
      const node = inner ? this.reach(inner, context, mayAdd) : undefined;
      return expr.name === 'deref' ? node?.target : node;
    }
    if (expr.kind !== 'path') return undefined;
    const { from, steps } = expr;
    let at =
      from === 'root'
        ? this.current.ancestorAt(this.shapes.root.depth)
        : from === 'context'
          ? context
          : this.reach(from, context, mayAdd);
    for (const step of steps) at &&= this.step(at, step, mayAdd);
    if (!at || variant === 0) return at;
    const { entry } = at;
    if (!entry) return at;
    const other = this.builder.ensure(entry.parent!, entry.shape, variant);
    return at.shape
      .lineage(entry.shape.depth)
      .reduce((above, shape) => above && this.builder.ensure(above, shape), other);
  }

  private step(from: Instance, { axis, test, predicates }: Step, mayAdd: boolean): Instance | undefined {
    if (axis === 'parent') return from.parent;
    if (axis === 'self') return from;
    if (test.kind !== 'name') return undefined;
    if (axis === 'ancestor') {
      let above = from.parent;
      while (above && above.shape.name !== test.local) above = above.parent;
      return above;
    }
    if (axis !== 'child' || from.shape.isTerminal) return undefined;
    const { mount, root } = this.shapes;
    const site = mount?.point === from.shape ? mount : undefined;
    const borrowed = site?.borrowedTops.find(
      ({ name, module }) => name === test.local && module === (test.module ?? this.module),
    );
    const names = site ? root.layout : from.shape.layout.own;
    const shape =
      borrowed ?? names.named(test.local, test.module ?? this.module) ?? names.named(test.local, test.module);
    if (!shape || !(borrowed || names.children.includes(shape))) return undefined;
    if (borrowed && mayAdd) this.lend(site!, from, borrowed);
    const holder = from.ancestorAt(shape.depth - 1);
    const child = mayAdd ? this.builder.ensure(holder, shape) : holder.all(shape)[0];
    if (child && mayAdd) for (const predicate of predicates) this.make(predicate, true, child);
    return child;
  }

  /** Makes the parent references of an instance of a mount point select something below a top node outside. */
  private lend({ source }: MountSite, point: Instance, top: Shape): void {
    for (const reference of source.parentReferences) {
      const solver = new Solver(this.builder, reference, point, true);
      for (const path of operandsOf(reference.expr)) {
        const test = path.kind === 'path' && path.from === 'root' ? path.steps[0]?.test : undefined;
        if (test?.kind !== 'name' || test.local === top.name) solver.reach(path, point, true);
      }
    }
  }

  /** Gives whether the expression now has the wanted truth, as far as it can tell. */
  private make(expr: Expr, wanted: boolean, context: Instance): boolean {
    if (expr.kind === 'binary') {
      const { operator, left, right } = expr;
      if (operator !== 'and' && operator !== 'or') return this.compare(expr, wanted, context);
      const make = (side: Expr): boolean => this.make(side, wanted, context);
      return (operator === 'and') === wanted ? [left, right].map(make).every(Boolean) : [left, right].some(make);
    }
    if (expr.kind === 'call' && expr.args[0]) {
      const [first, second] = expr.args;
      if (expr.name === 'not' || expr.name === 'boolean')
        return this.make(first, wanted === (expr.name === 'boolean'), context);
      const test = second?.kind === 'string' && this.testOf(expr.name, second.value);
      return test ? this.constrain(this.reach(first, context, wanted && this.isForceful), test, wanted, []) : false;
    }
    const node = this.reach(expr, context, wanted && this.isForceful);
    if (wanted || !node || node.isVoid) return wanted === (node !== undefined);
    return this.remove(node);
  }

  private remove(node: Instance): boolean {
    const mayRemove = this.isForceful && isOptional(node);
    if (mayRemove) this.builder.refuse(node);
    return mayRemove;
  }

  private identityOf(text: string): string {
    const [prefix, name] = splitName(text);
    return `${this.xpath.prefixes(prefix) ?? prefix}:${name}`;
  }

  private testOf(name: string, argument: string): Test | undefined {
    if (name === 'bit-is-set') return (value) => textOf(value).split(' ').includes(argument);
    if (!name.startsWith('derived-from')) return undefined;
    const base = this.identityOf(argument);
    const { identities } = this.shapes.schema;
    return (value) =>
      (value === base && name.endsWith('-self')) || (identities.get(textOf(value))?.ancestors.has(base) ?? false);
  }

  private compare({ operator, left, right }: Binary, wanted: boolean, context: Instance): boolean {
    const holds = COMPARISONS[operator];
    if (!holds) return false;
    if (left.kind === 'call' && left.name === 'count' && right.kind === 'number') {
      const isNoneEnough = holds('0', String(right.value)) === wanted;
      return this.make(left.args[0]!, !isNoneEnough, context);
    }
    const [a, b] = [left, right].map((side) => this.reach(side, context, wanted && this.isForceful));
    if (a?.target && a !== b && a.origin === b?.origin && holds('1', '1') !== wanted) {
      // Two leafrefs to one node can differ only if one of them moves on to another entry.
      a.variant++;
      this.builder.unlinked.push(a);
      return true;
    }
    const against = (
      leaf: Instance | undefined,
      side: Expr,
      other: Instance | undefined,
      test: typeof holds,
    ): boolean => {
      const written = other?.value === undefined ? literalOf(side) : textOf(other.value);
      if (!leaf?.shape.node.type || written === undefined) return false;
      const read = (text: string): Value | undefined => valueFrom(leaf.shape, text, this.xpath.prefixes);
      const exact = other?.value ?? read(written);
      const near = [1, -1].map((step) => read(String(Number(written) + step)));
      const text = exact === undefined ? written : textOf(exact);
      const likely = [other ? valueFrom(leaf.shape, exact) : exact, ...near];
      return this.constrain(leaf, (value) => test(textOf(value), text), wanted, likely);
    };
    if (against(b, left, a, (x, y) => holds(y, x)) || against(a, right, b, holds)) return true;
    return !wanted && [b, a].some((node) => node !== undefined && this.remove(node));
  }

  /** Gives a leaf a value for which `test` has the wanted truth. The first condition to ask has its way. */
  private constrain(leaf: Instance | undefined, test: Test, wanted: boolean, likely: (Value | undefined)[]): boolean {
    if (leaf?.value === undefined) return !wanted;
    const { origin } = leaf;
    const fits = (value: Value | undefined): boolean => value !== undefined && test(value) === wanted;
    if (!fits(leaf.value)) {
      if (origin.isSettled || (!this.isForceful && origin.shape.defaultValue !== undefined)) return false;
      const taken = valuesOfPeers(origin);
      const isFree = (value: Value | undefined): boolean => fits(value) && !taken.has(value);
      const all = likely.some(isFree) ? likely : [...likely, ...firstValues(origin.shape, MOST_TRIED + taken.size)];
      const found = all.find(isFree) ?? all.find(fits);
      if (found === undefined) return false;
      leaf.value = found;
    }
    origin.isSettled ||= wanted;
    return true;
  }
}
