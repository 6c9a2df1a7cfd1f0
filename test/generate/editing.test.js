const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { completeInData, hoverInData } = require('yang-ts/generate');
const { LAB, RACK } = require('../support/lab');

const registry = new Registry({ strict: true, sources: { lab: LAB, rack: RACK }, features: { lab: [] } });
registry.import(['lab', 'rack']);

/** In each text, `§` marks the cursor. */
const at = (ask, marked) => ask(registry, marked.replace('§', ''), marked.indexOf('§'));

function accept(marked, label) {
  const {
    start,
    end,
    text,
    closing = '',
    declaration,
  } = at(completeInData, marked).find((each) => each.label === label);
  const before = marked.replace('§', '');
  const after = `${before.slice(0, start)}${text}§${closing}${before.slice(end)}`;
  return declaration ? after.slice(0, declaration.offset) + declaration.text + after.slice(declaration.offset) : after;
}

const LAB_XML = '<lab xmlns="urn:lab">';
const NETCONF = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';

for (const [behaviour, marked, labels] of [
  ['qualifies top nodes', '{§}', 'lab:lab lab:power'],
  ['starts an empty YAML text', '§', 'lab:lab lab:power'],
  ['puts keys first, then what is mandatory', '{"lab:lab": {"host": [{"§', 'name mode cores system port rack:slot'],
  ['puts what is deprecated last', '{"lab:power": {§', 'spare days phase mains cells volts old'],
  ['leaves out what is there, and other cases', '{"lab:power": {"old": "", §\n"cells": 1}}', 'spare days phase volts'],
  ['counts the member being renamed as missing', '{"lab:lab": {"ma§in": "a", "host": []}}', 'main uplink'],
  ['goes on past a missing comma and value', '{"lab:lab": {"main":\n"host": []\n§', 'uplink'],
  ['ends an open string before the next', '{"lab:lab": {"§, "main": "a"}}', 'uplink host'],
  [
    'offers state in a reply',
    '{"ietf-restconf:data": {"lab:lab": {"host": [{"name": "a", "mode": "on", §',
    'cores system port uptime rack:slot',
  ],
  ['leaves out enums whose feature is off', '{"lab:lab": {"host": [{"mode": "§"}]}}', 'on off'],
  ['offers derived identities', '{"lab:lab": {"host": [{"system": §}]}}', 'lab:unix rack:bsd'],
  ['offers a default', 'lab:lab:\n  host:\n  - cores: §', '2'],
  ['offers the other bits', '{"lab:power": {"days": "mon §"}}', 'tue'],
  ['offers the other values of a leaf-list', 'lab:power:\n  phase:\n    - a\n    - §', 'b'],
  ['finds the targets of a leafref', 'lab:lab:\n  main: §\n  host:\n    - name: a\n    - {name: b}', 'a b'],
  [
    'follows the predicate of a leafref',
    'lab:lab:\n  uplink: §\n  main: b\n  host: [{name: a, port: [1]}, {name: b, port: [2, 3]}]',
    '2 3',
  ],
  ['follows indentation', 'lab:lab:\n  host:\n    - name: a\n  §\nlab:power: {}', 'main uplink'],
  [
    'stays in a YAML entry',
    'lab:lab:\r\n  host:\r\n  - name: a # x\r\n    §\r\n    mode: on',
    'cores system port rack:slot',
  ],
  ['offers a list again in XML', `${LAB_XML}<host/><main>a</main><§</lab>`, 'uplink host'],
  ['finds the siblings after an open element', `${LAB_XML}\n <main>§\n <host><name>a</name></host>\n</lab>`, 'a'],
  [
    'looks into an edit-config',
    `<rpc ${NETCONF}><edit-config><target><running/></target><config>${LAB_XML}§`,
    'main uplink host',
  ],
  ['offers rpcs in an rpc', `<rpc ${NETCONF}><§`, 'reboot'],
  ['offers the input of an rpc', `<rpc ${NETCONF}><reboot xmlns="urn:lab"><§`, 'delay'],
  ['finds the place of a fragment', '{"lab:host": [{"name": "a", "cores": 1, "port": [], §', 'mode system rack:slot'],
  ['finds the output that a reply holds', `<rpc-reply ${NETCONF}><done xmlns="urn:lab">§`, 'true false'],
  ['takes metadata for no node', '{"@lab:lab": {§}}', ''],
  ['offers nothing in an unknown node', '{"lab:lob": {§}}', ''],
  ['offers nothing in a YAML comment', 'lab:lab:\n  # §', ''],
  ['offers nothing in a block scalar', 'lab:lab:\n  main: |\n    §', ''],
  ['offers nothing in an XML comment', `${LAB_XML}<!-- <§ --></lab>`, ''],
  ['offers nothing in an attribute', '<lab xmlns="§"/>', ''],
]) {
  test(`completion ${behaviour}`, () => {
    assert.equal(
      at(completeInData, marked)
        .map(({ label }) => label)
        .join(' '),
      labels,
    );
  });
}

