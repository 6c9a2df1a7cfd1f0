import { YangError } from '../base/error';
import { splitName } from '../base/names';
import { Offsets } from '../base/offsets';
import { readText } from '../base/text';
import { listNames, quote, spellingHint } from '../base/wording';
import { JsonReader } from '../codec/json/reader';
import { isChoiceOrCase } from '../schema/kinds';
import type { Schema, SchemaNode } from '../schema/nodes';
import { readXml } from '../syntax/xml';

type NodeTest = (node: SchemaNode) => boolean;

function hasTop(nodes: readonly SchemaNode[], test: NodeTest): boolean {
  return nodes.some((node) => (isChoiceOrCase(node) ? hasTop(node.children, test) : test(node)));
}

function onlyMemberOf(data: unknown, strict: boolean): NodeTest | undefined {
  const members = typeof data === 'object' && data !== null ? Object.keys(data) : [];
  if (members.length !== 1) return undefined;
  const [prefix, local] = splitName(members[0]!);
  return ({ name, module }) =>
    name === local && (prefix === module.name || (!strict && (prefix === '' || prefix === module.prefix)));
}

function onlyElementOf(text: string, strict: boolean): NodeTest | undefined {
  const [top, other] = readXml(text, new Offsets(text)).children;
  if (!top || other) return undefined;
  return ({ name, module }) => name === top.name && (top.namespace === module.namespace || (!strict && !top.namespace));
}

function onlyTopOf(text: string, schema: Schema): NodeTest | undefined {
  // Most texts are datastores, and a look at the first name spares those from being parsed twice.
  const first = /<(?:[\w.-]+:)?([\w.-]+)[\s/>]|"(?:[\w.-]+:)?([\w.-]+)"\s*:/g;
  const isXml = /^\s*</.test(text);
  const head = isXml ? text.slice(0, 65_536).replace(/<!--.*?(-->|$)/gs, '') : text;
  const local = first.exec(head)?.slice(1).join('');
  const isNamed: NodeTest = ({ name }) => name === local;
  if (![...schema.structures.values()].some((structure) => hasTop(structure.schema.children, isNamed)))
    return undefined;
  const plain = readText(text);
  try {
    return isXml
      ? onlyElementOf(plain, schema.strict)
      : onlyMemberOf(new JsonReader(plain, new Offsets(plain), false).read(), schema.strict);
  } catch (error) {
    // Decoding refuses malformed text, with its position.
    if (error instanceof YangError) return undefined;
    throw error;
  }
}

/** The id of the structure that the option names, or else of the only one that the document can be. */
export function structureFor(schema: Schema, document: unknown, option: unknown): string | undefined {
  const { structures } = schema;
  if (option !== undefined) {
    if (structures.has(option as string)) return option as string;
    const known = listNames(structures.keys());
    const expected = known ? `one of ${known}` : 'a yang-data or structure, but no implemented module has one';
    const message = `The option structure is ${quote(option)}. Expected ${expected}.`;
    const hint = typeof option === 'string' ? spellingHint(option, structures.keys()) : undefined;
    throw new YangError({ code: 'bad-option', message, hint });
  }
  if (structures.size === 0) return undefined;
  const isTop = typeof document === 'string' ? onlyTopOf(document, schema) : onlyMemberOf(document, schema.strict);
  if (!isTop || hasTop(schema.children, isTop)) return undefined;
  const ids = [...structures].filter(([, structure]) => hasTop(structure.schema.children, isTop)).map(([id]) => id);
  return ids.length === 1 ? ids[0] : undefined;
}
