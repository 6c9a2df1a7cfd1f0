import type { ErrorCode } from '../base/error-codes';
import type { Limits } from '../base/limits';
import { toRaise } from '../base/limits';
import { localNameOf, type Prefixes, prefixOf } from '../base/names';
import { listNames, quote, spellingHint } from '../base/wording';
import type { Axis, Expr, KindTest, NameTest, Operator, ParsedXPath, Step } from './ast';
import { type Token, tokenize, xpathError } from './lexer';
import { LIBRARIES, type Signature, typeOf } from './signatures';

export interface XPathOptions {
  readonly limits: Limits;
  readonly prefixes: Prefixes;
  readonly prefixFor?: ParsedXPath['prefixFor'];
  /** The functions of a YANG version, or those of a query: YANG 1.1's and yang-js's `key()`. */
  readonly functions: '1' | '1.1' | 'query';
}

// Nesting and chaining together bound the height of a tree, so whatever walks one may recurse.
const OPERATORS_PER_LEVEL = 8;

/** From the loosest to the tightest. Negation and `|` bind tighter still. */
export const PRECEDENCE: readonly (readonly Operator[])[] = [
  ['or'],
  ['and'],
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];
const AXES: readonly Axis[] = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
];
const NODE_KINDS: readonly KindTest['kind'][] = ['node', 'text', 'comment', 'processing-instruction'];

const ANY_NODE: KindTest = { kind: 'node' };
const NO_PREDICATES: readonly Expr[] = [];

function anyNode(axis: Axis): Step {
  return { axis, test: ANY_NODE, predicates: NO_PREDICATES };
}

/** Joins the operands of an associative operator, in order, so that a long run of them makes a low tree. */
function balance(operator: Operator, operands: readonly Expr[]): Expr {
  if (operands.length === 1) return operands[0]!;
  const half = Math.ceil(operands.length / 2);
  const [left, right] = [balance(operator, operands.slice(0, half)), balance(operator, operands.slice(half))];
  return { kind: 'binary', operator, left, right };
}

function describeArity({ least, most }: Signature): string {
  if (least === most) return `${least} argument${least === 1 ? '' : 's'}`;
  return `${least} or ${most === Infinity ? 'more' : most} arguments`;
}

class Parser {
  private readonly tokens: readonly Token[];
  private index = 0;
  private nesting = 0;
  private chained = 0;

  constructor(
    private readonly text: string,
    private readonly options: XPathOptions,
  ) {
    this.tokens = tokenize(text, options.limits);
  }

  parse(): Expr {
    const expr = this.binary(0);
    if (this.token.kind !== 'end') this.unexpected('an operator or the end');
    return expr;
  }

  private get token(): Token {
    return this.tokens[this.index]!;
  }

  private isFollowedBy(text: string): boolean {
    return this.token.kind === 'name' && this.tokens[this.index + 1]!.text === text;
  }

