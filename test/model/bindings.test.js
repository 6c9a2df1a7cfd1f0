const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { everywhere, moduleOf, tick } = require('./fixture');

const fails = () => {
  throw new Error('no');
};
const rejects = () => tick().then(fails);

everywhere(test, 'commit bindings run from the children up, for changed nodes only', async (open) => {
  const ran = [];
  const note = (name) => ({ commit: () => tick().then(() => ran.push(name)) });
  const paths = ['', '/name', '/port', '/port/speed'];
  const { top, sys } = await open(Object.fromEntries(paths.map((path) => [path, note(path)])));
  top.on('change', () => ran.push('event'));
  sys.in('port/a/speed').set(1);
  await top.commit();
  assert.deepEqual(ran, ['/port/speed', '/port', '/port', '', 'event']);
});

for (const commit of [fails, rejects]) {
  everywhere(test, `a commit binding that ${commit.name} reverts, and those that ran are told`, async (open) => {
    const seen = [];
    const { top, data } = await open({
      '/name': { commit: (ctx) => seen.push([ctx.prior, ctx.data]) },
      '': { commit },
    });
    top.on('change', () => seen.push('event'));
    data.name = 'r2';
    await assert.rejects(top.commit(), { message: 'no', ctx: 'commit' });
    assert.deepEqual(seen, [
      ['r1', 'r2'],
      ['r2', 'r1'],
    ]);
  });
}

everywhere(test, 'what a commit binding writes is checked, and committed with it', async (open) => {
  const { top, sys, data } = await open({
    '/name': { commit: (ctx) => ctx.at('..').push({ high: Number(ctx.data) }) },
  });
  data.name = '9';
  await top.commit();
  assert.deepEqual([data.high, sys.changed], [9, false]);
  data.name = '0';
  await assert.rejects(top.commit(), { appTag: 'must-violation' });
  assert.equal(sys.prior.high, 9);
});

everywhere(test, 'a commit binding may revert its own node', async (open) => {
  const { top, data } = await open({ '/name': { commit: (ctx) => ctx.revert() } });
  data.name = 'r2';
  await top.commit();
  assert.equal(data.name, 'r1');
});

everywhere(test, 'getters give checked values, sync or async', async (open) => {
  let uptime = 5;
  const { data } = await open({
    '/uptime': () => uptime,
    '/name': { get: (ctx) => tick().then(() => `${ctx.data}!`) },
    '/ip': fails,
  });
  assert.deepEqual([data.uptime, await data.name], [5, 'r1!']);
  uptime = -1;
  assert.throws(() => data.uptime, { tag: 'invalid-value', ctx: 'get' });
  assert.throws(() => data.ip, { message: 'no', ctx: 'get' });
});

everywhere(test, 'setters give the value to store, and may write their own node', async (open) => {
  const { data } = await open({
    '/name': { set: (ctx, value) => (value === 'self' ? ctx.set('own').data : value?.toUpperCase()) },
    '/ospf': { set: (_ctx, value) => value && { area: value.area + 1 } },
  });
  data.name = 'r2';
  data.ospf = { area: 4 };
  assert.deepEqual([data.name, data.ospf.area], ['R2', 5]);
  data.name = 'self';
  assert.equal(data.name, 'own');
});

everywhere(test, 'a setter that gives a promise is refused', async (open) => {
  const { sys, data } = await open({ '/ospf': { set: (_ctx, value) => (value?.area === 2 ? rejects() : value) } });
  assert.throws(() => sys.in('ospf').set({ area: 2 }), { code: 'async-setter' });
  await tick();
  assert.equal(data.ospf.area, 1);
});

everywhere(test, 'a commit asked for by a setter does not take half a write', async (open) => {
  const set = (ctx, value) => {
    if (value === 7) ctx.commit();
    return value;
  };
  const { sys, data } = await open({ '/high': { set } });
  assert.throws(() => sys.merge({ name: 'r2', high: 7, mtu: 1 }), { appTag: 'mtu' });
  await tick();
  assert.deepEqual([data.name, data.high], ['r1', 5]);
});

everywhere(test, 'a delete binding refuses by throwing, and a late failure is an error event', async (open) => {
  const { top, sys, data } = await open({ '/port': { delete: fails }, '/name': { delete: rejects } });
  assert.throws(() => sys.in('port/b').delete(), { message: 'no', ctx: 'delete' });
  const reported = new Promise((resolve) => top.on('error', resolve));
  delete data.name;
  assert.deepEqual([(await reported).ctx, data.name, data.port.length], ['delete', undefined, 2]);
});

