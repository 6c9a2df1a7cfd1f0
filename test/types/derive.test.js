const assert = require('node:assert/strict');
const { test } = require('node:test');
const { derive } = require('./support');

const typedefs = {
  gapped: 'type int8 { range "1..5 | 10..20"; }',
  price: 'type decimal64 { fraction-digits 2; }',
  word: 'type string { length 1..8; pattern "[a-z]*"; }',
  level: 'type enumeration { enum low { value -3; } enum mid; enum high { value 9; } }',
  ref: 'type leafref { path "../a"; }',
};

for (const [text, fault, options] of [
  ['type gapped { range "min..2 | 15..max"; }'],
  ['type gapped { range "4..11"; }', 'error invalid-range'],
  ['type int8 { range "1..5 | 5..9"; }', 'error invalid-range'],
  ['type int8 { range "1..2..3"; }', 'error invalid-range'],
  ['type int8 { range "1 |"; }', 'error invalid-range'],
  ['type int8 { range "1.5"; }', 'error invalid-range'],
  ['type int8 { range "01"; }', 'warning invalid-range'],
  ['type price { range "0.001..1"; }', 'error invalid-range'],
  ['type price { fraction-digits 2; }', 'warning invalid-restriction'],
  ['type word { length "0..3"; }', 'error invalid-length'],
  ['type string { length "-1..3"; }', 'error invalid-length'],
  ['type string { range "1"; }', 'warning invalid-restriction'],
  ['type string { pattern "(a"; }', 'error invalid-pattern'],
  ["type string { pattern 'a\\/b'; }", 'warning invalid-pattern'],
  ['type decimal64;', 'error incomplete-type'],
  ['type decimal64;', undefined, { strict: false }],
  ['type decimal64 { range "0..2.75"; }', 'error incomplete-type'],
  ['type decimal64 { range "min..0.125 | 1.50..max"; }', undefined, { strict: false }],
  ['type decimal64 { fraction-digits 19; }', 'error invalid-fraction-digits'],
  ['type number;', 'error unknown-type'],
  ['type number;', undefined, { strict: false }],
  ['type union;', 'error incomplete-type', { strict: false }],
  ['type enumeration { enum a; enum a; }', 'error invalid-enum'],
  ['type enumeration { enum " a"; }', 'error invalid-enum'],
  ['type enumeration { enum a; enum b { value 0; } }', 'error invalid-enum'],
  ['type bits { bit a { position 4294967295; } bit b; }', 'error invalid-bit'],
  ['type level { enum top; }', 'error invalid-enum'],
  ['type level { enum mid { value 0; } }', 'error invalid-enum'],
  ['type level { enum mid; }', 'warning needs-yang-1.1', { version: '1' }],
  ['type union { type empty; type int8; }', 'warning needs-yang-1.1', { version: '1' }],
  ['type identityref { base wired; base fast; }', 'warning needs-yang-1.1', { version: '1' }],
  ['type ref { require-instance false; }', 'warning needs-yang-1.1', { version: '1' }],
  ['type ref { path "../b"; }', 'warning invalid-restriction'],
]) {
  test(`${text} ${JSON.stringify(options ?? {})} gives ${fault ?? 'no fault'}`, () => {
    assert.deepEqual(derive(text, { typedefs, ...options }).faults, fault ? [fault] : []);
  });
}

test('min and max are those of the restricted type', () => {
  const { parts } = derive('type gapped { range "min | max"; }', { typedefs }).type.range;
  assert.deepEqual(parts.flat(), [1n, 1n, 20n, 20n]);
});

test('a subset keeps the values, which follow the highest so far (RFC 7950 9.6.4.2)', () => {
  const { members } = derive('type level { enum high; enum mid; }', { typedefs }).type;
  assert.deepEqual(
    members.map(({ value }) => value),
    [9, -2],
  );
});

test('a typedef without a restriction is shared', () => {
  const { type, known } = derive('type word;', { typedefs });
  assert.equal(type, known.get('word'));
});

test('a typedef named number hides the built-in one', () => {
  assert.equal(derive('type number;', { strict: false, typedefs: { number: 'type int8;' } }).type.base, 'int8');
});
