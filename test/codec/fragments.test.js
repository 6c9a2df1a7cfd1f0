const assert = require('node:assert/strict');
const { test } = require('node:test');
const core = require('yang-ts/core');
const { moduleText, registryOf } = require('../support/modules');

const bodies = {
  net: `leaf host { type string; mandatory true; }
    container ports { leaf owner { type string; mandatory true; }
      list port { key id; max-elements 2; must "mtu != 13";
        leaf id { type uint8; } leaf kind { type string; mandatory true; } leaf mtu { type uint16; default 1500; }
        leaf home { type leafref { path "/host"; } } leaf vlan { when "/host = 'a'"; type uint8; }
        container timers { leaf hold { type uint8; } } } }
    container ports-state { config false; list port { key id; leaf id { type uint8; } leaf up { type boolean; } } }
    container dns { container server { leaf name { type string; } } }
    container ntp { container server { leaf name { type string; } leaf poll { type uint8; } } }`,
};
const registry = registryOf(bodies);
const json = (data, options) => JSON.parse(registry.decode(JSON.stringify(data), options).encode());
const PORT = { id: 1, kind: 'eth' };
const withPort = (port) => ({ 'net:ports': { port: [port] } });

for (const [behaviour, fragment, options, expected] of [
  ['at its parent', { 'net:port': [PORT] }, { at: '/net:ports' }, withPort(PORT)],
  ['at the only place for configuration', { 'net:port': [PORT] }, {}, withPort(PORT)],
  ['with one entry in place of an array', { 'net:port': PORT }, {}, withPort(PORT)],
  [
    'at the path of the request that it answers',
    { 'net:port': [PORT] },
    { at: '/restconf/data/net:ports/port=1' },
    withPort(PORT),
  ],
  ['below an instance identifier', { mtu: 9 }, { at: "/net:ports/port[id='1']" }, withPort({ id: 1, mtu: 9 })],
  ['below a RESTCONF path', { 'net:mtu': 9, id: 1 }, { at: '/net:ports/port=1' }, withPort({ id: 1, mtu: 9 })],
  ['below a gNMI path', { mtu: 9 }, { at: '/ports/port[id=1]' }, withPort({ id: 1, mtu: 9 })],
  ['as an entry of a list', PORT, { at: '/ports/port' }, withPort(PORT)],
  ['as the leaf at the end of the path', { 'net:mtu': 9 }, { at: '/ports/port=1/mtu' }, withPort({ id: 1, mtu: 9 })],
  ['where its content fits best', { 'net:server': { poll: 4 } }, {}, { 'net:ntp': { server: { poll: 4 } } }],
  [
    'among state',
    { 'net:port': [{ id: 1, up: true }] },
    { content: 'all' },
    { 'net:ports-state': { port: [{ id: 1, up: true }] } },
  ],
  [
    'without judging what lies outside it',
    { 'net:port': [{ ...PORT, home: 'x', vlan: 2 }] },
    {},
    withPort({ ...PORT, home: 'x', vlan: 2 }),
  ],
  ['inside a bare wrapper', { data: { 'net:port': [PORT] } }, {}, withPort(PORT)],
]) {
  test(`a fragment is read ${behaviour}`, () => {
    assert.deepEqual(json(fragment, options), expected);
    assert.deepEqual(registry.check(fragment, options), []);
  });
}

for (const [behaviour, fragment, options, expected] of [
  ['lacks a mandatory node of its own', { 'net:port': [{ id: 1 }] }, {}, { code: 'mandatory' }],
  ['breaks a must of its own', { 'net:port': [{ ...PORT, mtu: 13 }] }, {}, { code: 'must' }],
  ['has too many entries', { 'net:port': [1, 2, 3].map((id) => ({ ...PORT, id })) }, {}, { code: 'too-many-elements' }],
  [
    'has a bad value',
    { mtu: -1 },
    { at: '/ports/port=1' },
    { path: "/net:ports/port[id='1']/mtu", line: 1, column: 2 },
  ],
  ['has another key than the path', { id: 2 }, { at: '/ports/port=1' }, { message: /key in the path/ }],
  [
    'fits two places',
    { 'net:server': { name: 'a' } },
    {},
    { code: 'unknown-member', hint: /"\/net:dns", "\/net:ntp"/ },
  ],
  [
    'needs keys, even if what is unknown is dropped',
    { 'net:timers': {} },
    { unknown: 'drop' },
    { hint: /port=ID.*option at/ },
  ],
  ['is given where a whole document is asked for', { 'net:port': [PORT] }, { at: '/' }, { code: 'unknown-member' }],
  ['is placed at no node', {}, { at: '/net:prots' }, { code: 'bad-option', hint: /net:ports/ }],
  ['is placed below a list without its keys', {}, { at: '/ports/port/timers' }, { code: 'bad-option' }],
]) {
  test(`a fragment is refused if it ${behaviour}`, () => assert.throws(() => json(fragment, options), expected));
}