for (const [marked, label, expected] of [
  ['{"la§"}', 'lab:lab', '{"lab:lab": {§}}'],
  ['{"lab:lab": {ho§}}', 'host', '{"lab:lab": {"host": [{§}]}}'],
  ['{"lab:lab": {"m§x": "a"}}', 'main', '{"lab:lab": {"main"§: "a"}}'],
  ['{"lab:power": {"§}}', 'mains', '{"lab:power": {"mains": [null]§}}'],
  ['{"lab:power": {"spare": "§"}}', 'true', '{"lab:power": {"spare": true§}}'],
  ['{"lab:power": {"phase": §}}', 'a', '{"lab:power": {"phase": ["a"]§}}'],
  ['{"lab:power": {"days": "mon t§"}}', 'tue', '{"lab:power": {"days": "mon tue§"}}'],
  ['{"lab:lab": {"host": [{"port": [7]}], "uplink": §', '7', '{"lab:lab": {"host": [{"port": [7]}], "uplink": 7§'],
  ['lab:lab:\n  host:\n    §', 'name', 'lab:lab:\n  host:\n    - name: §'],
  ['lab:lab:\n  host:\n    - n§', 'name', 'lab:lab:\n  host:\n    - name: §'],
  ['lab:lab:\n  host: [{name: "a: b"}]\n  main: §', 'a: b', 'lab:lab:\n  host: [{name: "a: b"}]\n  main: "a: b"§'],
  ['<§', 'lab', `${LAB_XML}§</lab>`],
  [`${LAB_XML}<host> § </host>`, 'slot', `${LAB_XML}<host> <slot xmlns="urn:rack">§</slot> </host>`],
  ['<x:lab xmlns:x="urn:lab"><§', 'x:main', '<x:lab xmlns:x="urn:lab"><x:main>§</x:main>'],
  [`${LAB_XML}<main>a</§`, 'main', `${LAB_XML}<main>a</main>§`],
  [`${LAB_XML}<host><system>§</system>`, 'unix', `${LAB_XML}<host><system>unix§</system>`],
  [`${LAB_XML}<host><system>§</system>`, 'r:bsd', `${LAB_XML}<host><system xmlns:r="urn:rack">r:bsd§</system>`],
  [`${LAB_XML}<host><name>&lt;</name></host><main>§`, '<', `${LAB_XML}<host><name>&lt;</name></host><main>&lt;§`],
]) {
  test(`completion writes ${label} into ${JSON.stringify(marked)}`, () =>
    assert.equal(accept(marked, label), expected));
}

for (const marked of [
  '{"lab:lab": {"host": [{"co§res": , "name": "a"',
  `<rpc-reply ${NETCONF}><data>${LAB_XML}<host><name>a</name><co§res>`,
  '{"lab:host": [{"name": "a", "co§res": 1}]}',
  'lab:lab:\n  host:\n    - co§res:\n      name: a',
]) {
  test(`hover describes the node in ${JSON.stringify(marked)}`, () => {
    const { start, end, ...hover } = at(hoverInData, marked);
    assert.match(marked.replace('§', '').slice(start, end), /^"?cores"?$/);
    assert.deepEqual(hover, {
      kind: 'leaf',
      name: 'cores',
      path: "/lab:lab/host[name='a']/cores",
      description: 'How many *cores* it has.',
      facts: [
        ['type', 'lab:cores (uint8)'],
        ['range', '1..64'],
        ['default', '2'],
        ['must', '. != 13'],
      ],
      valueDescription: undefined,
    });
  });
}

test('hover describes an enum and an identity, and nothing that the schema lacks', () => {
  assert.equal(at(hoverInData, 'lab:lab:\n  host:\n  - mode: o§n').valueDescription, 'Runs.');
  assert.equal(at(hoverInData, `${LAB_XML}<host><system xmlns:x="urn:lab">x:§unix<`).valueDescription, 'Like Unix.');
  assert.equal(at(hoverInData, '{"lab:lab": {"ma§ne": 1}}'), undefined);
});

test('a text that nests without end is no trouble', () => {
  for (const opening of ['{"lab:lab":', '<lab>', '- ', '[']) {
    const text = opening.repeat(20_000);
    assert.deepEqual(completeInData(registry, text, text.length), []);
  }
});

test('hover and completion refuse bad arguments', () => {
  for (const ask of [hoverInData, completeInData])
    for (const given of [
      [{}, '', 0],
      [registry, 7, 0],
      [registry, '', 1],
      [registry, '', 0, { format: 'toml' }],
    ])
      assert.throws(() => ask(...given), { code: 'bad-option' });
});