for (const [how, error] of [
  ['gives', () => new Error('no')],
  ['throws', fails],
]) {
  everywhere(test, `an error binding that ${how} an error replaces ours`, async (open) => {
    const { top, sys, data } = await open({ '': { error, commit: tick } });
    assert.throws(() => sys.merge({ mtu: 1 }), { message: 'no' });
    data.high = 0;
    await assert.rejects(top.commit(), { message: 'no' });
    assert.equal(data.high, 5);
  });
}

const OPERATIONS = moduleOf(`
  feature clock;
  grouping stats { leaf hits { config false; type uint8; } }
  list port {
    key id; leaf id { type string; } uses stats;
    action reset { input { leaf delay { type uint8; default 3; } } output { leaf done { type string; } } }
    notification flap { leaf count { type uint8; } }
  }
  leaf zone { if-feature clock; type string; }
  rpc ping {
    input { leaf via { type leafref { path "/port/id"; } mandatory true; } leaf count { type uint8; default 4; must ". > 0"; } }
    output { leaf sent { type uint8; mandatory true; } leaf lost { type uint8; default 0; } }
  }
  notification alarm { leaf text { type string; mandatory true; } leaf level { type uint8; default 1; } }`);

for (const strict of [false, true]) {
  const open = (bindings = {}) =>
    new Yang.Registry({ strict })
      .parse(OPERATIONS)
      .bind(bindings)
      .eval({ 'net:port': [{ id: 'a' }] });

  test(`an rpc has both sides checked and defaulted (strict: ${strict})`, async () => {
    const model = open({ '/ping': async (_ctx, { count }) => (count === 9 ? {} : { sent: count * 2 }) });
    assert.deepEqual(await model.do('/ping', { via: 'a' }), { sent: 8, lost: 0 });
    for (const [input, path] of [
      [{}, /via$/],
      [{ via: 'z' }, /via$/],
      [{ via: 'a', count: 0 }, /count$/],
      [{ via: 'a', count: 9 }, /sent$/],
      [{ via: 'a', count: 200 }, /sent$/],
      ['text', /ping/],
    ]) {
      await assert.rejects(model.do('/ping', input), { name: 'YangError', path });
    }
    await assert.rejects(open().do('/ping', { via: 'a' }), { tag: 'operation-not-supported' });
  });

  test(`an action sees its entry and the features (strict: ${strict})`, async () => {
    const model = open({
      'feature(clock)': { now: 12 },
      '/port/reset': (ctx, { delay }) => ({ done: `${ctx.get('id')} ${ctx.use('clock').now + delay}` }),
    });
    assert.deepEqual(await model.do('/port/a/reset'), { done: 'a 15' });
  });

  test(`a binding inside a grouping serves its uses (strict: ${strict})`, () => {
    assert.equal(open({ 'grouping(stats)': { hits: () => 7 } }).get('/port/a/hits'), 7);
  });

  test(`notifications are checked, filtered, and held until a transaction commits (strict: ${strict})`, async () => {
    const model = open();
    const heard = [];
    model.on('alarm', (data) => heard.push({ ...data }));
    model.on('flap', "/port[id='a']", ({ count }) => heard.push(count));
    model.merge({ 'net:port': [{ id: 'b' }] });
    assert.throws(() => model.emit('alarm', {}), Yang.YangError);
    await model.in('/port/a/flap').send({ count: 1 });
    await model.in('/port/b/flap').send({ count: 2 });
    await assert.rejects(model.transaction(() => model.emit('alarm', { text: 'lost' }) && fails()));
    await model.transaction(() => model.emit('alarm', { text: 'kept' }) && heard.push('end'));
    assert.deepEqual(heard, [1, 'end', { text: 'kept', level: 1 }]);
  });

  test(`a failing receiver does not fail the transaction that is already committed (strict: ${strict})`, async () => {
    const model = open({ '/alarm': rejects });
    const errors = [];
    model.on('error', ({ message }) => errors.push(message));
    await model.transaction(() => model.emit('alarm', { text: 'x' }));
    assert.deepEqual(errors, ['no']);
  });
}
