// XPath filtering (RFC 6241 8.9).

import { YangError } from '../../../base/error';
import { guardingStack } from '../../../base/limits';
import type { Prefixes } from '../../../base/names';
import { modulesByNamespace } from '../../../codec/xml/namespaces';
import { readPrefixedKey } from '../../../path/keys';
import type { XmlScope } from '../../../syntax/xml';
import { withNamesakes } from '../../../tree/shape/namesakes';
import type { Shape } from '../../../tree/shape/shape';
import type { DataNode } from '../../../tree/storage/branch';
import type { DataTree } from '../../../tree/validate/data-tree';
import { QUERY } from '../../../tree/xpath/accessible-tree';
import { MeteredHost } from '../../../tree/xpath/metered-host';
import { Refusal, textOf } from '../../../types/codec';
import type { Expr, Step } from '../../../xpath/ast';
import { compileXPath } from '../../../xpath/evaluator';
import type { XPathValue } from '../../../xpath/host';
import { parseXPath } from '../../../xpath/parser';
import { type Filter, keyLabel, type Outline } from './filter';

const DOWNWARD = new Set<Step['axis']>(['child', 'self', 'descendant', 'descendant-or-self', 'attribute']);

const stepStaysBelow = ({ axis, predicates }: Step): boolean => DOWNWARD.has(axis) && predicates.every(staysBelow);

/** Whether an expression reads nothing but its context node and what is below that. */
function staysBelow(expr: Expr): boolean {
  switch (expr.kind) {
    case 'string':
    case 'number':
      return true;
    case 'negate':
      return staysBelow(expr.operand);
    case 'binary':
      return staysBelow(expr.left) && staysBelow(expr.right);
    case 'call':
      return expr.name !== 'current' && expr.name !== 'deref' && expr.args.every(staysBelow);
    case 'filter':
      return staysBelow(expr.source) && expr.predicates.every(staysBelow);
    case 'path':
      return expr.from === 'context' && expr.steps.every(stepStaysBelow);
  }
}

const namesChild = ({ axis, test }: Step): boolean => axis === 'child' && test.kind === 'name' && test.local !== '*';

function childNamed({ layout }: Shape, { test }: Step): Shape | undefined {
  return test.kind === 'name' ? layout.named(test.local, test.module) : undefined;
}

/** The key labels of the entries that can pass a predicate of the form `key = 'text'`. */
function labelsFor(list: Shape, predicate: Expr | undefined, prefixes: Prefixes): string[] | undefined {
  if (list.kind !== 'list' || predicate?.kind !== 'binary' || predicate.operator !== '=') return undefined;
  const { left, right } = predicate;
  const [step, other] = left.kind === 'path' ? left.steps : [];
  const key = step && !other && namesChild(step) ? childNamed(list, step) : undefined;
  if (!key?.isKey || right.kind !== 'string') return undefined;
  const value = readPrefixedKey(key, right.value, prefixes);
  return value instanceof Refusal ? undefined : [right.value, textOf(value)].map((text) => keyLabel(key, text));
}

/** Follows the steps at the start of a path that name one child each. Anything else needs all below its place. */
function addToOutline(root: Shape, expr: Expr, prefixes: Prefixes, outline: Outline): void {
  if (expr.kind === 'binary' && expr.operator === '|') {
    for (const side of [expr.left, expr.right]) addToOutline(root, side, prefixes, outline);
    return;
  }
  const isPlain = expr.kind === 'path' && typeof expr.from === 'string' && expr.steps.every(stepStaysBelow);
  let shape = root;
  for (const step of isPlain ? expr.steps : []) {
    if (!namesChild(step) || shape.isTerminal) break;
    const child = childNamed(shape, step);
    if (!child) return;
    if (withNamesakes(child).length > 1) break;
    const labels = labelsFor(child, step.predicates[0], prefixes);
    outline.add(child, labels);
    shape = child;
    if (step.predicates.length > (labels ? 1 : 0)) break;
  }
  outline.addBelow(shape);
}

/** @param scope That of the element with the expression. The name of a module serves as a prefix that it lacks. */
export function xpathFilter(root: Shape, text: string, scope: XmlScope, isModule: (name: string) => boolean): Filter {
  const { schema } = root.shapes;
  const { limits } = schema;
  const prefixes: Prefixes = (prefix) => {
    if (prefix === '') return undefined;
    const namespace = scope.namespaceOf(prefix);
    if (namespace === undefined) return isModule(prefix) ? prefix : undefined;
    // A namespace that no module has is no mistake. Its names match nothing.
    return modulesByNamespace(schema).get(namespace) ?? `{${namespace}}`;
  };
  const parsed = guardingStack(limits, () => parseXPath(text, { prefixes, functions: '1.1', limits }));
  const compiled = compileXPath<DataNode>(parsed);
  const evaluate = (tree: DataTree): XPathValue<DataNode> => {
    const host = new MeteredHost(tree);
    const run = (): XPathValue<DataNode> => host.run(QUERY, compiled, tree.root);
    return guardingStack(limits, () => host.metering({ spent: 0 }, limits.queryWork, text, run));
  };
  return {
    outline: (outline) => addToOutline(root, parsed.expr, prefixes, outline),
    select(tree) {
      const value = evaluate(tree);
      if (typeof value === 'object') return value;
      const message = `The expression gives a ${typeof value}, not nodes.`;
      throw new YangError({ code: 'not-nodes', tag: 'invalid-value', message });
    },
    passes(tree) {
      const value = evaluate(tree);
      return typeof value === 'object' ? value.length > 0 : Boolean(value);
    },
  };
}
