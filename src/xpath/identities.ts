import { splitName } from '../base/names';
import type { Expr, ParsedXPath } from './ast';
import type { Host, Node } from './run';

const TESTS = new Set(['=', '!=', 'contains', 'starts-with', 're-match']);

/** Whether an expression tests one string against another. */
export function isTest(expr: Expr): boolean {
  return (expr.kind === 'binary' && TESTS.has(expr.operator)) || (expr.kind === 'call' && TESTS.has(expr.name));
}

function literalsIn(expr: Expr): string[] {
  if (expr.kind === 'string') return [expr.value];
  if (expr.kind === 'binary') return [expr.left, expr.right].flatMap(literalsIn);
  return expr.kind === 'call' ? expr.args.flatMap(literalsIn) : [];
}

/**
 * The string that a node converts to. RFC 7950 9.10.3 gives an identity the prefix that its module has where the
 * expression was written. It keeps the module's name where there is no such prefix, and in a `test` that spells the
 * name out, which was written for libyang and would otherwise never hold.
 */
export function compileStringValue(
  { prefixFor, prefixes }: ParsedXPath,
  test: Expr | undefined,
): (host: Host, node: Node) => string {
  if (!prefixFor) return (host, node) => host.stringValue(node);
  let spelt: Set<string> | undefined;
  const spelling = (module: string): string => {
    spelt ??= new Set((test ? literalsIn(test) : []).flatMap((text) => [text, ...(text.match(/[\w.-]+(?=:)/g) ?? [])]));
    const isNamed = spelt.has(module) && (prefixes(module) ?? module) === module;
    return isNamed ? module : prefixFor(module) || module;
  };
  return (host, node) => {
    const text = host.stringValue(node);
    if (!text.includes(':') || !host.isIdentity?.(node)) return text;
    const [module, name] = splitName(text);
    return `${spelling(module)}:${name}`;
  };
}
