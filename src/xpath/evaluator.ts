import type { Prefixes } from '../base/names';
import { climbOf, isInvariant } from './analysis';
import type { Expr, ParsedXPath } from './ast';
import { compileComparison } from './comparisons';
import { FUNCTIONS } from './functions';
import type { XPathHost, XPathValue } from './host';
import { compileStringValue, isTest } from './identities';
import { namedChild } from './keys';
import { compileFilter, compilePath, compileSingle, compileUnion } from './paths';
import type { Compiler, Evaluate, Host, Node, Nodes } from './run';
import { typeOf } from './signatures';
import { formatNumber, parseNumber } from './values';

export interface EvaluatorOptions {
  /** Reads a predicate that is only a string, `list['a,10']`, as yang-js does: as the key of an entry. */
  readonly shortForms?: boolean;
  /** Lets the host keep the parts that are the same for many context nodes, which pays where they read lists. */
  readonly shares?: boolean;
}

type Value = XPathValue<Node>;

const ARITHMETIC = {
  '+': (a, b) => (node, run) => a(node, run) + b(node, run),
  '-': (a, b) => (node, run) => a(node, run) - b(node, run),
  '*': (a, b) => (node, run) => a(node, run) * b(node, run),
  div: (a, b) => (node, run) => a(node, run) / b(node, run),
  mod: (a, b) => (node, run) => a(node, run) % b(node, run),
} satisfies Record<string, (a: Evaluate<number>, b: Evaluate<number>) => Evaluate<number>>;

class ClosureCompiler implements Compiler {
  /** A key lookup and its fallback share their parts, which would otherwise double at each level of nesting. */
  private readonly compiled = new Map<Expr, Evaluate<Value>>();
  private isRepeated = false;
  private slots = 0;
  /** The climb of the innermost shared part around what is being compiled. A part that climbs no higher is kept with it. */
  private sharedClimb = 0;
  /** The innermost comparison, or other test of strings, around what is being compiled. */
  private test: Expr | undefined = undefined;
  readonly prefixes: Prefixes;

  constructor(
    private readonly xpath: ParsedXPath,
    private readonly options: EvaluatorOptions,
  ) {
    this.prefixes = xpath.prefixes;
  }

  value(expr: Expr): Evaluate<Value> {
    let evaluate = this.compiled.get(expr);
    if (!evaluate) {
      const { test, sharedClimb } = this;
      this.sharedClimb = Math.max(sharedClimb, this.climb(expr));
      if (isTest(expr)) this.test = expr;
      evaluate = this.build(expr);
      this.test = test;
      this.sharedClimb = sharedClimb;
      if (typeOf(expr) === 'nodes') evaluate = this.hoist(expr, evaluate);
      else if (expr.kind !== 'string' && expr.kind !== 'number') evaluate = this.shared(expr, evaluate);
      this.compiled.set(expr, evaluate);
    }
    return evaluate;
  }

  nodes(expr: Expr): Evaluate<Nodes> {
    return this.value(expr) as Evaluate<Nodes>;
  }

  first(expr: Expr): Evaluate<Node | undefined> {
    const single = compileSingle(expr);
    if (single) return single;
    const nodes = this.nodes(expr);
    return (node, run) => nodes(node, run)[0];
  }

  count(expr: Expr): Evaluate<number> {
    const last = this.options.shares && expr.kind === 'path' ? expr.steps.at(-1) : undefined;
    const test = last?.predicates.length === 0 && namedChild(last);
    if (!test || expr.kind !== 'path') {
      const nodes = this.nodes(expr);
      return (node, run) => nodes(node, run).length;
    }
    const parents = this.nodes({ ...expr, steps: expr.steps.slice(0, -1) });
    return this.hoist(expr, (node, run) => {
      let count = 0;
      for (const parent of parents(node, run)) count += run.host.countNamed!(parent, test);
      return count;
    });
  }

  string(expr: Expr): Evaluate<string> {
    const type = typeOf(expr);
    if (type === 'nodes') {
      const first = this.first(expr);
      const stringValue = compileStringValue(this.xpath, this.test);
      return (node, run) => {
        const member = first(node, run);
        return member === undefined ? '' : stringValue(run.host, member);
      };
    }
    const value = this.value(expr);
    if (type === 'string') return value as Evaluate<string>;
    if (type === 'boolean') return (node, run) => String(value(node, run));
    return (node, run) => formatNumber(value(node, run) as number);
  }

  number(expr: Expr): Evaluate<number> {
    const type = typeOf(expr);
    if (type === 'nodes') {
      const first = this.first(expr);
      return (node, run) => {
        const member = first(node, run);
        return member === undefined ? NaN : parseNumber(run.host.stringValue(member));
      };
    }
    if (type === 'string') {
      const text = this.string(expr);
      return (node, run) => parseNumber(text(node, run));
    }
    const value = this.value(expr);
    return type === 'number' ? (value as Evaluate<number>) : (node, run) => Number(value(node, run));
  }

