const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { everywhere, moduleOf } = require('./fixture');

const extend = (sys) => sys.schema.extends('leaf extra { type uint8; }');

everywhere(test, 'extends keeps committed data, pending data and listeners apart', async (open) => {
  const { top, sys, data } = await open();
  const heard = [];
  sys.in('port/a').on('update', ({ name }) => heard.push(name));
  data.name = 'r2';
  extend(sys);
  data.extra = 1;
  assert.throws(() => sys.merge({ extra: 300 }), Yang.YangError);
  assert.deepEqual(sys.change, { name: 'r2', extra: 1 });
  data.port[0].speed = 1;
  await top.revert();
  assert.deepEqual([data.name, data.extra, data.port[0].speed, heard], ['r1', undefined, 10, ['speed']]);
});

everywhere(test, 'a transaction that changes the schema and fails undoes only its own writes', async (open) => {
  const { top, sys, data } = await open();
  data.name = 'r2';
  const running = top.transaction(() => {
    data.high = 9;
    extend(sys);
    data.low = 50;
  });
  await assert.rejects(running, { appTag: 'must-violation' });
  assert.deepEqual(sys.change, { name: 'r2' });
});

everywhere(test, 'a later binding applies to live data', async (open) => {
  const { sys, data } = await open();
  sys.in('uptime').schema.bind(() => 8);
  assert.equal(data.uptime, 8);
});

everywhere(test, 'a new constraint is checked at the next commit', async (open) => {
  const { top, sys, data } = await open();
  sys.schema.extends('leaf owner { type string; mandatory true; }');
  data.name = 'r2';
  await assert.rejects(top.commit(), { path: /owner$/ });
  await top.transaction(() => sys.merge({ owner: 'me' }));
  assert.equal(data.port.length, 2);
});

test('enable brings in the nodes of a feature, and keeps the point of rollback', (t) => {
  t.after(() => Yang.clear());
  const text = moduleOf('feature f; container c { leaf a { type uint8; } leaf b { if-feature f; type uint8; } }');
  const model = Yang.parse(text).eval({ 'net:c': { a: 1 } });
  model.merge({ 'net:c': { a: 2 } }).enable('f');
  assert.throws(() => model.merge({ 'net:c': { b: 300 } }), { tag: 'invalid-value' });
  assert.deepEqual([model.get('/c/a'), model.rollback().get('/c/a')], [2, 1]);
});
