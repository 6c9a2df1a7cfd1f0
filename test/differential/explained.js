const { isMessage, lineage } = require('./schema');

const joins = (type) => type !== undefined && (type.base === 'union' || joins(type.target));

/** Whether a type, or any that it joins or refers to, derives from one of the typedefs. */
function derives(type, ...typedefs) {
  if (!type) return false;
  const inner = type.base === 'union' ? type.members : [type.target];
  return type.typedefs.some((name) => typedefs.includes(name)) || inner.some((one) => derives(one, ...typedefs));
}

const HEX_TYPES = ['phys-address', 'mac-address', 'hex-string', 'uuid'].map((name) => `ietf-yang-types:${name}`);
const XPATH_TYPE = 'ietf-yang-types:xpath1.0';

/** The nodes of a document that have the last name in a path. */
const namedBy = ({ path }, { nodes }) =>
  nodes.filter(
    ({ name }) =>
      path
        .replace(/\[.*?['"]\]/g, '')
        .split(/[/:]/)
        .at(-1) === name,
  );

/**
 * The disagreements in which the RFCs are on our side, or leave the matter open. A rule `explains` one disagreement of
 * its `kind` in a document. Keep each as narrow as its cause: whatever it covers, the run no longer checks.
 */
module.exports = [
  {
    name: 'hex digits are canonical in lower case',
    rfc: 'RFC 6991 3',
    kind: 'print',
    explains: ({ node, ours, theirs }) => derives(node?.type, ...HEX_TYPES) && ours === theirs?.toLowerCase?.(),
  },
  {
    name: 'the pattern of an IPv6 address allows leading zeros in its IPv4 part',
    rfc: 'RFC 6991 4',
    kind: 'only we accept',
    explains: ({ message }) =>
      /(Failed to convert IPv6 address|Invalid union value) "[\da-f:]*:(\d+\.)*0\d[\d.]*(?<=\..*)[%/"]/i.test(message),
  },
  {
    name: 'a date-and-time is a day and a time that exist',
    rfc: 'RFC 6991 3, RFC 3339 5.6 and 5.7',
    kind: 'only we refuse',
    explains({ error }) {
      const [, day, time] =
        /^Found "(\d{4}-\d\d-\d\d)T(.+)"\. Expected a valid yang:date-and-time/.exec(error.reason) ?? [];
      const isTime = /^([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/.test(time);
      return day !== undefined && !(isTime && new Date(day).toJSON()?.startsWith(day));
    },
  },
  {
    name: 'xpath1.0 is a string that no restriction narrows',
    rfc: 'RFC 6991 3, RFC 7950 9.4',
    kind: 'only we accept',
    explains({ message }, document) {
      const path = /Data location "(.*)", line/.exec(message)?.[1] ?? '';
      const isXPath = ({ schema }) => derives(schema.type, XPATH_TYPE);
      return /XPath|expression|instance-identifier/.test(message) && namedBy({ path }, document).some(isXPath);
    },
  },
  {
    name: 'xpath1.0 has no canonical form, so its spaces stay',
    rfc: 'RFC 6991 3, RFC 7950 9.4.2',
    kind: 'print',
    explains: ({ node, ours, theirs }) => derives(node?.type, XPATH_TYPE) && ours?.replaceAll(' ', '') === theirs,
  },
  {
    name: 'in YANG 1.0 the values of a state leaf-list are unique too',
    rfc: 'RFC 6020 7.7',
    kind: 'only we refuse',
    explains: ({ error }, document) =>
      error.code === 'duplicate-value' &&
      namedBy(error, document).some(({ schema }) => !schema.config && schema.module.version === '1'),
  },
  {
    name: 'nothing derives from an identity that the module of the expression lacks',
    rfc: 'RFC 7950 10.4.1',
    kind: 'only we accept',
    explains({ message }, { schema }) {
      const [, name, module] = /^libyang\[0\]: Identity "(.+?)" not found in module "(.+?)"/.exec(message) ?? [];
      return name !== undefined && !schema.identities.has(`${module}:${name}`);
    },
  },
  {
    name: 'anyxml has no mapping between XML and JSON',
    rfc: 'RFC 7951 3 and 5.6',
    kind: 'print',
    explains: ({ node }, { format }) => node?.kind === 'anyxml' && format === 'xml',
  },
  {
    name: 'defaults are in use in operations and notifications',
    rfc: 'RFC 7950 7.14.2, 7.14.3 and 7.16',
    kind: 'print',
    explains: ({ node, step, theirs }) =>
      step === 'defaults' && theirs === undefined && node.defaults.length > 0 && lineage(node).some(isMessage),
  },
  {
    name: 'XML text goes to the first member of a union that takes it, whatever its JSON type was',
    rfc: 'RFC 7950 9.12, RFC 7951 6.10',
    kind: 'print',
    explains: ({ node, step, ours, theirs }) =>
      step === 'our XML' && String(ours) === String(theirs) && joins(node.type),
  },
];
