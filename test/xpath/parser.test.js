const assert = require('node:assert/strict');
const { test } = require('node:test');
const { parse } = require('./memory-host');

for (const [short, long] of [
  ['a', 'child::a'],
  ['@a', 'attribute :: a'],
  ['./..', 'self::node()/parent::node()'],
  ['//a//b', '/descendant-or-self::node()/a/descendant-or-self::node()/b'],
  ['div div div', '(child::div) div (child::div)'],
  ['* * *', '(child::*) * (child::*)'],
  ['and and or or not', '((child::and) and (child::or)) or (child::not)'],
  ['a-1 -1', '(child::a-1) - 1'],
  ['text + node', 'child::text + child::node'],
  ['count (child)', 'count(child::child)'],
  ['1 - 2 - 3 * 4', '(1 - 2) - (3 * 4)'],
  ['1 = 2 < 3 != 4', '(1 = (2 < 3)) != 4'],
  ['--a | b', '-(-(a | b))'],
  ['/ | a', '(/) | a'],
  ['.5+5.', '0.5 + 5'],
  ["a[key('x,1')]", 'a["x,1"]'],
  ['a[key(07)]', 'a["07"]'],
]) {
  test(`${short} reads as ${long}`, () => assert.deepEqual(parse(short).expr, parse(long).expr));
}

test('a prefix becomes its module, and a bare name has none', () => {
  assert.deepEqual(
    parse('o:a/b/m:*').expr.steps.map(({ test }) => [test.module, test.local]),
    [
      ['other', 'a'],
      [undefined, 'b'],
      ['main', '*'],
    ],
  );
});

for (const [text, code, message, functions] of [
  ['', 'xpath-syntax', /the end.*expected an expression/],
  ['a[b', 'xpath-syntax', /the end.*expected "\]"/],
  ['a b', 'xpath-syntax', /character 3 .*found "b"/],
  ['a/', 'xpath-syntax', /expected a name/],
  ['//', 'xpath-syntax', /expected a name/],
  ['1e3', 'xpath-syntax', /character 2 /],
  ['.[1]', 'xpath-syntax', /found "\["/],
  ['a == b', 'xpath-syntax', /character 4 /],
  ['a ! b', 'xpath-syntax', /found "!"/],
  ["a = 'b", 'xpath-syntax', /character 5 .*no closing '/],
  ['a/count(b)', 'xpath-syntax', /node types/],
  ['parnet::a', 'xpath-syntax', /Did you mean "parent"/],
  ['a/x:b', 'unknown-prefix', /character 3 .*"x"/],
  ['$user', 'xpath-variable', /variable/],
  ['cuont(a)', 'unknown-function', /Did you mean "count"/],
  ['constructor()', 'unknown-function', /"constructor"/],
  ['deref(.)', 'unknown-function', /yang-version 1.1/, '1'],
  ["key('a')", 'unknown-function', /"key"/, '1.1'],
  ['not()', 'xpath-arguments', /takes 1 argument, but has 0/],
  ['concat(a)', 'xpath-arguments', /2 or more/],
  ['substring(a, 1, 2, 3)', 'xpath-arguments', /2 or 3/],
  ['count(1)', 'xpath-type', /character 7 .*found a number/],
  ["a | 'b'", 'xpath-type', /found a string/],
  ['true()/a', 'xpath-type', /found a boolean/],
  ['(1)[1]', 'xpath-type', /predicate/],
  ['key(a)', 'xpath-type', /literal/],
  ['('.repeat(1e5), 'xpath-limit', /at most 64 deep/],
  ['-'.repeat(1e5), 'xpath-limit', /at most 64 deep/],
  ['a['.repeat(1e5), 'xpath-limit', /at most 64 deep/],
  ['1+'.repeat(1e5), 'xpath-limit', /at most 512/],
]) {
  test(`refuses ${JSON.stringify(text.slice(0, 24))}`, () => {
    assert.throws(() => parse(text, functions), { name: 'YangError', code, message });
  });
}
