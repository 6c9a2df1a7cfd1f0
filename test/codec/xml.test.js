const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const bodies = {
  ids: 'identity base; identity one { base base; } container known { leaf n { type uint8; } leaf-list l { type string; } }',
  m: `import ids { prefix i; } import ietf-yang-types { prefix yang; }
    container c {
      leaf s { type string; } leaf n { type uint8; } leaf flag { type empty; } container p { presence on; } container e { leaf d { type uint8; default 1; } }
      leaf kind { type identityref { base i:base; } } leaf at { type instance-identifier { require-instance false; } }
      leaf query { type yang:xpath1.0; } leaf-list tags { type string; }
      list row { key "b a"; leaf v { type string; } leaf a { type identityref { base i:base; } } leaf b { type uint8; } }
      anydata any; anyxml raw; }`,
  more: 'import m { prefix m; } augment /m:c { container x { leaf y { type string; } } }',
};
const registry = registryOf(bodies);
const inC = (xml) => `<c xmlns="urn:m">${xml}</c>`;
const fromXml = (xml, from = registry) => from.decode(xml, { format: 'xml' });
const dataOf = (store) => JSON.parse(store.encode())['m:c'];

for (const [behaviour, data, xml] of [
  ['markup and line ends in text', { s: '<a> & "b" ]]> \r\n\té' }, '<s>&lt;a&gt; &amp; "b" ]]&gt; &#13;\n\té</s>'],
  ['what is empty', { s: '', flag: [null], p: {} }, '<s/><flag/><p/>'],
  ['the namespace of an augment', { 'more:x': { y: '1' } }, '<x xmlns="urn:more"><y>1</y></x>'],
  ['an identity', { kind: 'ids:one' }, '<kind xmlns:idsp="urn:ids">idsp:one</kind>'],
  [
    'keys first',
    { row: [{ v: 'x', a: 'ids:one', b: 1 }] },
    '<row><b>1</b><a xmlns:idsp="urn:ids">idsp:one</a><v>x</v></row>',
  ],
  [
    'an instance identifier',
    { at: "/m:c/row[b='1'][a='ids:one']/v" },
    `<at xmlns:mp="urn:m" xmlns:idsp="urn:ids">/mp:c/mp:row[mp:b='1'][mp:a='idsp:one']/mp:v</at>`,
  ],
  [
    'an XPath value',
    { query: "/m:c/row[a = 'ids:one' and b div 2 > 1]/v | /m:c/more:x/*" },
    `<query xmlns:mp="urn:m" xmlns:idsp="urn:ids" xmlns:morep="urn:more">/mp:c/mp:row[mp:a = 'idsp:one' and mp:b div 2 &gt; 1]/mp:v | /mp:c/morep:x/*</query>`,
  ],
  ['an XPath value with needless module names', { query: '/m:c/m:s' }, '<query xmlns:m="urn:m">/m:c/m:s</query>'],
  [
    'anydata that our modules describe',
    { any: { 'ids:known': { n: 1, l: ['a'] } } },
    '<any><known xmlns="urn:ids"><n>1</n><l>a</l></known></any>',
  ],
  ['anyxml that is only text', { raw: 'a < b' }, '<raw>a &lt; b</raw>'],
]) {
  test(`XML carries ${behaviour} both ways`, () => {
    assert.equal(registry.decode(JSON.stringify({ 'm:c': data })).encode({ format: 'xml' }), inC(xml));
    assert.deepEqual(dataOf(fromXml(inC(xml))), data);
  });
}

for (const [behaviour, xml, data] of [
  ['turns line ends into line feeds', inC('<s>a\r\nb\rc</s>'), { s: 'a\nb\nc' }],
  ['skips a comment inside a value', inC('<s>a<!-- - -->b</s><n>1<!---->2</n>'), { s: 'ab', n: 12 }],
  ['reads CDATA', inC('<s>a<![CDATA[<&>]]></s>'), { s: 'a<&>' }],
  [
    'takes a declaration and a byte-order mark',
    `\ufeff<?xml version="1.0" encoding="UTF-8"?>\n${inC('<n>1</n>')}`,
    { n: 1 },
  ],
  ['takes no element at all', ' <!-- nothing -->\n', undefined],
]) {
  test(`decoding XML ${behaviour}`, () => assert.deepEqual(dataOf(fromXml(xml)), data));
}

