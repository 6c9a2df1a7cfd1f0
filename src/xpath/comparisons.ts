import { isInvariant } from './analysis';
import type { Expr } from './ast';
import { compileSingle } from './paths';
import type { Compiler, Evaluate, Host, Node } from './run';
import { typeOf } from './signatures';
import { parseNumber } from './values';

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

const COMPARE: Readonly<Record<Comparison, (a: number, b: number) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** Whether some node of `set` passes `test` against the value of `other`. */
function someNode<T>(
  compiler: Compiler,
  set: Expr,
  other: Evaluate<T>,
  test: (host: Host, node: Node, value: T) => boolean,
): Evaluate<boolean> {
  const single = compileSingle(set);
  if (single) {
    return (node, run) => {
      const member = single(node, run);
      return member !== undefined && test(run.host, member, other(node, run));
    };
  }
  const nodes = compiler.nodes(set);
  return (node, run) => {
    const members = nodes(node, run);
    if (members.length === 0) return false;
    const value = other(node, run);
    for (const member of members) if (test(run.host, member, value)) return true;
    return false;
  };
}

/** The string values of a node-set. One alone, which is the usual case, is not put in a `Set`. */
function compileTexts(compiler: Compiler, set: Expr): Evaluate<string | ReadonlySet<string> | undefined> {
  const single = compileSingle(set);
  if (single) {
    return (node, run) => {
      const member = single(node, run);
      return member === undefined ? undefined : run.host.stringValue(member);
    };
  }
  const nodes = compiler.nodes(set);
  return compiler.hoist(set, (node, run) => {
    const members = nodes(node, run);
    if (members.length > 1) return new Set(members.map((member) => run.host.stringValue(member)));
    return members.length === 0 ? undefined : run.host.stringValue(members[0]!);
  });
}

/** The number in a node-set that is easiest to be below, or above. */
function compileBound(compiler: Compiler, set: Expr, isGreatest: boolean): Evaluate<number> {
  if (compileSingle(set)) return compiler.number(set);
  const nodes = compiler.nodes(set);
  return compiler.hoist(set, (node, run) => {
    let bound = NaN;
    for (const member of nodes(node, run)) {
      const value = parseNumber(run.host.stringValue(member));
      if (Number.isNaN(bound) || (isGreatest ? value > bound : value < bound)) bound = value;
    }
    return bound;
  });
}

function compileSetEquality(compiler: Compiler, left: Expr, right: Expr, wantsEqual: boolean): Evaluate<boolean> {
  return someNode(compiler, left, compileTexts(compiler, right), (host, node, texts) => {
    if (texts === undefined) return false;
    const text = host.stringValue(node);
    if (typeof texts === 'string') return (text === texts) === wantsEqual;
    return wantsEqual ? texts.has(text) : texts.size > 1 || !texts.has(text);
  });
}

/** Of two node-sets the right one is summed up and the left one scanned, so the right should be the cheaper to keep. */
function shouldSwap(compiler: Compiler, left: Expr, right: Expr): boolean {
  if (typeOf(right) !== 'nodes') return false;
  if (typeOf(left) !== 'nodes') return true;
  const higher = compiler.climb(left) - compiler.climb(right);
  if (higher) return higher > 0;
  return !isInvariant(right) && isInvariant(left);
}

/** XPath 1.0 3.4. */
export function compileComparison(compiler: Compiler, written: Comparison, a: Expr, b: Expr): Evaluate<boolean> {
  const [operator, left, right] = shouldSwap(compiler, a, b) ? [MIRRORED[written], b, a] : [written, a, b];
  const [leftType, rightType] = [typeOf(left), typeOf(right)];
  const compare = COMPARE[operator];
  const wantsEqual = operator === '=';
  const isEquality = wantsEqual || operator === '!=';

  if ((leftType === 'boolean' || rightType === 'boolean') && (isEquality || leftType === 'nodes')) {
    const [first, second] = [compiler.boolean(left), compiler.boolean(right)];
    return (node, run) => compare(Number(first(node, run)), Number(second(node, run)));
  }
  if (leftType === 'nodes') {
    if (isEquality && rightType === 'nodes') return compileSetEquality(compiler, left, right, wantsEqual);
    if (isEquality && rightType === 'string') {
      const { prefixes } = compiler;
      const test = (host: Host, node: Node, text: string): boolean =>
        host.equalsText(node, text, prefixes) === wantsEqual;
      return someNode(compiler, left, compiler.string(right), test);
    }
    const bound = rightType === 'nodes' ? compileBound(compiler, right, operator[0] === '<') : compiler.number(right);
    return someNode(compiler, left, bound, (host, node, value) => compare(parseNumber(host.stringValue(node)), value));
  }
  if (isEquality && leftType === 'string' && rightType === 'string') {
    const [first, second] = [compiler.string(left), compiler.string(right)];
    return (node, run) => (first(node, run) === second(node, run)) === wantsEqual;
  }
  const [first, second] = [compiler.number(left), compiler.number(right)];
  return (node, run) => compare(first(node, run), second(node, run));
}
