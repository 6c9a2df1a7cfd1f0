import type { Offsets } from '../../base/offsets';
import type { XmlElement } from '../../syntax/xml';
import { readXml } from '../../syntax/xml-parser';
import { hasMembers } from '../../tree/input';
import type { ProtocolFormat, Source } from '../format/data-format';
import type { RawNode } from '../format/raw-node';
import { XmlDocument } from './document';
import { withoutFraming } from './framing';
import { enclose, encloseNotification, printContent, printEmptyLeaves } from './messages';
import { patchOf } from './patch';
import { XmlReader } from './reader';
import { XmlWriter } from './writer';

/** How far into a text the first element is looked for. */
const HEAD = 65_536;

const parse = ({ text, offsets, limits }: Source): XmlElement => readXml(text, offsets, limits);

function rawNodeOf(element: XmlElement, offsets: Offsets): RawNode {
  return {
    value: element.text.trim(),
    text: element.text,
    namespaceOf: (prefix) => element.scope.namespaceOf(prefix),
    position: () => offsets.position(element.offset),
    members: () =>
      element.children.map((child) => ({
        name: child.name,
        namespace: child.namespace,
        instances: () => [rawNodeOf(child, offsets)],
      })),
  };
}

/** The XML encoding of RFC 7950. */
export const xml: ProtocolFormat<'xml'> = {
  name: 'xml',
  extensions: ['xml'],
  mediaTypes: { data: 'application/yang-data+xml', patch: 'application/yang-patch+xml', generic: 'application/xml' },
  allowsEmptyText: true,
  hasTypedValues: false,
  allowsManyInstances: false,

  recognizes: (text) => /^\s*(#\d+\s+)?</.test(text),

  firstName(text) {
    const withoutComments = text.slice(0, HEAD).replace(/<!--.*?(-->|$)/gs, '');
    return /<(?:[\w.-]+:)?([\w.-]+)[\s/>]/.exec(withoutComments)?.[1];
  },

  readRaw: (source) => rawNodeOf(parse({ ...source, text: withoutFraming(source) }), source.offsets),

  reader: (source, tree) => new XmlDocument(source, tree),

  readMembers(source, parent, above, content, envelope) {
    const document = parse(source);
    const [top, other] = document.children;
    const element = envelope ? top?.name === envelope.name && top.namespace === envelope.namespace && top : document;
    const reader = new XmlReader(parent.shapes, content, source.limits).below(above);
    const data = element && !other && reader.members(element, parent);
    return hasMembers(data) ? data : undefined;
  },

  readPatch: (source) => patchOf(parse(source)),

  writer: ({ tree, rules, diagnostics, space }) => new XmlWriter(tree, rules, diagnostics, space),
  enclose,
  join: (documents) => documents.join(''),
  encloseNotification,
  printEmptyLeaves,
  print: (name, data) => enclose(name, printContent(data)),
};
