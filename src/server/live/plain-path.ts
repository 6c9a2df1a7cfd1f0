import { childrenOf, qualified, type SchemaNode } from '../resources/schema';

/** One step of a filter that only names nodes and keys. */
export interface Step {
  readonly node: SchemaNode;
  readonly xpath: string;
  /** In the list's order. If absent, the step takes every instance. */
  readonly keys: readonly string[] | undefined;
}

const STEP = /\/((?:[A-Za-z_][\w.-]*:)?[A-Za-z_][\w.-]*)((?:\[\s*[\w.:-]+\s*=\s*(?:'[^']*'|"[^"]*"|\d+)\s*\])*)/gy;
const PREDICATE = /\[\s*([\w.:-]+)\s*=\s*(?:'([^']*)'|"([^"]*)"|(\d+))\s*\]/g;

/** The nodes that a name could mean. */
export function nodesNamed(nodes: readonly SchemaNode[], name: string): SchemaNode[] {
  return childrenOf({ children: nodes }).filter((node) => name === node.name || name === qualified(node));
}

/** The key values in predicates, if they name each key once and XPath would compare them as plain text. */
function keysIn(list: SchemaNode, predicates: string): string[] | undefined {
  const tests = [...predicates.matchAll(PREDICATE)];
  const values = list.keys.flatMap((key) => {
    const [, , single, double, number] = tests.find(([, name]) => nodesNamed([key], name!).length > 0) ?? [];
    const base = key.type?.base ?? '';
    if (number !== undefined) return /^u?int(8|16|32)$/.test(base) ? `${Number(number)}` : [];
    const text = single ?? double;
    const mayBeIdentity = text?.includes(':') && /^(identityref|union|leafref)$/.test(base);
    return text === undefined || mayBeIdentity ? [] : text;
  });
  return values.length === list.keys.length && tests.length === values.length ? values : undefined;
}

/** The steps of a filter, if the edits of a commit alone can tell how its selection changes. */
export function plainSteps(top: readonly SchemaNode[], filter: string): Step[] | undefined {
  const path = filter.trim().replace(/^\/$/, '');
  const matches = [...path.matchAll(STEP)];
  if (matches.map(([text]) => text).join('') !== path) return undefined;
  const steps: Step[] = [];
  for (const [text, name, predicates] of matches) {
    const above = steps.at(-1);
    const [node, other] = nodesNamed(above?.node.children ?? top, name!);
    if (!node || other) return undefined;
    const keys = predicates ? keysIn(node, predicates) : undefined;
    const lacksNames = node.kind === 'leaf-list' ? !node.config : node.kind === 'list' && node.keys.length === 0;
    // The place of an entry would have to be given among only those that hold something selected.
    const needsOrder = above?.node.orderedByUser && !above.keys;
    if ((predicates && !keys) || lacksNames || needsOrder) return undefined;
    steps.push({ node, keys, xpath: text.slice(1) });
  }
  return steps;
}
