const assert = require('node:assert/strict');
const { test } = require('node:test');
const { everywhere, tick } = require('./fixture');

const tail = ({ identifier }) => identifier.replace(/^\/(net:)?sys/, '');

everywhere(test, 'update comes with each write, and the others with the commit', async (open) => {
  const { sys, data } = await open();
  const heard = [];
  for (const event of ['update', 'create', 'delete', 'change']) {
    sys.on(event, (node, detail) => heard.push([event, tail(node), detail]));
  }
  sys.on('commit', (nodes, actor) => heard.push(['commit', nodes.map(tail), actor]));
  data.name = 'r2';
  data.name = 'r2';
  sys.in('port/b').delete();
  sys.merge({ port: [{ id: 'c', speed: 1 }] }, { suppress: true });
  await sys.commit({ actor: 'me' });
  await sys.commit();
  const gone = { id: 'b', speed: 10, vlan: 2 };
  assert.deepEqual(heard, [
    ['update', '/name', 'r1'],
    ['update', "/port[id='b']", gone],
    ['delete', "/port[id='b']", gone],
    ['create', "/port[id='c']", undefined],
    ['change', '', 'me'],
    ['commit', ['/name', '/port'], 'me'],
  ]);
});

for (const [filter, expected] of [
  ['name', []],
  ['port/speed', ["/port[id='a']/speed", "/port[id='b']/speed"]],
  ['port/a', ["/port[id='a']"]],
  ["port[id='b']/speed", ["/port[id='b']/speed"]],
  ['port[speed > 50]', ["/port[id='a']"]],
  ['.//speed[. > 50]', ["/port[id='a']/speed"]],
]) {
  everywhere(test, `the filter ${filter} selects among the changes`, async (open) => {
    const { top, sys } = await open();
    const heard = [];
    sys.on('change', filter, (node) => heard.push(tail(node)));
    sys.in('port/a/speed').set(100);
    sys.in('port/b').delete();
    await top.commit();
    assert.deepEqual(heard, expected);
  });
}

everywhere(test, 'a listener that fails stops neither the write, the commit nor the others', async (open) => {
  const { top, sys, data } = await open();
  const heard = [];
  for (const event of ['update', 'change']) {
    sys.on(event, () => assert.fail('sync'));
    sys.on(event, async () => assert.fail('async'));
    sys.on(event, () => heard.push(event));
  }
  sys.on('error', ({ message }) => heard.push(message));
  sys.on('error', async () => assert.fail('again'));
  data.name = 'r2';
  await top.commit();
  await tick();
  assert.deepEqual(heard.sort(), ['async', 'async', 'change', 'sync', 'sync', 'update']);
});

everywhere(test, 'a listener may write and commit, and does not hear itself', async (open) => {
  const { top, sys, data } = await open();
  sys.on('change', () => {
    data.high++;
    return top.commit();
  });
  await top.transaction(() => sys.merge({ name: 'r2' }));
  assert.deepEqual([data.high, sys.changed], [6, false]);
});

everywhere(test, 'once and off end listening, and bad listeners are refused', async (open) => {
  const { sys, data } = await open();
  let count = 0;
  const listener = () => count++;
  sys
    .once('update', () => count++)
    .on('update', listener)
    .off('update', listener);
  data.name = 'r2';
  data.name = 'r3';
  assert.equal(count, 1);
  assert.throws(() => sys.on('update'), { code: 'bad-listener' });
  assert.throws(() => sys.on('update', 'port[', listener), { name: 'YangError' });
});
