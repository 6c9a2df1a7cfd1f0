// Spells XPath so that equal meaning gives equal text, whatever the prefixes, the spacing and the starting node.
import { IS_REFERENCE, splitName } from '../../base/names';
import { isChoiceOrCase } from '../../schema/kinds';
import type { SchemaNode } from '../../schema/nodes';
import type { Expr, ParsedXPath, Step } from '../../xpath/ast';

/** Where an expression is evaluated. */
export interface Origin {
  /** The data nodes from the top down to the context node. */
  readonly line: readonly SchemaNode[];
  /** The module of names that have no prefix. */
  readonly home: string;
  /** In a grouping or a typedef, whose place is not known. */
  readonly isLoose: boolean;
}

export function originOf(node: SchemaNode, context: 'self' | 'parent', isLoose: boolean): Origin {
  const line: SchemaNode[] = [];
  for (let next = context === 'self' ? node : node.parent; next; next = next.parent) {
    if (!isChoiceOrCase(next) && next.kind !== 'input' && next.kind !== 'output') line.unshift(next);
  }
  return { line, home: node.module.name, isLoose };
}

const MIRRORED: Readonly<Record<string, string>> = { '>': '<', '>=': '<=' };
const COMMUTATIVE = new Set(['=', '!=', '+', '*', '|', 'and', 'or']);

const isCurrent = (expr: Expr | string): boolean =>
  typeof expr === 'object' && expr.kind === 'call' && expr.name === 'current';
const isBare = ({ axis, test, predicates }: Step, wanted: Step['axis']): boolean =>
  axis === wanted && test.kind === 'node' && predicates.length === 0;

export class Speller {
  constructor(
    private readonly xpath: ParsedXPath,
    private readonly origin: Origin,
  ) {}

  /** @param inPredicate Whether the context node is another than that of the whole expression. */
  spell(expr: Expr = this.xpath.expr, inPredicate = false): string {
    const spell = (part: Expr): string => this.spell(part, inPredicate);
    switch (expr.kind) {
      case 'number':
        return String(expr.value);
      case 'string':
        return this.literal(expr.value, false);
      case 'negate':
        return `-${spell(expr.operand)}`;
      case 'binary': {
        const operands = [spell(expr.left), spell(expr.right)];
        if (COMMUTATIVE.has(expr.operator)) operands.sort();
        if (MIRRORED[expr.operator]) operands.reverse();
        return `(${operands.join(` ${MIRRORED[expr.operator] ?? expr.operator} `)})`;
      }
      case 'call': {
        if (isCurrent(expr)) return this.ancestor(0);
        const namesIdentity = (index: number): boolean => index === 1 && expr.name.startsWith('derived-from');
        const args = expr.args.map((arg, index) =>
          arg.kind === 'string' ? this.literal(arg.value, namesIdentity(index)) : spell(arg),
        );
        // Without arguments, a function such as string() takes the context node.
        return `${expr.name}(${args.join() || (inPredicate ? '' : this.ancestor(0))})`;
      }
      case 'filter':
        return spell(expr.source) + this.predicates(expr.predicates);
      case 'path':
        return this.path(expr, inPredicate);
    }
  }

  private literal(text: string, isIdentity: boolean): string {
    const [prefix, name] = splitName(text);
    const module = IS_REFERENCE.test(text) && (prefix || isIdentity) && this.xpath.prefixes(prefix);
    return JSON.stringify(module ? `${module}:${name}` : text);
  }

  private predicates(predicates: readonly Expr[]): string {
    return predicates.map((predicate) => `[${this.spell(predicate, true)}]`).join('');
  }

  /** An ancestor with only containers above it has one instance, so its absolute path means the same. */
  private ancestor(levels: number): string {
    const { line, isLoose } = this.origin;
    const depth = line.length - levels;
    const above = line.slice(0, depth);
    if (isLoose || depth < 0 || above.some(({ kind }) => kind !== 'container' && kind !== 'leaf')) return `@${depth}`;
    return `root${above.map(({ module, name }) => `/child::${module.name}:${name}`).join('')}`;
  }

  private path({ from, steps: written }: Expr & { kind: 'path' }, inPredicate: boolean): string {
    const steps = written.filter((step) => !isBare(step, 'self'));
    let start: string;
    if (isCurrent(from) || (from === 'context' && !inPredicate)) {
      let levels = 0;
      while (steps[levels] && isBare(steps[levels]!, 'parent')) levels++;
      steps.splice(0, levels);
      start = this.ancestor(levels);
    } else start = typeof from === 'string' ? from : this.spell(from, inPredicate);
    // RFC 7950 6.4.1: in a grouping, a name without a prefix is in the module that uses the grouping.
    const home = this.origin.isLoose && start.startsWith('@') ? '' : this.origin.home;
    const spelled = steps.map(({ axis, test, predicates }) => {
      const name =
        test.kind === 'name' ? `${test.module ?? (test.local === '*' ? '' : home)}:${test.local}` : test.kind;
      return `/${axis}::${name}${this.predicates(predicates)}`;
    });
    return start + spelled.join('');
  }
}
