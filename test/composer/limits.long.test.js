const assert = require('node:assert/strict');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const ycc = require('yang-ts/composer');

test('the composer holds an object that holds its parts many times to schemaNodes', () => {
  const doubled = Array.from({ length: 40 }).reduce((body) => ({ container: { a: body, b: body } }), null);
  assert.throws(
    () => ycc.load({ module: { m: doubled } }),
    (error) => error instanceof YangError && error.message.includes('limits.schemaNodes'),
  );
});
