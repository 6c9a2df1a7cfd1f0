const { attempt } = require('../support');

/** A type, and values to give a leaf of it. */
const ROWS = {
  string: ['type string;', 'a', '', 5],
  'string from other values': ['type string;', true, {}, ['a']],
  length: ['type string { length "2..3 | 5"; }', 'a', 'ab', 'abcd', 'abcde'],
  'length in characters': ['type string { length 1; }', '\u{1F600}'],
  pattern: ['type string { pattern "[a-c]+"; }', 'abc', 'abd', 'xabc'],
  'two patterns': ['type string { pattern "a.*"; pattern ".*z"; }', 'az', 'a', 'z'],
  'inverted pattern': ['type string { pattern "a.*" { modifier invert-match; } }', 'ab', 'ba'],
  int8: ['type int8;', -128, 127, 128, -129, '12', 'x'],
  uint8: ['type uint8;', 0, 255, 256, -1, '7'],
  int16: ['type int16;', -32768, 32768],
  uint16: ['type uint16;', 65535, 65536, '777'],
  int32: ['type int32;', -2147483648, 2147483648],
  uint32: ['type uint32;', 4294967295, 4294967296],
  'small 64-bit integers': ['type int64;', 5, '-5'],
  'large 64-bit integers': ['type uint64;', '18446744073709551615', '18446744073709551616'],
  'integer from other values': ['type uint8;', 1.5, true, [1], '0x10'],
  'empty text for a number': ['type uint8;', ''],
  range: ['type int8 { range "1..3 | 7"; }', 0, 2, 4, 7],
  'range with min and max': ['type uint8 { range "min..3 | 250..max"; }', 0, 4, 255],
  decimal64: ['type decimal64 { fraction-digits 2; }', 1.25, '2.5', 3, 'x'],
  'decimal64 with too many digits': ['type decimal64 { fraction-digits 2; }', 1.256],
  'decimal64 without fraction-digits': ['type decimal64;', 1.5],
  'decimal64 range': ['type decimal64 { fraction-digits 1; range "0.5..1.5"; }', 0.4, 1.5],
  number: ['type number;', 1.5, '3', 'x'],
  boolean: ['type boolean;', true, false, 'true', 'false', 'yes'],
  'boolean from a number': ['type boolean;', 1, 0],
  enumeration: ['type enumeration { enum a; enum b { value 5; } enum c; }', 'a', 'd', 0, 5, 6, '5', 7],
  bits: ['type bits { bit a; bit b; }', 'a b', ['a'], 'c'],
  binary: ['type binary;', 'AQI=', Buffer.from([1, 2])],
  'binary that is not base64': ['type binary;', '!'],
  empty: ['type empty;', null, 'x'],
  'empty as in JSON': ['type empty;', [null]],
  union: ['type union { type uint8; type enumeration { enum any; } }', 5, 'any', 'x', 300],
  'union with text': ['type union { type uint8; type string; }', 5, '5', 'x'],
  'no type': ['', 'a', 5, true, { a: 1 }],
  default: ['type uint8; default 4;', undefined, 5],
  'boolean default': ['type boolean; default false;', undefined, true],
  'null for a leaf': ['type string;', null],
  mandatory: ['type string; mandatory true;', 'a', undefined],
};

module.exports = (Yang) =>
  Object.fromEntries(
    Object.entries(ROWS).map(([name, [body, ...values]]) => [
      name,
      () => values.map((x) => attempt(() => Yang.parse(`leaf x { ${body} }`)({ x }).x)),
    ]),
  );
