const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const SwaggerParser = require('@apidevtools/swagger-parser');
const { Registry } = require('yang-ts');
const { openApi, swagger } = require('yang-ts/generate');
const { connect, startNet, terms } = require('../server/live-support');

function published(...names) {
  const registry = new Registry({ search: [path.join(__dirname, '../../../shared/corpus/ietf')], strict: true });
  for (const name of names) registry.import(name);
  return registry;
}

test('requests, replies and updates obey the published ietf-yang-push', async (t) => {
  const registry = published('ietf-datastores', 'ietf-subscribed-notifications', 'ietf-yang-push');
  const assertValid = (data, content) => assert.deepEqual(registry.check(data, { content }), []);
  const net = await startNet(t);
  const client = await connect(t, net);
  const rpc = 'ietf-subscribed-notifications:establish-subscription';
  const establish = async (members) => {
    assertValid({ [rpc]: terms(members) }, 'rpc');
    assertValid({ [rpc]: (await client.call(rpc, terms(members))).output }, 'reply');
    assertValid(await client.update(), 'notification');
  };
  await establish({ periodic: { period: 360_000 } });
  await establish({ 'on-change': { 'dampening-period': 0, 'sync-on-start': true, 'excluded-change': ['move'] } });
  for (const [method, target, body] of [
    ['POST', '/net:host', { name: 'c' }],
    ['PUT', '/net:host/a', { load: 9 }],
    ['DELETE', '/net:host/b'],
  ]) {
    await net.request(method, target, { body });
    const update = await client.update();
    assert.deepEqual(Object.keys(update), ['ietf-yang-push:push-change-update']);
    assertValid(update, 'notification');
  }
});

for (const names of [
  ['ietf-interfaces', 'ietf-ip'],
  ['ietf-system'],
  ['ietf-netconf-acm', 'ietf-hardware'],
  ['ietf-routing'],
]) {
  test(`public validators accept the descriptions of ${names.join(' and ')}`, async () => {
    const registry = published(...names);
    const { Validator } = await import('@seriousme/openapi-schema-validator');
    assert.deepEqual(await new Validator().validate(openApi(registry)), { valid: true });
    assert.equal((await SwaggerParser.validate(swagger(registry), { resolve: { external: false } })).swagger, '2.0');
  });
}
