const assert = require('node:assert/strict');
const { test } = require('node:test');
const source = require('../support/source');
const { shapeOf } = require('./support');

const { scan } = source('syntax/scanner');
const { print } = source('syntax/printer');
const { fromParserTree, scanWithYangParser } = source('syntax/foreign');
const { DEFAULT_LIMITS } = source('base/limits');
const { argumentName, mayRepeat } = source('syntax/grammar');

for (const [behaviour, text, argument] of [
  ['joins strings across a comment', `k "a" /* c */ + // d\n 'b';`, 'ab'],
  ['ends an unquoted string at a comment', 'k a/b// c\n;', 'a/b'],
  ['strips indentation up to the quote', 'k "a\n     b\n c";', 'a\n  b\nc'],
  ['counts a tab as eight columns', 'k "a\n\tb";', 'a\n     b'],
  ['strips blanks before a line break', 'k "a \t\n   b ";', 'a\nb '],
  ['keeps escaped blanks', 'k "a\\t\n   b\\n  c";', 'a\t\nb\n  c'],
  ['ends a string after an escaped backslash', 'k "a\\\\";', 'a\\'],
  ['keeps an unknown escape in YANG 1.0', 'k "\\d";', '\\d'],
  ['takes a byte order mark and CRLF', '\uFEFFk "a\r\n   b";\r\n', 'a\nb'],
  ['tells an empty argument from none', 'k "";', ''],
]) {
  test(`the scanner ${behaviour}`, () => assert.equal(scan(text, { strict: true }).argument, argument));
}

test('statements know their place', () => {
  const { file, line, column } = scan('a "x\ny" { /*\n*/ b;\n   c; }', { file: 'f' }).children[1];
  assert.deepEqual([file, line, column], ['f', 4, 4]);
});

for (const [what, text, line, column] of [
  ['no text', '', 1, 1],
  ['an open block', 'a {\n b {', 2, 2],
  ['a stray brace', 'a; }', 1, 4],
  ['a plus before a bare word', 'a "x" + y;', 1, 9],
  ['a quote against the keyword', 'a"x";', 1, 1],
  ['a lone surrogate', 'a\n"\uD800";', 2, 2],
  ['endless nesting', 'a{'.repeat(100000), 1, 401],
]) {
  test(`the scanner refuses ${what}`, () => {
    assert.throws(() => scan(text, { strict: true }), { name: 'ExpressionError', line, column });
  });
}

test('any argument prints so that it scans back the same', () => {
  const pieces = ['a', ' ', '\n', '\t', '\r', '"', "'", '\\', '/', '*', ';', '+', '\u2028', '\u00a0'];
  const longer = (texts) => texts.flatMap((text) => pieces.map((piece) => text + piece));
  const texts = ['', ...pieces, ...longer(pieces), ...longer(longer(pieces)), 'a\n\n  b\n\nc'];
  const children = texts.map((argument) => ({ keyword: 'k', argument, children: [] }));
  const top = { keyword: 'a', argument: undefined, children: [{ keyword: 'p:b', argument: 'x\ny', children }] };
  for (const space of [0, 1, 4]) assert.deepEqual(shapeOf(scan(print(top, { space }))), shapeOf(top));
});

test('the printer indents, or keeps to one line', () => {
  const top = scan('leaf a{type string;units "a b";}');
  assert.equal(print(top), 'leaf a {\n  type string;\n  units "a b";\n}');
  assert.equal(print(top, { space: 0 }), 'leaf a { type string; units "a b"; }');
});

for (const text of [
  'module m { prefix m; m:note "a" + \'b\'; rpc r { input { leaf a { type string; } } } }',
  'leaf a {\n  description\n    "one  \n     two\n\n       three";\n  // gone\n  default 1/2; /* gone */ }',
  'pattern "\\\\d\\"" { error-message \'\\n\'; }',
]) {
  test(`yang-parser agrees on ${JSON.stringify(text)}`, () => {
    assert.deepEqual(shapeOf(scan(text)), shapeOf(scanWithYangParser(text, DEFAULT_LIMITS)));
  });
}

test('faults met through yang-parser are schema errors', () => {
  assert.throws(() => scanWithYangParser('leaf a {', DEFAULT_LIMITS, 'f'), { name: 'ExpressionError', file: 'f' });
  const circular = { kw: 'a', substmts: [] };
  circular.substmts.push(circular);
  for (const tree of [null, {}, { kw: 'a', substmts: 1 }, circular]) {
    assert.throws(() => fromParserTree(tree, DEFAULT_LIMITS), { name: 'ExpressionError' });
  }
});

test('the grammar knows argument names and what repeats', () => {
  assert.deepEqual(['must', 'contact', 'input'].map(argumentName), ['condition', 'text', undefined]);
  assert.deepEqual([mayRepeat('leaf-list', 'default'), mayRepeat('leaf', 'default')], [true, false]);
});
