// A parent reference may leave out modules here, but a reader of `schema-mounts` needs one for every name (RFC 8528 4).

import { splitName } from '../../base/names';
import { printLiteral } from '../../path/keys';
import type { Shape } from '../../tree/shape/shape';
import type { Expr, Operator, ParsedXPath, Step } from '../../xpath/ast';
import { PRECEDENCE } from '../../xpath/parser';

/** A union binds tighter than all the operators of the table. */
const rankOf = (operator: Operator): number =>
  operator === '|' ? PRECEDENCE.length : PRECEDENCE.findIndex((level) => level.includes(operator));

/** A text, with the schema node that it leads to if that can be told. */
type Printed = readonly [text: string, end?: Shape | undefined];

class Qualifier {
  constructor(
    private readonly xpath: ParsedXPath,
    private readonly point: Shape,
    private readonly modules: Set<string>,
  ) {}

  print(expr: Expr, context: Shape | undefined): Printed {
    switch (expr.kind) {
      case 'number':
        return [`${expr.value}`];
      case 'string': {
        const [prefix, name] = splitName(expr.value);
        const module = prefix && this.xpath.prefixes(prefix);
        return [printLiteral(module && this.point.shapes.module(module) ? this.name(module, name) : expr.value)];
      }
      case 'negate':
        return [`-(${this.print(expr.operand, context)[0]})`];
      case 'binary': {
        const rank = rankOf(expr.operator);
        return [
          `${this.operand(expr.left, context, rank)} ${expr.operator} ${this.operand(expr.right, context, rank + 1)}`,
        ];
      }
      case 'call': {
        const args = expr.args.map((arg) => this.print(arg, context)[0]);
        return [`${expr.name}(${args.join(', ')})`, expr.name === 'current' ? this.point : undefined];
      }
      case 'filter': {
        const [text, end] = this.print(expr.source, context);
        return [`(${text})${this.predicates(expr.predicates, end)}`, end];
      }
      case 'path':
        return this.path(expr, context);
    }
  }

  private operand(expr: Expr, context: Shape | undefined, leastRank: number): string {
    const [text] = this.print(expr, context);
    return text === '/' || (expr.kind === 'binary' && rankOf(expr.operator) < leastRank) ? `(${text})` : text;
  }

  private predicates(predicates: readonly Expr[], context: Shape | undefined): string {
    return predicates.map((predicate) => `[${this.print(predicate, context)[0]}]`).join('');
  }

  private path({ from, steps }: Expr & { kind: 'path' }, context: Shape | undefined): Printed {
    const texts: string[] = [];
    let at = from === 'root' ? this.point.shapes.root : context;
    if (typeof from === 'object') {
      const [text, end] = this.print(from, context);
      texts.push(from.kind === 'call' ? text : `(${text})`);
      at = end;
    }
    for (const step of steps) {
      const [text, end] = this.step(step, at);
      texts.push(text + this.predicates(step.predicates, end));
      at = end;
    }
    return [from === 'root' ? `/${texts.join('/')}` : texts.join('/') || '.', at];
  }

  private step({ axis, test, predicates }: Step, context: Shape | undefined): Printed {
    const beside = axis === 'self' ? context : axis === 'parent' ? context?.parent : undefined;
    if (test.kind !== 'name') {
      const isShort = test.kind === 'node' && predicates.length === 0 && (axis === 'self' || axis === 'parent');
      return [isShort ? (axis === 'self' ? '.' : '..') : `${axis}::${test.kind}()`, beside];
    }
    const start = axis === 'child' ? '' : `${axis}::`;
    // The name was in a namespace that no module has.
    if (test.module && !this.point.shapes.module(test.module)) return [`${start}*[false()]`];
    const end = axis === 'child' ? context?.layout.own.named(test.local, test.module) : beside;
    const module = test.module ?? (test.local === '*' ? undefined : end?.module);
    return [start + (module ? this.name(module, test.local) : test.local), end];
  }

  private name(module: string, local: string): string {
    this.modules.add(module);
    return `${module}:${local}`;
  }
}

/**
 * A parent reference of `point`, with the names of modules as its prefixes.
 * @param modules It gains those that the text names.
 */
export function qualifiedXPath(xpath: ParsedXPath, point: Shape, modules: Set<string>): string {
  return new Qualifier(xpath, point, modules).print(xpath.expr, point)[0];
}
