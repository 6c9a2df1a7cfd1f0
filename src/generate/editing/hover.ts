import type { Registry } from 'yang-ts';
import { splitName } from '../../base/names';
import { descriptionOf, memberName } from '../shared/members';
import { DataText, type Place } from './data-text';
import { type Fact, factsOf } from './facts';
import { type EditingOptions, readRequest } from './request';
import { itemsIn, type Span } from './scan/item';
import { namedValuesOf } from './values';

/** What the schema says of the name or the value from `start` to `end`. All of it is plain text. */
export interface DataHover extends Span {
  /** The node's keyword, such as `leaf`. */
  readonly kind: string;
  readonly name: string;
  /** An instance identifier (RFC 7951 6.11), with those keys that the text has. */
  readonly path: string;
  readonly description: string | undefined;
  /** Its type and its constraints. */
  readonly facts: readonly Fact[];
  /** On an enum or an identity, the description of that. */
  readonly valueDescription: string | undefined;
}

function pathOf(data: DataText, place: Place | undefined): string {
  if (!place?.node) return '';
  const { node, item, parent } = place;
  const children = node.keys.length > 0 && item.holds !== 'array' ? data.instancesIn(place) : [];
  const predicates = node.keys.map((key) => {
    const value = children.find((child) => child.node === key)?.item.value?.text;
    return value === undefined ? '' : `[${key.name}=${value.includes("'") ? `"${value}"` : `'${value}'`}]`;
  });
  return `${pathOf(data, parent)}/${memberName(node)}${predicates.join('')}`;
}

function valueDescriptionOf(data: DataText, { node, item }: Place): string | undefined {
  const text = item.value?.text ?? '';
  const [prefix, name] = splitName(text);
  const identity = `${data.moduleAt(item, prefix) ?? node?.module.name}:${name}`;
  const values = node ? namedValuesOf(node, data.mounted.schemaOf(node)) : [];
  return values.find((each) => each.value === (each.kind === 'identity' ? identity : text))?.description;
}

/** Describes the node whose name or value is at an offset in JSON, XML or YAML. The text may be half typed. */
export function hoverInData(
  registry: Registry,
  text: string,
  offset: number,
  options: EditingOptions = {},
): DataHover | undefined {
  const { schema, format } = readRequest(registry, text, offset, options);
  const data = new DataText(schema, text, format);
  for (const item of itemsIn(data.document.item)) {
    const token = [item.name, item.value, item.endName].find(
      (each) => each && each.start <= offset && offset <= each.end,
    );
    if (!token) continue;
    const place = data.placeOf(item);
    if (!place?.node) return undefined;
    const { node } = place;
    return {
      start: token.start,
      end: token.end,
      kind: node.kind,
      name: node.name,
      path: pathOf(data, place),
      description: descriptionOf(node),
      facts: factsOf(node, data.mounted.schemaOf(node)),
      valueDescription: token === item.value ? valueDescriptionOf(data, place) : undefined,
    };
  }
  return undefined;
}
