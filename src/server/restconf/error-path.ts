import { childNamed, isOperation, memberName, type Schema, type SchemaNode } from '../resources/schema';
import { Prefixed, printable } from './documents';

const STEP = /\/([\w.:-]+)(?:=([^/]*)|((?:\[(?:[^\]'"]|'[^']*'|"[^"]*")*\])*))/gy;
const PREDICATE = /\[([^=\]]+)=(?:'([^']*)'|"([^"]*)")\]/g;

interface Step {
  readonly node: SchemaNode;
  readonly keys: readonly string[];
  /** The predicate of an entry that has no keys. */
  readonly position: string;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** As much of an instance identifier or a resource path as names something that the schema has. */
function readSteps(schema: Schema, path: string): Step[] {
  let steps: Step[] = [];
  for (const [, member, joined, predicates = ''] of path.matchAll(STEP)) {
    const above = steps.at(-1);
    const node = childNamed(above?.node ?? schema, member!);
    if (!node || (above?.node.kind === 'list' && above.keys.length === 0 && !above.position)) break;
    const keys =
      joined?.split(',').map(unescaped) ?? [...predicates.matchAll(PREDICATE)].map((match) => match[2] ?? match[3]!);
    const isWhole = keys.length === (node.kind === 'leaf-list' ? 1 : node.keys.length);
    // No literal of XPath can hold both kinds of quotation mark.
    const isUsable = isWhole && !keys.some((key) => key.includes("'") && key.includes('"'));
    const position = node.keys.length === 0 && /^\[\d+\]$/.test(predicates) ? predicates : '';
    if (!isUsable && !position && (joined ?? predicates) !== '') break;
    // RFC 8040 3.6.3: the path of a parameter starts at "input".
    if (isOperation(node)) steps = [{ node: node.children[0]!, keys: [], position: '' }];
    else steps.push({ node, keys: isUsable ? keys : [], position });
  }
  return steps;
}

function print(steps: readonly Step[], nameOf: (node: SchemaNode, above: SchemaNode | undefined) => string): string {
  const printed = steps.map(({ node, keys, position }, index) => {
    const predicates = keys.map((key, at) => {
      const literal = key.includes("'") ? `"${key}"` : `'${key}'`;
      return `[${node.kind === 'list' ? nameOf(node.keys[at]!, node) : '.'}=${literal}]`;
    });
    return `/${nameOf(node, steps[index - 1]?.node)}${predicates.join('')}${position}`;
  });
  return printable(printed.join(''));
}

/** The `error-path` of a fault. In XML, each module's name serves as its prefix. */
export function errorPath(schema: Schema, path: string | undefined): Prefixed | undefined {
  const steps = readSteps(schema, path ?? '');
  if (steps.length === 0) return undefined;
  // A key may be an identity, whose module needs a prefix too.
  const names = steps.flatMap(({ node, keys }) => [node.module.name, ...keys.map((key) => key.split(':')[0]!)]);
  const modules = names.flatMap((name) => schema.modules.get(name) ?? []);
  const prefixOf = (name: string): string => name.replace(/^xml/i, '_$&');
  return new Prefixed(
    print(steps, memberName),
    print(steps, ({ module, name }) => `${prefixOf(module.name)}:${name}`),
    new Map(modules.map(({ name, namespace }) => [prefixOf(name), namespace || `urn:${name}`])),
  );
}
