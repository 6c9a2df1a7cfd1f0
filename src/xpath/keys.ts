import { isInvariant, isPositional } from './analysis';
import type { Expr, NameTest, Step } from './ast';
import { toNodeSet } from './axes';
import { applyPredicates } from './predicates';
import type { Compiler, Evaluate, Node, Run } from './run';
import { typeOf } from './signatures';
import { formatNumber } from './values';

/** Appends what a step selects below `parent` and answers true, or answers false if no index can tell. */
export type Lookup = (parent: Node, run: Run, out: Node[], parentCount: number) => boolean;

const MAX_KEYS = 16;
/** How many times the lookups may outnumber the longest of their inputs, before a scan is the cheaper. */
const MAX_FAN_OUT = 64;

/** A condition `name = value`, whose value is the same for every entry. */
interface Equality {
  readonly condition: Expr;
  readonly name: NameTest;
  /** The string values that satisfy it, or `undefined` if they cannot be listed. */
  readonly texts: Evaluate<readonly string[] | undefined>;
}

function conjuncts(expr: Expr): Expr[] {
  return expr.kind === 'binary' && expr.operator === 'and' ? [expr.left, expr.right].flatMap(conjuncts) : [expr];
}

export function namedChild({ axis, test }: Step): NameTest | undefined {
  return axis === 'child' && test.kind === 'name' && test.local !== '*' ? test : undefined;
}

function bareName(expr: Expr): NameTest | undefined {
  if (expr.kind !== 'path' || expr.from !== 'context') return undefined;
  const [step, next] = expr.steps.filter(({ axis, test, predicates }) => {
    return axis !== 'self' || test.kind !== 'node' || predicates.length > 0;
  });
  return step && !next && step.predicates.length === 0 ? namedChild(step) : undefined;
}

function compileTexts(compiler: Compiler, list: NameTest, name: NameTest, value: Expr): Equality['texts'] {
  if (value.kind === 'string') {
    const texts = [value.value];
    return () => texts;
  }
  if (typeOf(value) === 'number') {
    const number = compiler.hoist(value, compiler.number(value));
    return (parent, run) => {
      const wanted = number(parent, run);
      // Past 2^53, several 64-bit keys round to one number.
      const isExact = Math.abs(wanted) <= Number.MAX_SAFE_INTEGER && run.host.isIntegerKey?.(parent, list, name);
      return isExact ? [formatNumber(wanted)] : undefined;
    };
  }
  if (typeOf(value) === 'string') {
    const text = compiler.string(value);
    return compiler.hoist(value, (parent, run) => [text(parent, run)]);
  }
  const nodes = compiler.nodes(value);
  return compiler.hoist(value, (parent, run) => nodes(parent, run).map((node) => run.host.stringValue(node)));
}

function findEquality(compiler: Compiler, list: NameTest, condition: Expr): Equality[] {
  if (condition.kind !== 'binary' || condition.operator !== '=') return [];
  const { left, right } = condition;
  const name = bareName(left) ?? bareName(right);
  const value = bareName(left) ? right : left;
  if (!name || !isInvariant(value) || typeOf(value) === 'boolean') return [];
  return [{ condition, name, texts: compileTexts(compiler, list, name, value) }];
}

/** Looks up every combination of the values that `equalities` allow, supposing that they name the keys. */
function compileAttempt(compiler: Compiler, list: NameTest, equalities: readonly Equality[]): Lookup {
  const { prefixes } = compiler;
  const names = equalities.map(({ name }) => name);
  return (parent, run, out, parentCount) => {
    const { host } = run;
    const choices: (readonly string[])[] = [];
    let combinations = 1;
    let longest = parentCount;
    for (const equality of equalities) {
      const texts = equality.texts(parent, run);
      if (!texts) return false;
      if (texts.length === 0) return true;
      if (texts.length === 1 && names.length === 1) return host.entryByKeys(parent, list, names, texts, prefixes, out);
      choices.push(texts);
      combinations *= texts.length;
      longest = Math.max(longest, texts.length);
    }
    if (combinations * parentCount > longest * MAX_FAN_OUT) return false;
    const found = combinations === 1 ? out : [];
    for (let combination = 0; combination < combinations; combination++) {
      if (!host.entryByKeys(parent, list, names, pick(choices, combination), prefixes, found)) return false;
    }
    if (found !== out) for (const entry of toNodeSet(host, found)) out.push(entry);
    return true;
  };
}

function pick(choices: readonly (readonly string[])[], combination: number): string[] {
  let rest = combination;
  return choices.map((texts) => {
    const text = texts[rest % texts.length]!;
    rest = Math.floor(rest / texts.length);
    return text;
  });
}

/**
 * Answers a step such as `route[prefix = current()/p][metric < 5]` from the list's index. Only the host knows the
 * keys, so it is offered each leading run of the equalities, the longest first, and then each of the others alone.
 * Failing that, it may have the entries grouped by the leaf of one equality.
 */
export function compileLookup(compiler: Compiler, step: Step): Lookup | undefined {
  const list = namedChild(step);
  if (!list) return undefined;
  // Up to the first predicate that counts positions, conditions may be applied in any order.
  const positional = step.predicates.findIndex(isPositional);
  const leading = positional < 0 ? step.predicates : step.predicates.slice(0, positional);
  const equalities = compiler
    .repeated(() => leading.flatMap(conjuncts).flatMap((condition) => findEquality(compiler, list, condition)))
    .slice(0, MAX_KEYS);
  if (equalities.length === 0) return undefined;

  const guesses = [
    ...equalities.map((_, dropped) => equalities.slice(0, equalities.length - dropped)),
    ...equalities.slice(1).map((equality) => [equality]),
  ];
  const attempts = guesses.map((keys) => ({
    lookup: compileAttempt(compiler, list, keys),
    rest: step.predicates
      .filter((predicate) => !conjuncts(predicate).every((part) => keys.some(({ condition }) => condition === part)))
      .map((predicate) => compiler.predicate(predicate)),
  }));
  for (const { name, texts } of equalities) {
    const lookup: Lookup = (parent, run, out) => {
      const wanted = texts(parent, run);
      return wanted?.length === 1 && run.host.entriesWith?.(parent, list, name, wanted[0]!, out) === true;
    };
    attempts.push({ lookup, rest: step.predicates.map((predicate) => compiler.predicate(predicate)) });
  }
  return (parent, run, out, parentCount) => {
    const start = out.length;
    for (const { lookup, rest } of attempts) {
      if (!lookup(parent, run, out, parentCount)) continue;
      applyPredicates(rest, out, start, run);
      return true;
    }
    return false;
  };
}
