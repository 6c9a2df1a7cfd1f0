const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');
const seeded = require('../support/random');
const { OPTIONS, randomDocument, registries } = require('../support/xml-documents');
const { compareReaders } = require('../support/xml-oracle');

const dialects = registries();
const [registry] = dialects;
const inC = (xml) => `<c xmlns="urn:m">${xml}</c>`;
const dataOf = (xml, options) => registry.decode(xml, options).toJSON()['m:c'];

test('random XML gives the same data, warnings and faults with and without the loader', () => {
  const verdicts = Array.from({ length: 400 }, (_, seed) => {
    const random = seeded(seed);
    return compareReaders(random.pick(dialects), randomDocument(random), random.pick(OPTIONS));
  });
  const valid = verdicts.filter(Boolean).length;
  assert.ok(valid > 100 && valid < 350, `${valid} were valid.`);
});

test('the same start tag is read by the namespaces that are in force around it', () => {
  const row = (a, namespace) => `<row xmlns:i="${namespace}"><a>${a}</a><b/><id>i:one</id></row>`;
  assert.equal(dataOf(inC(row(1, 'urn:ids') + row(2, 'urn:ids'))).row[1].id, 'ids:one');
  assert.throws(() => dataOf(inC(row(1, 'urn:ids') + row(2, 'urn:m'))), /Found "i:one"/);
});

test('tags that differ only beyond ASCII are told apart', () => {
  assert.throws(() => dataOf('<é:c xmlns:é="urn:m" xmlns:è="urn:m"></è:c>'), { code: 'malformed-xml' });
  const tags = ['é', 'é', 'è'].map((prefix, index) => `<${prefix}:tag>${index}</${prefix}:tag>`).join('');
  assert.throws(() => dataOf(`<c xmlns="urn:m" xmlns:é="urn:m">${tags}</c>`), /prefix "è"/);
});

test('values that differ only beyond ASCII, or have one hash, stay apart in JSON and in XML', () => {
  const tag = ['é', 'è', 'abcdé', 'abcdè', 'éabcd', 'èabcd', 'Aa', 'BB', `${'x'.repeat(4095)}😀`, 'z'];
  const store = registry.decode(JSON.stringify({ 'm:c': { tag } }));
  assert.deepEqual(store.toJSON()['m:c'].tag, tag);
  assert.deepEqual(dataOf(store.encode({ format: 'xml' })).tag, tag);
});

test('entries and values may stand between other nodes (RFC 7950 7.8.5)', () => {
  const row = (a) => `<row><a>${a}</a><b>x</b></row><tag>${a}</tag>`;
  const { row: rows, tag } = dataOf(inC(row(1) + row(2)));
  assert.deepEqual(
    [rows.map(({ a }) => a), tag],
    [
      [1, 2],
      ['1', '2'],
    ],
  );
});

test('more entries than the loader keeps tags for may each have their own annotation', () => {
  const rows = Array.from({ length: 1100 }, (_, index) => `<row i:owner="${index}"><a>1</a><b>${index}</b></row>`);
  const { row } = dataOf(`<c xmlns="urn:m" xmlns:i="urn:ids">${rows.join('')}</c>`);
  assert.deepEqual(
    row.map((entry) => entry['@']['ids:owner']),
    rows.map((_, index) => `${index}`),
  );
});

test('the limits hold for XML that follows the schema, and count its envelope', () => {
  const xml = inC('<row><a>1</a><b>x</b></row>');
  assert.equal(dataOf(xml, { limits: { dataDepth: 3 } }).row.length, 1);
  assert.throws(() => dataOf(`<data>${xml}</data>`, { limits: { dataDepth: 3 } }), { code: 'too-deep', column: 29 });
  assert.throws(() => dataOf(xml, { limits: { inputNodes: 4 } }), { code: 'too-big' });
});

test('the namespace of a module is known once it is loaded, though XML was read before', () => {
  const growing = registryOf({ a: 'leaf x { type uint8; }' });
  growing.decode('<x xmlns="urn:a">1</x>');
  growing.parse('module b { namespace "urn:b"; prefix b; leaf y { type uint8; } }');
  assert.equal(growing.decode('<y xmlns="urn:b">2</y>').encode(), '{"b:y":2}');
});
