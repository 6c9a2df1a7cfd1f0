const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { BODY, everywhere, initial, moduleOf } = require('./fixture');

const port = (id, vlan) => ({ id, speed: 1, vlan });

for (const [what, patch, tag, appTag] of [
  ['a value out of range', { mtu: 1 }, 'invalid-value', 'mtu'],
  ['its own must', { low: 9 }, 'operation-failed', 'must-violation'],
  ['a dangling leafref', { uplink: 'z' }, 'data-missing', 'instance-required'],
  ['a repeat under unique', { port: [port('c', 1)] }, 'operation-failed', 'data-not-unique'],
  ['an entry without a mandatory leaf', { port: [{ id: 'c' }] }],
  ['a mandatory leaf deleted', { port: [{ id: 'a', speed: null }] }],
  ['too many entries', { port: [port('c'), port('d'), port('e')] }, 'operation-failed', 'too-many-elements'],
  ['too many values', { dns: ['a', 'b', 'c'] }, 'operation-failed', 'too-many-elements'],
  ['two cases at once', { dhcp: false, ip: 'x' }],
  ['a node whose when is false', { routing: false, ospf: { area: 2 } }],
  ['state', { uptime: 1 }],
]) {
  everywhere(test, `a write of ${what} throws and changes nothing`, async (open) => {
    const { sys } = await open();
    const before = sys.toJSON();
    assert.throws(() => sys.merge({ name: 'r2', ...patch }), { name: 'YangError', ...(tag && { tag, appTag }) });
    assert.deepEqual([sys.toJSON(), sys.changed], [before, false]);
  });
}

for (const [what, write, appTag] of [
  ['a must on another node', (sys) => sys.in('high').set(0), 'must-violation'],
  ['a leafref to a deleted entry', (sys) => sys.in('port/a').delete(), 'instance-required'],
  ['a leafref to a renamed entry', (sys) => sys.in('port/a/id').set('z'), 'instance-required'],
]) {
  everywhere(test, `a commit refuses ${what}, and reverts`, async (open) => {
    const { top, sys, data } = await open();
    const before = sys.toJSON();
    data.name = 'r2';
    write(sys);
    await assert.rejects(top.commit(), { appTag, ctx: 'commit' });
    assert.deepEqual([sys.toJSON(), sys.changed], [before, false]);
  });
}

for (const [what, patch, change] of [
  ['another case', { ip: 'x' }, { dhcp: null, ip: 'x' }],
  ['a false when, in a chain', { routing: false }, { routing: false, ospf: null, cost: null }],
]) {
  everywhere(test, `${what} removes nodes, and a revert brings them back`, async (open) => {
    const { top, sys } = await open();
    const before = sys.toJSON();
    sys.merge(patch);
    assert.deepEqual([sys.change, sys.prior], [change, before]);
    assert.deepEqual(sys.changes.map(({ name }) => name).sort(), Object.keys(change).sort());
    await top.revert();
    assert.deepEqual([sys.toJSON(), sys.change], [before, undefined]);
  });
}

everywhere(test, 'force writes state', async (open) => {
  const { top, sys, data } = await open();
  sys.merge({ uptime: 4 }, { force: true });
  await top.commit();
  assert.throws(() => delete data.uptime, Yang.YangError);
  assert.equal(data.uptime, 4);
});

everywhere(test, 'reverting one node leaves the other writes', async (open) => {
  const { top, sys, data } = await open();
  const first = sys.in('port/a');
  sys.merge({ name: 'r2', high: 7, port: [port('c')] });
  first.delete();
  await first.revert();
  await sys.in('name').revert();
  await sys.in('port/c').revert();
  assert.deepEqual([sys.change, data.port.map(({ id }) => id)], [{ high: 7 }, ['a', 'b']]);
  await top.commit();
  assert.equal(sys.in('high').prior, 7);
});

everywhere(test, 'an error says where, why and who, and lists every fault', async (open) => {
  const { sys } = await open();
  assert.throws(
    () => sys.merge({ mtu: 1, high: 300 }),
    (error) => {
      assert.match(error.path, /sys\/mtu$/);
      assert.match(error.uri, /sys\/mtu$/);
      assert.deepEqual([error['error-message'], error.ctx, error.errors.length], ['MTU out of range', 'set', 2]);
      return error.src === sys.in('mtu') && error.errors[0] === error;
    },
  );
});

everywhere(test, 'no member name reaches a prototype', async (open) => {
  const { sys } = await open();
  try {
    sys.merge(JSON.parse('{"__proto__": {"spoilt": 1}, "constructor": {"prototype": {"spoilt": 1}}}'));
  } catch (error) {
    assert.equal(error.tag, 'unknown-element');
  }
  assert.deepEqual([{}.spoilt, sys.toJSON().spoilt], [undefined, undefined]);
});

test('an error in text has its line', () => {
  const registry = new Yang.Registry({ strict: true });
  registry.parse(moduleOf(BODY));
  assert.throws(() => registry.decode('{"net:sys": {\n\n"mtu": 1}}'), { line: 3, path: '/net:sys/mtu' });
});

test('evaluated data is pending until the first commit', async () => {
  const model = new Yang.Registry().parse(moduleOf(BODY)).eval({ 'net:sys': initial() });
  assert.equal(model.changed, true);
  await model.revert();
  assert.equal(model.get('/sys/name'), undefined);
});

test('rollback returns to the last save, and revert to the last commit', async () => {
  const model = new Yang.Registry().parse(moduleOf(BODY)).eval({ 'net:sys': initial() });
  await model.commit();
  const name = model.in('/sys/name');
  name.set('saved');
  model.save();
  name.set('lost');
  assert.equal(model.rollback().get('/sys/name'), 'saved');
  model.in('/sys/high').set(0);
  assert.throws(() => model.save(), { appTag: 'must-violation' });
  assert.deepEqual(model.change, { 'net:sys': { name: 'saved' } });
  await model.revert();
  assert.equal(name.data, 'r1');
});

test('an entry may change several keys at once, past those of other entries', async () => {
  const l = ['a1', 'a2', 'b1', 'c1', 'c2', 'd1', 'd2'].map(([x, y]) => ({ x, y }));
  const list = Yang('list l { key "x y"; leaf x { type string; } leaf y { type string; } }')({ l }).l._;
  await list.commit();
  const keys = () => list.props.slice(0, 3).map(({ key }) => list.has(key) && key);
  assert.throws(() => list.props[0].set({ x: 'c', y: '2' }), Yang.YangError);
  list.props[0].set({ x: 'b', y: '2' });
  assert.deepEqual(keys(), ['b,2', 'a,2', 'b,1']);
  await list.revert();
  assert.deepEqual(keys(), ['a,1', 'a,2', 'b,1']);
});