  private accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.index++;
    return true;
  }

  private acceptOneOf<T extends string>(texts: readonly T[]): T | undefined {
    const index = texts.indexOf(this.token.text as T);
    if (index < 0) return undefined;
    this.index++;
    return texts[index];
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.unexpected(quote(text));
  }

  private fail(at: Token, code: ErrorCode, problem: string, hint?: string): never {
    throw xpathError(this.text, at.offset, code, problem, hint);
  }

  private unexpected(wanted: string): never {
    const found = this.token.kind === 'end' ? '' : `, but found ${quote(this.token.text)}`;
    this.fail(this.token, 'xpath-syntax', `expected ${wanted}${found}.`);
  }

  private requireNodes(expr: Expr, at: Token, user: string): Expr {
    const type = typeOf(expr);
    return type === 'nodes' ? expr : this.fail(at, 'xpath-type', `${user} needs a node-set, but found a ${type}.`);
  }

  private nested(level = 0): Expr {
    if (++this.nesting > this.options.limits.xpathDepth) {
      this.fail(
        this.token,
        'xpath-limit',
        `expressions may nest at most ${this.options.limits.xpathDepth} deep. ${toRaise('xpathDepth')}`,
      );
    }
    const expr = this.binary(level);
    this.nesting--;
    return expr;
  }

  private binary(level: number): Expr {
    const operators = PRECEDENCE[level];
    if (!operators) return this.accept('-') ? { kind: 'negate', operand: this.nested(level) } : this.union();
    let left = this.binary(level + 1);
    if (operators.length === 1) {
      if (this.token.text !== operators[0]) return left;
      const operands = [left];
      while (this.accept(operators[0]!)) operands.push(this.binary(level + 1));
      return balance(operators[0]!, operands);
    }
    for (let isChained = false; ; isChained = true) {
      const at = this.token;
      const operator = this.acceptOneOf(operators);
      if (!operator) return left;
      if (isChained && ++this.chained > OPERATORS_PER_LEVEL * this.options.limits.xpathDepth) {
        this.fail(
          at,
          'xpath-limit',
          `at most ${OPERATORS_PER_LEVEL * this.options.limits.xpathDepth} operators may be chained. ${toRaise('xpathDepth')}`,
        );
      }
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  private union(): Expr {
    const operands: Expr[] = [];
    do {
      const at = this.token;
      const operand = this.path();
      if (operands.length === 0 && this.token.text !== '|') return operand;
      operands.push(this.requireNodes(operand, at, '"|"'));
    } while (this.accept('|'));
    return balance('|', operands);
  }

  private path(): Expr {
    const at = this.token;
    if (at.text === '/' || at.text === '//') {
      const isRootAlone = at.text === '/' && !startsStep(this.tokens[this.index + 1]!) && this.accept('/');
      return { kind: 'path', from: 'root', steps: isRootAlone ? [] : this.laterSteps([]) };
    }
    const isCall = this.isFollowedBy('(') && !NODE_KINDS.includes(at.text as KindTest['kind']);
    if (!isCall && startsStep(at)) return { kind: 'path', from: 'context', steps: this.laterSteps([this.step()]) };

    let source = isCall ? this.call() : this.primary();
    if (this.token.text === '[') {
      source = { kind: 'filter', source: this.requireNodes(source, at, 'a predicate'), predicates: this.predicates() };
    }
    const steps = this.laterSteps([]);
    return steps.length === 0 ? source : { kind: 'path', from: this.requireNodes(source, at, 'a path'), steps };
  }

  private laterSteps(steps: Step[]): Step[] {
    for (;;) {
      if (this.accept('//')) steps.push(anyNode('descendant-or-self'));
      else if (!this.accept('/')) return steps;
      steps.push(this.step());
    }
  }

  private step(): Step {
    if (this.accept('.')) return anyNode('self');
    if (this.accept('..')) return anyNode('parent');
    return { axis: this.axis(), test: this.nodeTest(), predicates: this.predicates() };
  }

  private axis(): Axis {
    if (this.accept('@')) return 'attribute';
    if (!this.isFollowedBy('::')) return 'child';
    const at = this.token;
    const axis = this.acceptOneOf(AXES);
    if (!axis) this.fail(at, 'xpath-syntax', `${quote(at.text)} is not an axis.`, spellingHint(at.text, AXES));
    this.index++;
    return axis;
  }

  private nodeTest(): NameTest | KindTest {
    const at = this.token;
    if (this.isFollowedBy('(')) {
      const kind = this.acceptOneOf(NODE_KINDS);
      if (!kind) this.unexpected(`a name, or one of the node types ${listNames(NODE_KINDS)}`);
      this.index++;
      if (kind === 'processing-instruction' && this.token.kind === 'string') this.index++;
      this.expect(')');
      return { kind };
    }
    if (at.kind !== 'name' && at.text !== '*') this.unexpected('a name');
    this.index++;
    const prefix = prefixOf(at.text);
    const local = localNameOf(at.text);
    if (prefix === '') return { kind: 'name', module: undefined, local };
    const module = this.options.prefixes(prefix);
    if (module === undefined) this.fail(at, 'unknown-prefix', `prefix ${quote(prefix)} is not declared.`);
    return { kind: 'name', module, local };
  }

  private predicates(): readonly Expr[] {
    if (this.token.text !== '[') return NO_PREDICATES;
    const predicates: Expr[] = [];
    while (this.accept('[')) {
      predicates.push(this.nested());
      this.expect(']');
    }
    return predicates;
  }

  private primary(): Expr {
    const at = this.token;
    if (this.accept('(')) {
      const expr = this.nested();
      this.expect(')');
      return expr;
    }
    if (at.text === '$') this.fail(at, 'xpath-variable', 'found a variable, but YANG defines none.');
    if (at.kind !== 'string' && at.kind !== 'number') this.unexpected('an expression');
    this.index++;
    if (at.kind === 'number') return { kind: 'number', value: Number(at.text) };
    return { kind: 'string', value: at.text.slice(1, -1) };
  }

  private call(): Expr {
    const at = this.token;
    const name = at.text;
    const library = LIBRARIES[this.options.functions];
    const signature = library.get(name);
    if (!signature) {
      const hint = LIBRARIES['1.1'].has(name) ? 'It needs "yang-version 1.1".' : spellingHint(name, library.keys());
      this.fail(at, 'unknown-function', `there is no function ${quote(name)}.`, hint);
    }
    this.index += 2;
    const first = this.token;
    const args: Expr[] = [];
    if (!this.accept(')')) {
      do args.push(this.nested());
      while (this.accept(','));
      this.expect(')');
    }
    if (args.length < signature.least || args.length > signature.most) {
      this.fail(at, 'xpath-arguments', `${name}() takes ${describeArity(signature)}, but has ${args.length}.`);
    }
    const [argument] = args;
    if (argument && signature.takesNodes) this.requireNodes(argument, first, `${name}()`);
    if (name !== 'key') return { kind: 'call', name, args };
    if (argument?.kind === 'string') return argument;
    if (argument?.kind === 'number' && first.kind === 'number') return { kind: 'string', value: first.text };
    this.fail(first, 'xpath-type', "key() needs a literal, as in key('a,10').");
  }
}

function startsStep({ kind, text }: Token): boolean {
  return kind === 'name' || text === '.' || text === '..' || text === '*' || text === '@';
}

/** Reads an XPath 1.0 expression, or throws a `YangError` that names the place in it. */
export function parseXPath(text: string, options: XPathOptions): ParsedXPath {
  return { text, expr: new Parser(text, options).parse(), prefixes: options.prefixes, prefixFor: options.prefixFor };
}