  boolean(expr: Expr): Evaluate<boolean> {
    const type = typeOf(expr);
    if (type === 'nodes' && this.options.shares && !compileSingle(expr)) {
      const count = this.count(expr);
      return (node, run) => count(node, run) > 0;
    }
    if (type === 'nodes') {
      const first = this.first(expr);
      return (node, run) => first(node, run) !== undefined;
    }
    const value = this.value(expr);
    return type === 'boolean' ? (value as Evaluate<boolean>) : (node, run) => Boolean(value(node, run));
  }

  predicate(expr: Expr): Evaluate<boolean> {
    if (expr.kind === 'string' && this.options.shortForms) {
      const key = expr.value;
      return (node, run) => run.host.hasKey(node, key) ?? key !== '';
    }
    if (typeOf(expr) !== 'number') return this.repeated(() => this.boolean(expr));
    const position = this.repeated(() => this.number(expr));
    return (node, run) => position(node, run) === run.position;
  }

  repeated<T>(compile: () => T): T {
    const { isRepeated } = this;
    this.isRepeated = true;
    const result = compile();
    this.isRepeated = isRepeated;
    return result;
  }

  climb(expr: Expr): number {
    return this.options.shares && (!this.isRepeated || isInvariant(expr)) ? climbOf(expr, !this.isRepeated) : 0;
  }

  private shared<T>(expr: Expr, evaluate: Evaluate<T>): Evaluate<T> {
    const climb = compileSingle(expr) ? 0 : this.climb(expr);
    if (climb <= this.sharedClimb) return evaluate;
    return (node, run) => {
      const { host } = run;
      let ancestor = run.current;
      for (let level = 0; level < climb && host.kind(ancestor) !== 'root'; level++) ancestor = host.parent(ancestor)!;
      return host.share!(evaluate, ancestor, () => evaluate(node, run));
    };
  }

  hoist<T>(expr: Expr, plain: Evaluate<T>): Evaluate<T> {
    const evaluate = this.shared(expr, plain);
    if (!this.isRepeated || !isInvariant(expr)) return evaluate;
    const slot = this.slots++;
    return (node, run) => {
      run.memo ??= new Array(this.slots);
      run.memo[slot] ??= evaluate(node, run);
      return run.memo[slot] as T;
    };
  }

  private build(expr: Expr): Evaluate<Value> {
    switch (expr.kind) {
      case 'string':
      case 'number': {
        const { value } = expr;
        return () => value;
      }
      case 'negate': {
        const operand = this.number(expr.operand);
        return (node, run) => -operand(node, run);
      }
      case 'binary':
        return this.binary(expr);
      case 'call':
        return FUNCTIONS[expr.name]!(this, expr.args);
      case 'filter':
        return compileFilter(this, expr);
      case 'path':
        return compilePath(this, expr);
    }
  }

  private binary({ operator, left, right }: Extract<Expr, { kind: 'binary' }>): Evaluate<Value> {
    switch (operator) {
      case 'or':
      case 'and': {
        const [a, b] = [this.boolean(left), this.boolean(right)];
        if (operator === 'or') return (node, run) => a(node, run) || b(node, run);
        return (node, run) => a(node, run) && b(node, run);
      }
      case '|':
        return compileUnion(this.nodes(left), this.nodes(right));
      case '+':
      case '-':
      case '*':
      case 'div':
      case 'mod':
        return ARITHMETIC[operator](this.number(left), this.number(right));
      default:
        return compileComparison(this, operator, left, right);
    }
  }
}

function entryPoint<N, T>(evaluate: Evaluate<unknown>): (host: XPathHost<N>, node: N, current?: N) => T {
  return (host, node, current = node) => {
    const run = { host: host as unknown as Host, current: current as Node, position: 1, size: 1, memo: undefined };
    return evaluate(node as Node, run) as T;
  };
}

/** Compiles an expression to a function, whose `node` is both the context node and `current()`. */
export function compileXPath<N>(
  xpath: ParsedXPath,
  options: EvaluatorOptions = {},
): (host: XPathHost<N>, node: N, current?: N) => XPathValue<N> {
  return entryPoint(new ClosureCompiler(xpath, options).value(xpath.expr));
}

/** The same, with the value converted to a boolean, as `must` and `when` need it. Without `shares`, `current()` may be another node. */
export function compileCondition<N>(
  xpath: ParsedXPath,
  options: EvaluatorOptions = {},
): (host: XPathHost<N>, node: N, current?: N) => boolean {
  return entryPoint(new ClosureCompiler(xpath, options).boolean(xpath.expr));
}
