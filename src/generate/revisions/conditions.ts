// Whether a "must" or a "when" was relaxed cannot be decided in general. This shows it where logic alone does.

import type { Must, SchemaNode, When } from '../../schema/nodes';
import type { Expr } from '../../xpath/ast';
import type { Note } from './changes';
import { originOf, Speller } from './expressions';
import { all, covers, type Formula } from './logic';
import { both, type Pair } from './side';
import { compareErrorInfo, quoteWhole } from './texts';

/** A fact on a scale, on which each implies those of a higher rank, as `x < 5` implies `x < 9`. */
interface Ranked {
  readonly fact: string;
  readonly scale: string;
  readonly rank: number;
  /** Of two with the same rank, the strict one implies the other. */
  readonly isStrict: boolean;
}

function numberIn(expr: Expr): number | undefined {
  if (expr.kind === 'negate' && expr.operand.kind === 'number') return -expr.operand.value;
  return expr.kind === 'number' ? expr.value : undefined;
}

function rankOf(expr: Expr, speller: Speller): Omit<Ranked, 'fact'> | undefined {
  if (expr.kind === 'call' && expr.name.startsWith('derived-from')) {
    return { scale: speller.spell({ ...expr, name: 'derived-from' }), rank: 0, isStrict: expr.name === 'derived-from' };
  }
  if (expr.kind !== 'binary' || !/^[<>]/.test(expr.operator)) return undefined;
  const [low, high] = expr.operator.startsWith('<') ? [expr.left, expr.right] : [expr.right, expr.left];
  const [least, most, isStrict] = [numberIn(low), numberIn(high), expr.operator.length === 1];
  if (most !== undefined) return { scale: `${speller.spell(low)} <`, rank: most, isStrict };
  return least === undefined ? undefined : { scale: `${speller.spell(high)} >`, rank: -least, isStrict };
}

function entails(one: Ranked, other: Ranked): boolean {
  if (one.scale !== other.scale) return false;
  return one.rank < other.rank || (one.rank === other.rank && (one.isStrict || !other.isStrict));
}

/** @param ranked Gathers the facts on scales, from all the formulas that are to be compared. */
function formulaOf(expr: Expr, speller: Speller, ranked: Ranked[]): Formula {
  const of = (part: Expr): Formula => formulaOf(part, speller, ranked);
  if (expr.kind === 'binary' && (expr.operator === 'and' || expr.operator === 'or')) {
    const [left, right] = [of(expr.left), of(expr.right)];
    return expr.operator === 'and' ? all([left, right]) : (isTrue) => left(isTrue) || right(isTrue);
  }
  if (expr.kind === 'call') {
    if (expr.name === 'true' || expr.name === 'false') return () => expr.name === 'true';
    if (expr.name === 'boolean') return of(expr.args[0]!);
    const denied = expr.name === 'not' && of(expr.args[0]!);
    if (denied) return (isTrue) => !denied(isTrue);
  }
  const fact = speller.spell(expr);
  const rank = rankOf(expr, speller);
  if (!rank) return (isTrue) => isTrue(fact);
  const own = { ...rank, fact };
  ranked.push(own);
  return (isTrue) => ranked.some((other) => entails(other, own) && isTrue(other.fact));
}

type Condition = (Must | When) & { readonly speller: Speller; readonly text: string };

function conditionsOf(node: SchemaNode, keyword: 'must' | 'when', isLoose: boolean): Condition[] {
  return node[`${keyword}s`].map((condition) => {
    const context = 'context' in condition ? condition.context : 'self';
    const speller = new Speller(condition.xpath, originOf(node, context, isLoose));
    return { ...condition, speller, text: speller.spell() };
  });
}

function whensAbove({ parent }: SchemaNode, isLoose: boolean): Condition[] {
  return parent ? [...conditionsOf(parent, 'when', isLoose), ...whensAbove(parent, isLoose)] : [];
}

const shown = (conditions: readonly Condition[]): string =>
  conditions.map(({ xpath }) => quoteWhole(xpath.text)).join(' and ');

export function compareConditions(
  nodes: Pair<SchemaNode>,
  keyword: 'must' | 'when',
  isLoose: boolean,
  note: Note,
): void {
  const stated = both(nodes, (node) => conditionsOf(node, keyword, isLoose));
  const twinsIn = (side: 0 | 1, { text }: Condition): Condition[] =>
    stated[side].filter((other) => other.text === text);
  for (const must of keyword === 'must' ? stated[1] : [])
    compareErrorInfo(twinsIn(0, must) as Must[], must as Must, note);
  const gone = stated[0].filter((one) => twinsIn(1, one).length === 0);
  const come = stated[1].filter((one) => twinsIn(0, one).length === 0);
  if (gone.length + come.length === 0) return;

  const ranked: Ranked[] = [];
  const formula = (some: readonly Condition[]): Formula =>
    all(some.map(({ xpath, speller }) => formulaOf(xpath.expr, speller, ranked)));
  const [before, after] = both(nodes, (node, side) => ({
    own: formula(stated[side]),
    around: formula(keyword === 'when' ? whensAbove(node, isLoose) : []),
  }));
  const at = come[0]?.statement;
  const message =
    come.length === 0
      ? `The ${keyword} ${shown(gone)} was removed.`
      : gone.length === 0
        ? `The ${keyword} ${shown(come)} was added.`
        : `The ${keyword} changed from ${shown(gone)} to ${shown(come)}.`;
  if (covers(before, after)) {
    if (!covers(after, before)) note({ name: `${keyword}-relaxed`, message, at });
  } else if (gone.length === 0) note({ name: `${keyword}-added`, message, at });
  else {
    const doubt = 'It cannot be shown to hold wherever the old one did.';
    note({ name: `${keyword}-changed`, message: `${message} ${doubt}`, at, certain: false });
  }
}
