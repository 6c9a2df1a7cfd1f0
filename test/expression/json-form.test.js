const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

test('toJSON keeps both of two statements with one keyword and argument', () => {
  const { container } = Yang('container c { must "1" { error-message one; } must "1"; }').toJSON();
  assert.deepEqual(container.c.must, [{ 1: { 'error-message': 'one' } }, '1']);
});
