import { hasMembers } from '../../tree/input';
import type { ProtocolFormat, Source } from '../format/data-format';
import type { QualifiedName } from '../format/protocol-data';
import { rawNodeOf } from '../format/raw-node';
import { startsWithEnvelope } from './envelope';
import { JsonLoader } from './loader';
import { JsonReader } from './reader';
import { JsonWriter } from './writer';

const parse = (source: Source): unknown => new JsonReader(source).read();
const memberFor = ({ module, name }: QualifiedName): string => `${module}:${name}`;
const enclose = (name: QualifiedName, document: string): string => `{"${memberFor(name)}":${document}}`;

/** The JSON encoding of RFC 7951. */
export const json: ProtocolFormat<'json'> = {
  name: 'json',
  extensions: ['json'],
  mediaTypes: { data: 'application/yang-data+json', patch: 'application/yang-patch+json', generic: 'application/json' },
  allowsEmptyText: false,
  hasTypedValues: true,
  allowsManyInstances: true,

  recognizes: (text) => /^\s*(?:[{[]|$)/.test(text),
  firstName: (text) => /"(?:[\w.-]+:)?([\w.-]+)"\s*:/.exec(text)?.[1],
  readRaw: (source) => rawNodeOf(parse(source)),

  reader: (source, tree) => ({
    read: () => parse(source),
    build: (builder) =>
      startsWithEnvelope(source.text) || tree.shapes.varies
        ? undefined
        : new JsonLoader(source, builder).load(tree.shapes.root),
  }),

  readMembers(source, _parent, _above, _content, envelope) {
    let data = parse(source);
    if (envelope) data = hasMembers(data) && Object.keys(data).length === 1 && data[memberFor(envelope)];
    return hasMembers(data) ? data : undefined;
  },

  readPatch: parse,

  writer: ({ tree, rules, diagnostics, space }) => new JsonWriter(tree, rules, diagnostics, space),
  enclose,

  join(documents) {
    const members = documents.map((document) => document.slice(1, -1));
    return `{${members.filter(Boolean).join()}}`;
  },

  encloseNotification: (time, document) =>
    `{"ietf-restconf:notification":{"eventTime":"${time.toISOString()}",${document.slice(1)}}`,
  printEmptyLeaves: (names) => JSON.stringify(Object.fromEntries(names.map((name) => [memberFor(name), [null]]))),
  print: (name, data) => enclose(name, JSON.stringify(data)),
};
