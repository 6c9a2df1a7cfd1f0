const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const seeded = require('../support/random');
const { codecOf, compile, derive, outcome, prefixes, REFUSED: NO } = require('./support');

const CENTS = 'type decimal64 { fraction-digits 2; }';
const FINE = 'type decimal64 { fraction-digits 18; }';
const FLAGS = 'type bits { bit b { position 5; } bit a { position 1; } bit c { if-feature off; } }';
const LEVEL = 'type enumeration { enum low; enum high { if-feature on; } enum max { if-feature off; } }';
const WIRED = 'type identityref { base wired; }';
const BOTH = 'type identityref { base wired; base fast; }';

// Each row has the input, then what the strict dialect stores, then what the default one does.
// biome-ignore format: a table
const READS = {
  'type uint8;': [
    [255, 255, 255], [256, NO, NO], [-0, 0, 0], [1.5, NO, NO], [7n, 7, 7], ['7', NO, 7], ['0x1f', NO, 31],
    ['7.0', NO, 7], ['', NO, undefined], [' ', NO, NO], [NaN, NO, NO], [Infinity, NO, NO], [true, NO, NO],
    [null, NO, NO], [[7], NO, NO], [new Date(7), NO, NO],
  ],
  'type int64;': [
    ['-9223372036854775808', '-9223372036854775808', '-9223372036854775808'], ['9223372036854775808', NO, NO],
    ['+007', '7', '7'], ['-0', '0', '0'], [7, NO, '7'], [2 ** 53, NO, NO], ['1e17', NO, NO], ['1.', NO, '1'],
    [2n ** 53n + 1n, '9007199254740993', '9007199254740993'], ['9'.repeat(400), NO, NO],
  ],
  'type uint64 { range "9007199254740993"; }': [['9007199254740992', NO, NO]],
  [CENTS]: [
    ['1.50', '1.5', '1.5'], ['-0.00', '0.0', '0.0'], ['1.005', NO, NO], [1.005, NO, NO], [0.1 + 0.2, NO, '0.3'],
    [100.1 - 100, NO, '0.1'], [3, NO, '3.0'], ['.5', NO, '0.5'], [1e-7, NO, NO], ['92233720368547758.08', NO, NO],
  ],
  [FINE]: [[0.1, NO, '0.1'], [-1.5e-7, NO, '-0.00000015'], ['9.3', NO, NO]],
  'type string { length 2; }': [
    ['😀😀', '😀😀', '😀😀'], ['😀', NO, NO], [12, NO, '12'], ['a\0', NO, NO], ['a\ud800', NO, NO],
    ['a\ufdd0', NO, NO], ['a\u{1ffff}', NO, NO], ['\t\n', '\t\n', '\t\n'],
  ],
  'type string;': [
    [{}, NO, NO], [new Map(), NO, NO], [new Date(0), NO, NO], [NaN, NO, NO], [2 ** 64, NO, NO], [true, NO, 'true'],
    [`${'a'.repeat(40)}\x1b`, NO, NO],
  ],
  'type boolean;': [[false, false, false], ['true', NO, true], [1, NO, NO]],
  'type empty;': [[[null], null, null], [null, NO, null], [[], NO, NO], ['', NO, NO]],
  'type binary { length 1..2; }': [
    ['QQ==', 'QQ==', 'QQ=='], ['QR==', 'QQ==', 'QQ=='], ['QQ', NO, NO], ['QUJD', NO, NO], ['Q===', NO, NO],
    [Uint8Array.of(255, 0), NO, '/wA='],
  ],
  [FLAGS]: [
    [' b  a', 'a b', 'a b'], ['', '', ''], ['a a', NO, NO], ['c', NO, NO], [['b', 'a'], NO, 'a b'], [[1], NO, NO],
  ],
  [LEVEL]: [['high', 'high', 'high'], ['max', NO, NO], [1, NO, 'high'], [2, NO, NO], ['constructor', NO, NO]],
  [WIRED]: [
    ['copper', 'm:copper', 'm:copper'], ['m:wired', NO, NO], ['o:coax', NO, 'other:coax'],
    ['coax', NO, 'other:coax'], ['twin', NO, NO], [':copper', NO, NO],
  ],
  [BOTH]: [['m:fibre', 'm:fibre', 'm:fibre'], ['m:copper', NO, NO], ['copper', NO, NO]],
  'type instance-identifier;': [['/m:a', '/m:a', '/m:a'], ['a', NO, NO], [1, NO, NO]],
  'type union { type string; type int8; }': [[5, 5, '5'], [500, NO, '500']],
  'type union { type int8; type string; }': [['5', '5', 5], ['05', '05', '05'], ['', '', '']],
  'type union { type int8; type boolean; }': [['5', NO, 5], ['true', NO, true], ['x', NO, NO]],
  'type union { type enumeration { enum none; } type uint64; }': [[0, NO, '0']],
  'type leafref { path "../a"; }': [[5, 5, 5], [[5], NO, NO]],
};
for (const [text, rows] of Object.entries(READS)) {
  for (const [input, ...expected] of rows) {
    test(`${text} reads ${inspect(input, { maxStringLength: 30 })}`, () => {
      assert.deepEqual(
        [true, false].map((strict) => outcome(codecOf(text, { strict }).read(input))),
        expected,
      );
    });
  }
}