test('a fragment in XML is placed too, and its faults have their lines', () => {
  const port = (id) => `<port xmlns="urn:net">\n<id>${id}</id><kind>eth</kind></port>`;
  assert.deepEqual(JSON.parse(registry.decode(port(1)).encode()), withPort(PORT));
  assert.throws(() => registry.decode(port('x')), { code: 'invalid-value', line: 2 });
});

test('among many places of one name, a fragment goes to the one that has its content', () => {
  const decoys = Array.from({ length: 50 }, (_, index) => `container c${index} { leaf loop { type string; } }`);
  const big = registryOf({ m: `${decoys.join(' ')} container real { container loop { leaf id { type uint8; } } }` });
  assert.equal(big.decode('{"m:loop":{"id":1}}').encode(), '{"m:real":{"loop":{"id":1}}}');
  assert.throws(() => big.decode('{"m:loop":"a"}'), { hint: /"\/m:c4" and \d+ more/ });
});

test('the store of a fragment can be changed without what lies outside it', async () => {
  const store = registry.decode(JSON.stringify({ 'net:port': [PORT] }));
  await store.in('/ports/port/1/mtu').set(9).commit();
  assert.deepEqual(JSON.parse(store.encode()), withPort({ ...PORT, mtu: 9 }));
});

test('the core entry takes the same options', () => {
  const small = new core.Registry({ strict: true, sources: { net: moduleText('net', bodies.net) } });
  small.import('net');
  const document = small.decode('{"net:port":[{"id":1,"x:y":2}]}', { partial: true, unknown: 'drop', at: '/ports' });
  assert.deepEqual(JSON.parse(document.encode()), withPort({ id: 1 }));
  assert.match(document.warnings[0].message, /^1:22: .*"x:y"/);
  assert.deepEqual(small.check({ 'net:port': [PORT] }), []);
});

const HOST = '<host xmlns="urn:net">a</host>';
for (const [leftover, text] of [
  ['blank lines before the declaration', `\r\n\n<?xml version="1.0"?>${HOST}`],
  ['the end mark of NETCONF 1.0', `${HOST}\n]]>]]>\n`],
  ['the marks of one chunk', `\n#51\n<?xml version="1.0"?>${HOST}\n##\n`],
  ["ConfD's wrapper", `<config xmlns="http://tail-f.com/ns/config/1.0">${HOST}</config>`],
]) {
  test(`XML is read with ${leftover}`, () => {
    assert.equal(registry.decode(text, { partial: true }).encode(), '{"net:host":"a"}');
  });
}

const chunked = (...parts) => `${parts.map((part) => `\n#${Buffer.byteLength(part)}\n${part}`).join('')}\n##\n`;

test('chunks are joined by their sizes in bytes, wherever they were cut', () => {
  const characters = [...'<host xmlns="urn:net">é€😀\n#8\nb</host>'];
  for (let cut = 1; cut < characters.length; cut++) {
    const text = chunked(characters.slice(0, cut).join(''), characters.slice(cut).join(''));
    assert.equal(registry.decode(text, { partial: true }).get('/host'), 'é€😀\n#8\nb');
  }
});

test('a fault in a later chunk has its place in the saved text', () => {
  const text = chunked('<ports xmlns="urn:net"><po', 'rt><id>1</id>', '  <mtu>big</mtu></port></ports>');
  assert.throws(() => registry.decode(text, { partial: true }), { line: 7, column: 3, message: /"big"/ });
});

test('the header of a chunk never becomes part of a value when a size is wrong', () => {
  for (const size of [20, 25, 999]) {
    const text = `#${size}\n<host xmlns="urn:net">a\n#8\nb</host>\n##\n`;
    assert.throws(() => registry.decode(text), { line: 2, message: /size/ });
  }
});

test('a reply may have keys in any order and a container in parts, and a whole document may not', () => {
  const routes = registryOf({
    r: 'container c { leaf x { type int8; } list l { key "a b"; leaf a { type int8; } leaf b { type int8; } } }',
  });
  const part = (inner) => `<c xmlns="urn:r">${inner}</c>`;
  const swapped = part('<l><b>2</b><a>1</a></l>');
  const split = part('<x>1</x>') + part('<l><a>3</a><b>4</b></l>');
  const reply = routes.decode(swapped + split + part('<extra/>'), { partial: true, unknown: 'drop' });
  assert.equal(reply.encode(), '{"r:c":{"x":1,"l":[{"a":1,"b":2},{"a":3,"b":4}]}}');
  assert.equal(reply.warnings.length, 1);
  assert.throws(() => routes.decode(swapped), { code: 'key-order' });
  assert.throws(() => routes.decode(split), { code: 'repeated-member' });
  assert.throws(() => routes.decode(split + part('<x>2</x>'), { partial: true }), { code: 'repeated-member' });
});

test('a bare ampersand is reported where it stands', () => {
  const text = '<!-- a & b -->\n<host xmlns="urn:net">R&D\n</host>\n<!-- ; -->';
  assert.throws(() => registry.decode(text), { line: 2, column: 24, message: /&amp;/ });
});
