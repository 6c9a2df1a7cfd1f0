const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Document } = require('../support/source')('lsp/document');

const at = (line, character) => ({ line, character });

test('offsets and positions agree for every kind of line end', () => {
  const document = new Document('/a', 'ab\r\n😀c\rd\n');
  for (const [offset, position] of [
    [0, at(0, 0)],
    [4, at(1, 0)],
    [6, at(1, 2)],
    [8, at(2, 0)],
    [10, at(3, 0)],
  ])
    assert.deepEqual([document.offsetAt(position), document.positionAt(offset)], [offset, position]);
  assert.deepEqual([document.offsetAt(at(0, 99)), document.offsetAt(at(9, 1))], [2, 10]);
});

test('an edit replaces its range, or all the text', () => {
  const document = new Document('/a', 'one\ntwo\n');
  assert.equal(document.edited({ range: { start: at(0, 1), end: at(1, 1) }, text: '-' }, 2).text, 'o-wo\n');
  assert.equal(document.edited({ text: 'new' }, 2).text, 'new');
});
