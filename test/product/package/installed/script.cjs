// Run by scripts/check-install.mjs, in a folder where the package is installed.
const assert = require('node:assert/strict');
const Yang = require('yang-ts');

async function main() {
  const cast = Yang('container foo { leaf a { type uint8; } }')({ foo: { a: '7' } });
  assert.throws(() => (cast.foo.a = 300), Yang.YangError);
  assert.equal(cast.foo.a, 7);

  const probe = require('./probe.yang').bind({
    'feature(echo)': { send: (address, count) => `${count} from ${address}` },
    '/ping': (ctx, { count }) => ({ reply: ctx.use('echo').send(ctx.get('/target/address'), count) }),
  });
  const model = probe({ 'probe:target': { address: '192.0.2.1' } });
  assert.throws(() => (model.get('/target').address = '192.0.2.256'), Yang.YangError);
  assert.equal((await model.do('/ping', { count: 3 })).reply, '3 from 192.0.2.1');

  const { default: imported, ...named } = await import('yang-ts');
  assert.equal(imported, Yang);
  assert.deepEqual(named, { ...Yang });
  assert.equal(imported.import('probe'), probe);
  console.log('done');
}

main();
