const assert = require('node:assert/strict');
const { test } = require('node:test');
const { workplace } = require('./run');

test('yang sample writes a file that validate takes, in the format of its extension', (t) => {
  const { yang, read } = workplace(t);
  assert.equal(yang('sample -o new.yaml router.yang').stderr, '');
  assert.match(read('new.yaml'), /^router:router:$/m);
  assert.equal(yang('validate router.yang new.yaml').status, 0);
});

test('yang sample takes a path with keys, and calls a wrong one wrong usage', (t) => {
  const { yang } = workplace(t);
  const { stdout } = yang('sample --mandatory --from /router/port[name=ge7] router.yang');
  assert.deepEqual(JSON.parse(stdout)['router:router'].port, [{ name: 'ge7', mtu: 1500 }]);
  assert.equal(yang('sample --from /router/prot router.yang').status, 2);
});