for (const [type, text, inData, inModule] of [
  ['type int8;', '010', 10, 8],
  ['type int8;', '-0x1F', NO, -31],
  ['type int8;', '09', 9, NO],
  ['type int8;', '\n 4 ', 4, NO],
  ['type uint64;', '0xffffffffffffffff', NO, '18446744073709551615'],
  [CENTS, '010', '10.0', '10.0'],
  ['type empty;', '', null, NO],
  [WIRED, 'o:coax', 'other:coax', 'other:coax'],
  [WIRED, 'other:coax', NO, NO],
  ['type union { type int8; type string; }', '+05', 5, 5],
]) {
  test(`${type} reads the text ${inspect(text)}`, () => {
    const { readText } = codecOf(type);
    assert.deepEqual([readText(text, prefixes), readText(text, prefixes, true)].map(outcome), [inData, inModule]);
  });
}

for (const [type, stored, ...expected] of [
  ['type int64;', '9007199254740991', '9007199254740991', 9007199254740991],
  ['type int64;', '9007199254740993', '9007199254740993', '9007199254740993'],
  [CENTS, '2.0', '2.0', 2],
  [FINE, '1.000000000000000001', '1.000000000000000001', '1.000000000000000001'],
  [FINE, '0.000000000000000001', '0.000000000000000001', 1e-18],
  [FLAGS, 'a b', 'a b', ['a', 'b']],
  [FLAGS, '', '', []],
  ['type binary;', 'QQ==', 'QQ==', Buffer.from('A')],
  ['type union { type empty; type int64; type string; }', null, [null], [null]],
  ['type union { type empty; type int64; type string; }', '5', '5', 5],
  ['type union { type empty; type int64; type string; }', '05', '05', '05'],
]) {
  test(`${type} presents ${inspect(stored)}`, () => {
    assert.deepEqual(
      [true, false].map((strict) => codecOf(type, { strict }).present(stored)),
      expected,
    );
  });
}

test('typeOf sees through unions and leafrefs', () => {
  const target = derive(`type union { type int8; type union { ${WIRED} type string; } }`).type;
  const { typeOf } = compile({ ...derive('type leafref { path "../a"; }').type, target }, true);
  assert.deepEqual(
    [1, 'm:fibre', 'fibre'].map((value) => typeOf(value).base),
    ['int8', 'identityref', 'string'],
  );
});

test('a refusal carries the error statements of the restriction that failed', () => {
  const { read } = codecOf(
    'type string { length 2 { error-app-tag size; } pattern "a*" { error-message "Only a."; } }',
  );
  assert.equal(read('a').info.appTag, 'size');
  assert.equal(read('bb').info.errorMessage, 'Only a.');
  assert.equal(codecOf('type int8 { range 1..2 { error-app-tag low; } }').read(0).info.appTag, 'low');
});

test("a user's type refuses by throwing", () => {
  const { read } = compile({ base: 'custom', name: 'json', typedefs: [], convert: JSON.parse }, false);
  assert.deepEqual([read('{"a":1}'), outcome(read('{'))], [{ a: 1 }, NO]);
});

test('decimal ranges agree with exact arithmetic around their bounds', () => {
  const random = seeded(1).below;
  for (let i = 0; i < 500; i++) {
    const digits = 1 + random(18);
    const bound = BigInt(Array.from({ length: 1 + random(18) }, () => 1 + random(9)).join(''));
    const write = (scaled) =>
      String(scaled)
        .padStart(digits + 1, '0')
        .replace(new RegExp(`\\d{${digits}}$`), '.$&');
    const { read } = codecOf(
      `type decimal64 { fraction-digits ${digits}; range "-${write(bound)}..${write(bound)}"; }`,
    );
    for (const sign of ['', '-']) {
      const taken = [-1n, 0n, 1n].map((step) => outcome(read(sign + write(bound + step))) !== NO);
      assert.deepEqual(taken, [true, true, false], sign + write(bound));
    }
  }
});
