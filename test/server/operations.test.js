const assert = require('node:assert/strict');
const { EventEmitter, once } = require('node:events');
const { test } = require('node:test');
const { start } = require('./support');

const ACTION = 'action name { output { leaf text { type string; } } }';
const modules = {
  m: `list port { config false; key id; leaf id { type string; } ${ACTION}
      container optic { presence fitted; leaf id { type string; } ${ACTION} } }
    container fan { config false; presence fitted; leaf id { type string; } ${ACTION} }
    container pump { config false; presence fitted; leaf id { type string; } ${ACTION} }
    leaf note { type string; }
    rpc wait;`,
};

for (const [kind, give] of [['a getter', (data) => () => data]]) {
  test(`an action below ${kind} is called on what that gives`, async (t) => {
    const name = (ctx) => ({ text: ctx.get('id') });
    const bind = {
      '/port': give([{ id: 'a/1', optic: { id: 'sfp' } }, { id: 'b' }]),
      '/fan': give({ id: 'top' }),
      '/pump': give(undefined),
      ...Object.fromEntries(['port', 'port/optic', 'fan', 'pump'].map((node) => [`/${node}/name`, name])),
    };
    const { request } = await start(t, { modules, bind });
    for (const [node, text] of [
      ['port=a%2F1', 'a/1'],
      ['port=a%2F1/optic', 'sfp'],
      ['fan', 'top'],
      ['port=z'],
      ['port=b/optic'],
      ['pump'],
    ]) {
      const rest = await request('POST', `/${node.replace('=', '/')}/name`);
      const restconf = await request('POST', `/restconf/data/m:${node}/name`);
      if (text) assert.deepEqual([rest.json, restconf.json], [{ text }, { 'm:output': { text } }], node);
      else assert.deepEqual([rest.status, restconf.status], [404, 404], node);
    }
    assert.equal((await request('OPTIONS', '/port/b/name')).json.exists, true);
  });
}

test('while an rpc runs, reads go on and writes wait their turn', async (t) => {
  const handler = new EventEmitter();
  const order = [];
  async function wait() {
    handler.emit('began');
    await once(handler, 'end');
    order.push('rpc');
  }
  const { request, server } = await start(t, { modules, bind: { '/wait': wait }, data: { 'm:note': 'old' } });
  const call = request('POST', '/wait');
  await once(handler, 'began');
  const write = server.write(() => order.push('write'));
  assert.deepEqual((await request('GET', '/note')).json, { 'm:note': 'old' });
  assert.equal((await request('GET', '/health')).status, 200);
  handler.emit('end');
  await Promise.all([call, write]);
  assert.deepEqual(order, ['rpc', 'write']);
});
