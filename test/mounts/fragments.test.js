const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { workplace } = require('../cli/run');
const { SOURCES, inline, libraryOf, mountsOf } = require('../support/mount-data');

/** Each leaf of device 1 is a string, and each of device 2 a number. */
const EXT_DATA = {
  ...mountsOf(inline()),
  'host:device': ['os@2020-01-01', 'os@2024-01-01'].map((os, index) => ({ id: index + 1, root: libraryOf(os) })),
};
const registry = new Registry({ strict: true, sources: SOURCES });
registry.import('host');
registry.mountFrom(EXT_DATA);

const root = (id) => `/host:device=${id}/root`;
const inXml = (id, inner) => `<device xmlns="urn:host"><id>${id}</id><root>${inner}</root></device>`;
const NETCONF = 'urn:ietf:params:xml:ns:netconf';

for (const [what, documentFor] of [
  ['a fragment at the mount point', (id) => ['<sys xmlns="urn:os"><id>7</id></sys>', { at: root(id) }]],
  [
    'a fragment above it',
    (id) => ['<root xmlns="urn:host"><sys xmlns="urn:os"><id>7</id></sys></root>', { at: `/host:device=${id}` }],
  ],
  ['a fragment below it', (id) => ['<zone xmlns="urn:os">7</zone>', { at: `${root(id)}/os:sys/clock` }]],
  ['a node that was asked for', (id) => ['<sys xmlns="urn:os"><id>7</id></sys>', { at: `${root(id)}/os:sys` }]],
  [
    'an input',
    (id) => ['<input xmlns="urn:os"><count>7</count></input>', { content: 'rpc', operation: `${root(id)}/os:ping` }],
  ],
  [
    'a request',
    (id) => [
      `<rpc xmlns="${NETCONF}:base:1.0"><action xmlns="urn:ietf:params:xml:ns:yang:1">${inXml(id, '<ping xmlns="urn:os"><count>7</count></ping>')}</action></rpc>`,
      { content: 'rpc' },
    ],
  ],
  [
    'a reply',
    (id) => [
      `<rpc-reply xmlns="${NETCONF}:base:1.0"><lost xmlns="urn:os">7</lost></rpc-reply>`,
      { content: 'reply', operation: `${root(id)}/os:ping` },
    ],
  ],
  [
    'a notification',
    (id) => [
      `<notification xmlns="${NETCONF}:notification:1.0"><eventTime>2024-01-01T00:00:00Z</eventTime>${inXml(id, '<alarm xmlns="urn:os"><level>7</level></alarm>')}</notification>`,
      { content: 'notification' },
    ],
  ],
]) {
  test(`${what} is read by the schema of its instance`, () => {
    const [one, two] = [1, 2].map((id) => JSON.stringify(registry.decode(...documentFor(id))));
    assert.match(one, /:"7"/);
    assert.match(two, /:7\}/);
    const [text, options] = documentFor(2);
    assert.throws(() => registry.decode(text.replace('>7<', '>x<'), options), { code: 'invalid-value' });
  });
}

test('a fragment in JSON is checked by the schema of its instance', () => {
  const faultsAt = (id) => registry.check({ 'os:sys': { id: 7 } }, { at: root(id) }).length;
  assert.deepEqual([1, 2, 3].map(faultsAt), [1, 0, 1]);
});

test('a fragment or a reply without its place is told where it fits', () => {
  assert.match(registry.check({ 'os:zone': 1 })[0].hint, /fits below "\/host:device=ID\/root\/os:sys\/clock"\. /);
  assert.throws(
    () => registry.decode('{"os:output":{}}', { content: 'reply' }),
    /action "\/host:device=ID\/root\/os:ping/,
  );
});

const FILES = {
  ...Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [`m/${name}.yang`, text])),
  'm/ext.json': JSON.stringify(EXT_DATA),
  'm/ext.yaml': JSON.stringify(EXT_DATA).replace('{', '# YAML\n{'),
  'm/bad.json': JSON.stringify(mountsOf(inline({ label: 'devise' })), null, 1),
  'both.yaml': 'host:device:\n- root: {"os:sys": {id: 007}}\n  id: 1\n- root: {"os:sys": {id: 007}}\n  id: 2\n',
  'sys.yaml': 'os:sys:\n  id: 007\n',
};

for (const [line, status, expected] of [
  ['convert -f json -x m/ext.json host both.yaml', 0, /"id": "007"[\s\S]*"id": 7\n/],
  [`convert -f json --ext-data m/ext.yaml --at ${root(2)} host sys.yaml`, 0, /"id": 7\n/],
  ['validate -p m host both.yaml', 1, /No schema is mounted.*\n[\s\S]*add "-x FILE"/],
  ['lint -x m/bad.json host', 1, /^m.bad.json:4:4: .*"host:devise" is no mount point/],
  ['tree -x gone.xml -p m host', 1, /Cannot read gone.xml/],
]) {
  test(`yang ${line}`, (t) => {
    const result = workplace(t, FILES).yang(line);
    assert.match(result.stdout + result.stderr, expected);
    assert.equal(result.status, status);
  });
}
