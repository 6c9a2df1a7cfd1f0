// Lists with keys of every type, and entries whose keys are hard to spell.

const STRINGS = [
  'plain',
  '',
  ' ',
  "it's",
  'say "so"',
  `both ' and "`,
  `'`,
  'a,b',
  ',',
  'a/b',
  '/',
  '[0]',
  "x'][k='y",
  '100%',
  '%2C',
  'a=b',
  'm:one',
  'v',
  '..',
  'key(a)',
  'a+b c?d#e&f',
  '<&>',
  'line\nbreak',
  'é€😀',
];

const PAIRS = [
  ['x', 'y'],
  ['x,y', 'z'],
  ['x', 'y,z'],
  ['x%2Cy', 'z'],
  ["'x", "y','z'"],
  ['', ''],
  [',', ''],
  ['', ','],
  [`',"`, 'a/b'],
  [`'"`, ']'],
];

/** For each list: the types of its keys, and the keys of its entries in their RFC 7951 form. */
const LISTS = {
  text: [['string;'], STRINGS],
  small: [['int8;'], [-128, 0, 7]],
  large: [['uint64;'], ['0', '18446744073709551615']],
  decimal: [['decimal64 { fraction-digits 2; }'], ['-0.5', '3.0']],
  flag: [['boolean;'], [true, false]],
  choice: [[`enumeration { enum "a,b"; enum "it's/[1]"; enum 7; }`], ['a,b', "it's/[1]", '7']],
  bits: [['bits { bit a; bit b; }'], ['', 'a', 'a b']],
  bytes: [['binary;'], ['', '+/8=', 'QQ==']],
  nothing: [['empty;'], [[null]]],
  identity: [['identityref { base base; }'], ['m:one', 'other:one']],
  pointer: [['instance-identifier { require-instance false; }'], ['/m:note', "/m:c/text[k0='a,b']/v"]],
  reference: [['leafref { path "../../text/k0"; }'], ['a,b', '', "it's"]],
  union: [['union { type uint8; type string; }'], [7, '007', '+7', ' 7', 'seven', '']],
  pair: [['string;', 'string;'], PAIRS],
  mixed: [
    ['union { type uint8; type string; }', 'boolean;', 'string;'],
    [
      [7, true, ','],
      ['007', true, ','],
      ['007', true, 'a'],
      [7, true, 'a'],
    ],
  ],
};

const listText = ([name, [types]]) => `list ${name} {
  key "${types.map((_, index) => `k${index}`).join(' ')}"; ordered-by user;
  ${types.map((type, index) => `leaf k${index} { type ${type} }`).join(' ')}
  leaf v { type uint8; } }`;

const modules = {
  m: `identity base; identity one { base base; }
    leaf note { type string; }
    leaf pointer { type instance-identifier; }
    container c { ${Object.entries(LISTS).map(listText).join('\n')} }`,
  other: 'import m { prefix m; } identity one { base m:base; }',
};

/** Each entry has a number of its own in the leaf `v`. */
function entriesOf(list) {
  const [types, keys] = LISTS[list];
  return keys.map((key, v) => {
    const values = types.length === 1 ? [key] : key;
    return { ...Object.fromEntries(values.map((value, index) => [`k${index}`, value])), v };
  });
}

const lists = Object.keys(LISTS);
const data = JSON.stringify({ 'm:c': Object.fromEntries(lists.map((list) => [list, entriesOf(list)])) });
const keysIn = ({ v, ...keys }) => Object.values(keys);
const hasBothQuotes = (entry) => keysIn(entry).some((key) => /'/.test(key) && /"/.test(key));

module.exports = { data, entriesOf, hasBothQuotes, keysIn, lists, modules };
