const assert = require('node:assert/strict');
const { test } = require('node:test');
const { outline } = require('yang-ts/generate');
const { registryOf } = require('../support/modules');

test('an outline types the values of nodes whose feature is off', () => {
  const body = 'feature f; choice c { if-feature f; container box { leaf size { type uint8; } } }';
  const top = outline(registryOf({ m: body }, { features: { m: [] } }));
  assert.equal(top.member('m:box').member('size').value('7', false), 7);
  assert.equal(top.member('m:box').member('other'), undefined);
});
