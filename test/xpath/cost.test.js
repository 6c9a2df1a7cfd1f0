const assert = require('node:assert/strict');
const { test } = require('node:test');
const { buildTree, createHost, evaluate, show } = require('./memory-host');

const root = buildTree({
  one: ['a', 'b', '07', '7'].map((name, i) => ({ name, size: i })),
  two: ['a', 'b'].flatMap((name) => [1, 2].map((id) => ({ name, id }))),
  names: ['b', 'a', 'b', 'z'],
  ids: [2, 1],
});
const INDEXES = { keys: { one: ['name'], two: ['name', 'id'] }, integers: ['id'] };

for (const [text, expected, isIndexed] of [
  ["one[name = 'b']", ['b1'], true],
  ["one[concat('0', 7) = ./name]", ['072'], true],
  ['one[name = current()/names]', ['a0', 'b1'], true],
  ['one[name = /absent]', [], true],
  ['one[name = /names][2]', ['b1'], true],
  ['one[name = /names and size > 0]', ['b1'], true],
  ["one[name = 'a'][size = '1']", [], true],
  ["one[size = '1'][name = 'b']", ['b1'], true],
  ["one[name = 'a'][name = 'b']", [], true],
  ["two[id = 1 + 1 and name = 'a']", ['a2'], true],
  ['two[name = /names][id = /ids]', ['a1', 'a2', 'b1', 'b2'], true],
  ["two[name = 'a'][id = 1.5]", [], true],
  ["two[name = 'a']", ['a1', 'a2'], false],
  ['one[name = 7]', ['072', '73'], false],
  ['one[name = true()]', ['a0', 'b1', '072', '73'], false],
  ["one[1][name = 'b']", [], false],
  ["one[name = 'b' and position() = 2]", ['b1'], false],
  ['one[name = ../names]', ['a0', 'b1'], false],
  ['one[name = substring(string(), 1, 1)]', ['a0', 'b1', '73'], false],
]) {
  test(`${text} ${isIndexed ? 'uses the index' : 'scans'}`, () => {
    let scans = 0;
    const plain = createHost();
    const indexed = createHost({
      ...INDEXES,
      childrenNamed(node, name, out) {
        if (name.local in INDEXES.keys) scans++;
        plain.childrenNamed(node, name, out);
      },
    });
    assert.deepEqual(show(evaluate(text, indexed, root)), expected);
    assert.deepEqual(show(evaluate(text, plain, root)), expected);
    assert.equal(scans, isIndexed ? 0 : 1);
  });
}

const SIZE = 5000;
const numbers = (from) => Array.from({ length: SIZE }, (_, i) => from + i);
const large = buildTree({ a: numbers(0).map((v) => ({ v })), b: numbers(SIZE) });

for (const [text, expected] of [
  ['a/v = b', false],
  ['a/v > b', false],
  ['count(a[v = /b])', 0],
  ['count(a[/b > v])', SIZE],
  ['count(a[v < sum(/b)])', SIZE],
  ['count(a/following-sibling::a)', SIZE - 1],
  ['count(a/preceding-sibling::a)', SIZE - 1],
  ['count(a/following::v | a/preceding::v)', SIZE],
]) {
  test(`${text} takes linear work`, () => {
    const host = createHost();
    assert.equal(evaluate(text, host, large), expected);
    assert.ok(Object.values(host.calls).reduce((sum, count) => sum + count) < 50 * SIZE);
  });
}

for (const text of ['a/v/text()', '//v', 'a//text()']) {
  test(`${text} needs no sorting`, () => {
    const host = createHost();
    assert.equal(evaluate(text, host, large).length, SIZE);
    assert.equal(host.calls.order, 0);
  });
}
