const assert = require('node:assert/strict');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const { format } = require('yang-ts/generate');
const { oddModule } = require('../fuzz/format');
const { formatFaithfully } = require('../support/formatting');
const seeded = require('../support/random');

for (const [behaviour, body, expected] of [
  ['gives each statement a line', 'leaf a{type int8;units s;}', 'leaf a {\n    type int8;\n    units s;\n  }'],
  ['keeps a short block on its line', 'enum a{value 1 ;}', 'enum a { value 1; }'],
  ['joins a brace to its statement', 'leaf   a\n{\n\ttype int8\n;\n}', 'leaf a {\n    type int8;\n  }'],
  ['makes one empty line of several', 'a;\n\n\n\nb;', 'a;\n\n  b;'],
  ['keeps the indentation inside a string', 'a\n"x\n   y\n\n z"; ', 'a\n    "x\n       y\n\n     z";'],
  ['counts a tab in a margin as eight spaces', 'a\n  "x\n\ty";', 'a\n    "x\n          y";'],
  ['keeps a tab after the margin', 'a\n"x\n \ty";', 'a\n    "x\n     \ty";'],
  ['leaves single quotes alone', "a 'x \n\ty';", "a 'x \n\ty';"],
  ['leaves escapes alone', String.raw`a "\t\"\\" ;`, String.raw`a "\t\"\\";`],
  ['lines up joined strings', 'path "/a"\n+"/b";', 'path "/a"\n     + "/b";'],
  ['takes no comment from a string', 'a "//" + \'/*\';', 'a "//" + \'/*\';'],
  ['keeps a comment at the end of its line', 'a;   // x \n// y\nb;', 'a;   // x\n  // y\n  b;'],
  ['moves a comment as a whole', '/*\n * x\n */\na;', '/*\n   * x\n   */\n  a;'],
  ['keeps a semicolon out of a comment', 'a b// x\n;', 'a b // x\n  ;'],
]) {
  test(`format ${behaviour}`, () =>
    assert.equal(formatFaithfully(`module m {\n${body}\n}`), `module m {\n  ${expected}\n}\n`));
}

test('format keeps CRLF and a byte-order mark', () => {
  assert.equal(formatFaithfully('\uFEFFmodule m {\r\na "x\r\ny";}'), '\uFEFFmodule m {\r\n  a "x\r\n     y";\r\n}\r\n');
});

test('format keeps the meaning of modules with odd layout', () => {
  for (let seed = 0; seed < 300; seed++) formatFaithfully(oddModule(seeded(seed)));
});

test('format refuses a syntax error, and says where it is', () => {
  const refused = () => format('module m {\n  a "x;\n}', { file: 'm.yang' });
  assert.throws(refused, YangError);
  assert.throws(refused, { code: 'syntax', file: 'm.yang', line: 2, column: 5 });
  assert.throws(() => format(7), { code: 'bad-option' });
});

test('format names lone carriage returns as the cause of a syntax error, and only those', () => {
  const lines = ['module m {', '  // a comment', '  prefix m;', '}'];
  assert.throws(() => format(lines.join('\r')), { code: 'syntax', hint: /CR without an LF/ });
  assert.throws(
    () => format(lines.slice(0, -1).join('\r\n')),
    ({ code, hint }) => code === 'syntax' && hint === undefined,
  );
});
