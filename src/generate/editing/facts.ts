import type { Schema, SchemaNode } from '../../schema/nodes';
import { argumentOf } from '../../syntax/statement';
import { formatBounds } from '../../types/bounds';
import { scalarsOf } from '../../types/scalars';
import type { Type } from '../../types/type';
import { isState, namesOf } from '../shared/members';

/** One thing that the schema says of a node, such as its `range`. */
export type Fact = readonly [label: string, text: string];

const MOST_NAMES = 24;

const factIf = (label: string, text: string | false | undefined): Fact[] => (text ? [[label, text]] : []);
const onOneLine = (text: string): string => text.trim().replace(/\s*\n\s*/g, ' ');

/** Its nearest typedef, with the built-in type. */
export function typeNameOf({ typedefs: [typedef], base }: Type): string {
  return typedef ? `${typedef} (${base})` : base;
}

function restrictionsOf(type: Type, schema: Schema): Fact[] {
  if ('range' in type) return [['range', formatBounds(type.range, 'fractionDigits' in type ? type.fractionDigits : 0)]];
  if (type.base === 'identityref') return type.bases.map(({ id }) => ['base', id]);
  if (type.base === 'enumeration' || type.base === 'bits') {
    const names = namesOf(type, schema);
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
    return [[type.base === 'bits' ? 'bits' : 'values', names.slice(0, MOST_NAMES).join(', ') + more]];
  }
  const patterns = type.base === 'string' ? type.patterns : [];
  return [
    ...factIf('length', 'length' in type && type.length && formatBounds(type.length)),
    ...patterns.map(({ text, inverted }): Fact => [inverted ? 'not the pattern' : 'pattern', text]),
  ];
}

function typeFactsOf({ type, references }: SchemaNode, schema: Schema): Fact[] {
  if (!type) return [];
  const scalars = scalarsOf(type);
  return [
    ['type', typeNameOf(type)],
    ...references.map(({ path }): Fact => ['refers to', onOneLine(path.text)]),
    ...scalars.flatMap((scalar) => [
      ...factIf(scalars.length > 1 ? 'may be' : 'value type', scalar !== type && typeNameOf(scalar)),
      ...restrictionsOf(scalar, schema),
    ]),
  ];
}

/** The cases that a node stands in, below its parent in data. The innermost is first. */
export function casesOf({ parent }: SchemaNode): SchemaNode[] {
  if (parent?.kind === 'choice') return casesOf(parent);
  return parent?.kind === 'case' ? [parent, ...casesOf(parent)] : [];
}

export function factsOf(node: SchemaNode, schema: Schema): Fact[] {
  const { keys, uniques, minElements, maxElements } = node.unfold?.() ?? node;
  const cases = casesOf(node);
  const whens = [node, ...cases, ...cases.map(({ parent }) => parent)].flatMap((each) => each?.whens ?? []);
  const names = (nodes: readonly SchemaNode[]): string => nodes.map(({ name }) => name).join(' ');
  return [
    ...typeFactsOf(node, schema),
    ...factIf('units', node.units),
    ...node.defaults.map(({ text }): Fact => ['default', text]),
    ...factIf('key', names(keys)),
    ...factIf('key of', node.parent?.keys.includes(node) && node.parent.name),
    ...factIf('mandatory', node.mandatory && 'true'),
    ...factIf('config', isState(node) && 'false'),
    ...factIf('presence', node.presence && onOneLine(argumentOf(node.statement, 'presence') ?? 'true')),
    ...factIf('mount-point', node.mountPoint),
    ...factIf('min-elements', minElements > 0 && String(minElements)),
    ...factIf('max-elements', Number.isFinite(maxElements) && String(maxElements)),
    ...factIf('ordered-by', node.orderedByUser && 'user'),
    ...uniques.map((leaves): Fact => ['unique', names(leaves)]),
    ...cases.map(({ name, parent }): Fact => ['case', `${name} of ${parent?.name}`]),
    ...whens.map(({ xpath }): Fact => ['when', onOneLine(xpath.text)]),
    ...node.musts.map(({ xpath }): Fact => ['must', onOneLine(xpath.text)]),
    ...factIf('status', argumentOf(node.statement, 'status')),
  ];
}