for (const [behaviour, xml, line, column, tag, reason] of [
  ['a wrong end tag', inC('\n<s></n>'), 2, 7, 'malformed-message', /not well formed/],
  ['an undeclared prefix', inC('\n <q:s/>'), 2, 2, 'malformed-message', /prefix "q"/],
  ['text outside the elements', `${inC('')}\nstray`, 2, 1, 'malformed-message', /"stray"/],
  ['a DOCTYPE', '<!DOCTYPE c [<!ENTITY a "b">]><c/>', 1, 9, 'malformed-message', /DOCTYPE/],
  ['endless nesting', '<a>'.repeat(5000), 1, 1501, 'malformed-message', /nesting limit/],
  ['a bad value', inC('\n\n  <n>x</n>'), 3, 3, 'invalid-value', /Found "x"/],
  ['a repeated leaf', inC('<n>1</n>\n<n>1</n>'), 2, 1, 'bad-element', /more than once/],
  ['a repeated value', inC('<tags>a</tags>\n<tags>a</tags>'), 2, 1, 'data-exists', /only once/],
  ['an unknown element', inC('\n<sn/>'), 2, 1, 'unknown-element', /no "sn"/],
  ['an unknown namespace', inC('\n<s xmlns="urn:other"/>'), 2, 1, 'unknown-namespace', /urn:other/],
  ['an unknown attribute', inC('\n<s lang="en"/>'), 2, 1, 'unknown-attribute', /"lang"/],
  ['a missing key', inC('\n<row><b>1</b></row>'), 2, 1, 'missing-element', /key "a"/],
  ['keys out of order', inC('<row><a xmlns:i="urn:ids">i:one</a>\n<b>1</b></row>'), 2, 1, 'bad-element', /order/],
]) {
  test(`decoding XML refuses ${behaviour} by position`, () =>
    assert.throws(() => fromXml(xml), { line, column, tag, reason }));
}

test('free content that came as XML goes out as the same XML', () => {
  const store = fromXml(`<c xmlns="urn:m" xmlns:h="urn:html"><raw>a <h:b id="1">bold</h:b> word</raw></c>`);
  assert.equal(
    store.encode({ format: 'xml' }),
    inC('<raw>a <h:b xmlns="urn:m" xmlns:h="urn:html" id="1">bold</h:b> word</raw>'),
  );
});

for (const [behaviour, data] of [
  ['a module whose namespace is not known', { any: { 'far:away': 1 } }],
  ['a member that is no XML name', { raw: { '<script>': 1 } }],
  ['a control character', { raw: '\u0001' }],
]) {
  test(`free content with ${behaviour} is refused as XML`, () => {
    assert.throws(() => registry.eval({ 'm:c': data }).encode({ format: 'xml' }), { code: 'unencodable' });
  });
}

test('XML can be indented, with defaults', () => {
  const store = registry.eval({ 'm:c': { n: 1 }, 'ids:known': { n: 2 } });
  const lines = [
    '<known xmlns="urn:ids">',
    ' <n>2</n>',
    '</known>',
    '<c xmlns="urn:m">',
    ' <n>1</n>',
    ' <e>',
    '  <d>1</d>',
    ' </e>',
    '</c>',
  ];
  assert.equal(store.encode({ format: 'xml', space: 1, defaults: 'all' }), lines.join('\n'));
});

test('the default dialect takes elements in no namespace, and keeps unknown ones', () => {
  const store = fromXml('<c><n>1</n><other><z>2</z></other></c>', registryOf(bodies, { strict: false }));
  assert.deepEqual(store.toJSON()['m:c'], { n: 1, other: { z: '2' } });
});

test('text in a union falls to a later member when its reference has no instance (RFC 7950 9.12)', () => {
  const either = 'leaf r { type union { type leafref { path "../n"; } type string; } }';
  const unions = registryOf({ m: `container c { leaf n { type uint8; } ${either} }` });
  assert.deepEqual(dataOf(fromXml(inC('<r>5</r><n>5</n>'), unions)), { n: 5, r: 5 });
  assert.deepEqual(dataOf(fromXml(inC('<r>5</r>'), unions)), { r: '5' });
  assert.equal(unions.check({ 'm:c': { r: 5 } })[0].appTag, 'instance-required');
});
