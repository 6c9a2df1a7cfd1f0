const assert = require('node:assert/strict');
const { test } = require('node:test');
const { buildTree, createHost, evaluate, parse, show, stringValue } = require('./memory-host');

const { compileCondition, compileXPath } = require('../support/source')('xpath/evaluator');

const root = buildTree({
  top: {
    e: [
      { k: 'a', v: [1, 2] },
      { k: 'b', v: [3, 4] },
      { k: 'c', in: { v: 5 }, v: 6 },
    ],
    pick: 'b',
    'other:x': 'y',
  },
});
const [top] = root.children;
const host = createHost({
  keys: { e: ['k'] },
  deref: (node) => evaluate('../e/k[. = current()]', host, node),
  derivedFrom: (node, identity, _prefixes, orSelf) =>
    stringValue(node) > identity || (orSelf && stringValue(node) === identity),
  enumValue: (node) => stringValue(node).charCodeAt(0),
  bitIsSet: (node, bit) => stringValue(node) === bit,
  matchesPattern: (text, pattern) => new RegExp(`^${pattern}$`).test(text),
});

for (const [text, expected] of [
  ['e/v[1]', ['1', '3', '6']],
  ['(e/v)[last()]', ['6']],
  ['e/v[. > 1][1]', ['2', '3', '6']],
  ['e[v[2] and position() = last() - 1]/k', ['b']],
  ['//v[1]', ['1', '3', '5', '6']],
  ['/descendant::v[1]', ['1']],
  ['//v[. > 4]', ['5', '6']],
  ['//*/v', ['1', '2', '3', '4', '5', '6']],
  ['//v/..', ['a12', 'b34', 'c56', '5']],
  ['e/v/../k', ['a', 'b', 'c']],
  ['e/in/v/ancestor::*[2]/k', ['c']],
  ['count(e/in/ancestor-or-self::node())', 4],
  ['e[3]/preceding-sibling::e[1]/k', ['b']],
  ['e[3]/preceding-sibling::e/k', ['a', 'b']],
  ['e/v/preceding-sibling::*', ['a', '1', 'b', '3', 'c', '5']],
  ['e/*/following-sibling::v', ['1', '2', '3', '4', '6']],
  ['e/following-sibling::e[1]/k', ['b', 'c']],
  ['e/in/preceding::v[2]', ['3']],
  ['e/k/preceding::k', ['a', 'b']],
  ['(e[2] | e[2]/v)/following::v', ['4', '5', '6']],
  ['pick/text()', ['b']],
  ['pick | e/k | pick', ['a', 'b', 'c', 'b']],
  ['o:* | x', ['y']],
  ['count(*) + count(m:*)', 9],
  ["@* | namespace::* | comment() | processing-instruction('p') | /.. | id('a')", []],
  ['concat(name(o:x), " ", local-name(), " ", namespace-uri(o:x), name(/), name(no))', 'other:x top urn:other'],

  ['e/k = pick', true],
  ['e/k = e/v', false],
  ['e/k != e/k', true],
  ['pick != pick', false],
  ['no != pick or pick != no or no = no or no != 1', false],
  ["'a' != e/k", true],
  ['e[1]/v < e[2]/v and not(e[1]/v >= e[2]/v) and e/v >= e[3]/* and 2 > e/v', true],
  ["e/v = '03' or e/v > '6'", false],
  ['e/v = 03', true],
  ['no = false() and no < true() and true() > no and pick >= true()', true],
  ["true() = 'x' and '1.0' = 1 and '1.0' != '1' and 2 > true() and '10' > '9'", true],
  ['0 div 0 = 0 div 0', false],

  ['-5 mod 2', -1],
  ['1 div -0', -Infinity],
  ['sum(//v)', 21],
  ['sum(e/k)', NaN],
  ['round(2.5) + round(-2.5) + floor(-1.5) + ceiling(1.1)', 1],
  ['round(-0.2)', -0],
  ["number(' -1.50\n')", -1.5],
  ...['', '+1', '1e3', '0x1', 'Infinity', '\u00a01', '.'].map((bad) => [`number('${bad}')`, NaN]),
  ["concat(-0, ' ', 0 div 0, ' ', -1 div 0, ' ', 1 = 1)", '0 NaN -Infinity true'],
  ['string(-0.000000125)', '-0.000000125'],
  ['string(4294967296 * 4294967296 * 1024)', '18889465931478580854784'],
  ["boolean(0 div 0) or boolean('') or lang('en')", false],

  ["string-length('a😀b')", 3],
  ["substring('a😀bc', 2, 2)", '😀b'],
  ["substring('abcde', 0.5, 2.5)", 'abc'],
  ["substring('abcde', -1, 3)", 'a'],
  ["substring('abcde', 2, -3)", ''],
  ["substring('abcde', -1 div 0)", 'abcde'],
  ["substring('abcde', -1 div 0, 1 div 0)", ''],
  ["concat(substring-before('a=b=c', '='), substring-after('a=b=c', '='), substring-before('a', 'z'))", 'ab=c'],
  ["starts-with('ab', '') and contains('abc', 'bc')", true],
  ["normalize-space(' a \t b\u00a0 ')", 'a b\u00a0'],
  ["translate('a😀b-', '😀aa-', 'XYZ')", 'YXb'],
  ["translate('abc', pick, o:x)", 'ayc'],
  ["e/k[string() = 'c' or string-length() = 2]", ['c']],

  ['e[deref(current()/pick)/../v = v and position() = 2]/k', ['b']],
  ['deref(no)', []],
  ["derived-from(e/k, 'b') and not(derived-from(pick, 'b')) and derived-from-or-self(pick, 'b')", true],
  ['enum-value(e/k)', 97],
  ['enum-value(no)', NaN],
  ["bit-is-set(e/k, 'a') and not(bit-is-set(e/k, 'b'))", true],
  ["re-match(pick, '[a-c]')", true],
]) {
  test(JSON.stringify(text), () => assert.deepEqual(show(evaluate(text, host, top)), expected));
}

test('a string predicate is a key only among the short forms, and only on keyed entries', () => {
  assert.deepEqual(show(evaluate("e['b']/v['x']", host, top, { shortForms: true })), ['3', '4']);
  assert.deepEqual(show(evaluate("e['b']/k", host, top)), ['a', 'b', 'c']);
});

test('a condition converts its value, and remembers nothing between nodes', () => {
  const holds = compileCondition(parse('../e[k = current()/k]/in'));
  assert.deepEqual(
    evaluate('e', host, top).map((entry) => holds(host, entry)),
    [false, false, true],
  );
});

test('a host may run an expression from inside itself', () => {
  const run = compileXPath(parse('../e[k = current()/k or enum-value(current()/in) = position()]/k'));
  const [first, , third] = top.children;
  const reentrant = createHost({ enumValue: () => run(reentrant, first).length });
  assert.deepEqual(show(run(reentrant, third)), ['a', 'c']);
});

for (const [name, text, expected] of [
  ['a long run of alternatives', `${'1 = 2 or '.repeat(20000)}pick`, true],
  ['a long path', `count(${'e/../'.repeat(20000)}e)`, 3],
  ['deeply nested lookups', `${'/top/e[k = '.repeat(60)}'b'${']/k'.repeat(60)}`, ['b']],
]) {
  test(`evaluates ${name}`, () => assert.deepEqual(show(evaluate(text, host, top)), expected));
}
