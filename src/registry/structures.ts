import { YangError } from '../base/error';
import { limitsFrom } from '../base/limits';
import { readText } from '../base/text';
import { listNames, quote, spellingHint } from '../base/wording';
import { sourceOf } from '../codec/format/data-format';
import { isQualifiedBy, type RawNode, rawNodeOf } from '../codec/format/raw-node';
import { type FormatOptions, likelyFormat } from '../codec/formats';
import { isChoiceOrCase } from '../schema/kinds';
import type { Schema, SchemaNode } from '../schema/nodes';

interface StructureOptions extends FormatOptions {
  readonly structure?: unknown;
  readonly limits?: unknown;
}

type NodeTest = (node: SchemaNode) => boolean;

function hasTop(nodes: readonly SchemaNode[], test: NodeTest): boolean {
  return nodes.some((node) => (isChoiceOrCase(node) ? hasTop(node.children, test) : test(node)));
}

/** A test for the schema nodes that the document can be an instance of, if it has only one top node. */
function onlyTopOf(document: RawNode, strict: boolean): NodeTest | undefined {
  const [top, other] = document.members() ?? [];
  if (!top || other) return undefined;
  return ({ name, module }) =>
    name === top.name &&
    isQualifiedBy(top, {
      prefixes: strict ? [module.name] : [module.name, module.prefix, ''],
      namespaces: strict ? [module.namespace] : [module.namespace, ''],
    });
}

function onlyTopOfText(text: string, schema: Schema, options: StructureOptions | undefined): NodeTest | undefined {
  const format = likelyFormat(options, text);
  // Most texts are datastores, and a look at the first name spares those from being parsed twice.
  const first = format.firstName(text);
  const isNamed: NodeTest = ({ name }) => name === first;
  if (![...schema.structures.values()].some((structure) => hasTop(structure.schema.children, isNamed)))
    return undefined;
  const limits = limitsFrom(options?.limits, schema.limits);
  try {
    return onlyTopOf(format.readRaw(sourceOf(readText(text), { strict: false, limits })), schema.strict);
  } catch (error) {
    // Decoding refuses malformed text, with its position.
    if (error instanceof YangError) return undefined;
    throw error;
  }
}

/** The id of the structure that the option names, or else of the only one that the document can be. */
export function structureFor(schema: Schema, document: unknown, options?: StructureOptions): string | undefined {
  const { structures } = schema;
  const option = options?.structure;
  if (option !== undefined) {
    if (structures.has(option as string)) return option as string;
    const known = listNames(structures.keys());
    const expected = known ? `one of ${known}` : 'a yang-data or structure, but no implemented module has one';
    const message = `The option structure is ${quote(option)}. Expected ${expected}.`;
    const hint = typeof option === 'string' ? spellingHint(option, structures.keys()) : undefined;
    throw new YangError({ code: 'bad-option', message, hint });
  }
  if (structures.size === 0) return undefined;
  const isTop =
    typeof document === 'string'
      ? onlyTopOfText(document, schema, options)
      : onlyTopOf(rawNodeOf(document), schema.strict);
  if (!isTop || hasTop(schema.children, isTop)) return undefined;
  const ids = [...structures].filter(([, structure]) => hasTop(structure.schema.children, isTop)).map(([id]) => id);
  return ids.length === 1 ? ids[0] : undefined;
}
