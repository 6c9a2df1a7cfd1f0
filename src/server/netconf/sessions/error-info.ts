// The `<error-info>` of a fault in data (RFC 6241 appendix A, RFC 7950 15).

import type { YangError } from 'yang-ts';
import { type DataPath, type ProtocolData, printContent, type SchemaNode, type Shape, type XmlElement } from '#engine';
import { type Message, NAMESPACES } from '../../../netconf/messages';
import { prefixedPath } from '../../resources/error-path';
import { HeldError } from '../../storage/holds/record';

/** The names that a fault's message quotes, each without its module. */
function namesIn({ reason }: YangError): string[] {
  return [...reason.matchAll(/"(?:\{[^"]*\}|[\w.-]+:)?([A-Za-z_][\w.-]*)"/g)].map(([, name = '']) => name);
}

/** The element of the request that starts at the place of a fault. */
function elementAt({ line, column }: YangError, { root, offsets }: Message): XmlElement | undefined {
  if (line === undefined || column === undefined) return undefined;
  const distanceTo = ({ offset }: XmlElement): number => {
    const start = offsets.position(offset);
    return start.line - line || start.column - column;
  };
  let element: XmlElement | undefined = root;
  while (element && distanceTo(element) !== 0) {
    const { children }: XmlElement = element;
    let [low, high] = [0, children.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (distanceTo(children[middle]!) <= 0) low = middle + 1;
      else high = middle;
    }
    element = children[low - 1];
  }
  return element;
}

function inYangNamespace(name: string, data: ProtocolData): string {
  return printContent({ [name]: data }).replace(`<${name}`, `<${name} xmlns="${NAMESPACES.yang}"`);
}

/** RFC 7950 15.1: the leaves of the `unique` statement that an entry breaks. */
function nonUnique(fault: YangError, root: Shape, entry: DataPath<Shape>): string {
  const list = entry.at(-1)?.shape;
  const names = namesIn(fault);
  const isBroken = (leaves: readonly SchemaNode[]): boolean =>
    leaves.length <= names.length && leaves.every(({ name }, index) => name === names[index]);
  const [leaves = []] = list?.node.uniques.filter(isBroken).sort((a, b) => b.length - a.length) ?? [];
  const paths = leaves.map((leaf) => {
    const below = list?.shapes.shapeOf(leaf)?.lineage(list.depth) ?? [];
    return prefixedPath(root, [...entry, ...below.map((shape) => ({ shape, values: [] }))]);
  });
  return paths.map((path) => inYangNamespace('non-unique', path)).join('');
}

/** The children of `<error-info>`, as XML. */
export function infoOf(fault: YangError, root: Shape, path: DataPath<Shape>, request: Message | undefined): string {
  const { code, tag = '' } = fault;
  const [named] = namesIn(fault);
  if (fault instanceof HeldError && tag === 'lock-denied') return printContent({ 'session-id': `${fault.session}` });
  if (code === 'not-unique') return nonUnique(fault, root, path);
  if (code === 'missing-choice') return inYangNamespace('missing-choice', named);
  if (!/-(element|attribute|namespace)$/.test(tag)) return '';
  const element = request && elementAt(fault, request);
  const last = path.at(-1)?.shape.name;
  // What is missing has no element, and what is unknown has no path, so then only the message names it.
  const isNamed = tag === 'missing-element' || code === 'unknown-member' || code === 'feature-off';
  const attributes = element?.attributes.map(({ name }) => name) ?? [];
  const attribute = namesIn(fault).find((name) => tag === 'missing-attribute' || attributes.includes(name));
  return printContent({
    'bad-attribute': tag.endsWith('-attribute') ? (attribute ?? attributes.at(-1) ?? named) : undefined,
    'bad-element': (isNamed ? named : undefined) ?? element?.name ?? last ?? named,
    'bad-namespace': tag === 'unknown-namespace' ? element?.namespace : undefined,
  });
}
