const assert = require('node:assert/strict');
const { test } = require('node:test');
const Ajv = require('ajv/dist/2020');
const { start } = require('./support');

const shop = `list item { key "id lot"; leaf id { type uint64; } leaf lot { type string; }
    leaf price { type decimal64 { fraction-digits 2; } default 1; } leaf-list tag { type string; }
    container box { leaf size { type uint8; } }
    action count { output { leaf left { type uint64; } leaf worth { type decimal64 { fraction-digits 2; } } } } }`;

test('the replies of the server fit its OpenAPI description', async (t) => {
  const { request } = await start(t, {
    modules: { shop },
    bind: { '/item/count': () => ({ left: '4', worth: '2.5' }) },
  });
  const { paths, components } = (await request('GET', '/openapi.json')).json;
  for (const [method, template, status, body] of [
    ['post', '/shop:item', 201, { id: '1', lot: 'a' }],
    ['post', '/shop:item', 409, { id: '1', lot: 'a' }],
    ['get', '/shop:item', 200],
    ['options', '/shop:item', 200],
    ['put', '/shop:item/{id},{lot}', 200, { price: '2.5' }],
    ['put', '/shop:item/{id},{lot}/tag', 200, ['new']],
    ['put', '/shop:item/{id},{lot}/box/size', 400, 300],
    ['get', '/shop:item/{id},{lot}/box', 200],
    ['get', '/shop:item/{id},{lot}/price', 200],
    ['post', '/shop:item/{id},{lot}/count', 200],
    ['delete', '/shop:item/{id},{lot}', 204],
    ['get', '/shop:item/{id},{lot}', 404],
  ]) {
    const reply = await request(method.toUpperCase(), template.replace('{id},{lot}', '1,a'), { body });
    const label = `${method} ${template}: ${reply.text}`;
    assert.equal(reply.status, status, label);
    const { $ref, ...own } = paths[template][method].responses[status];
    const schema = ($ref ? components.responses[$ref.split('/').at(-1)] : own).content?.['application/json'].schema;
    assert.ok(schema ? new Ajv({ strict: false }).validate({ ...schema, components }, reply.json) : !reply.text, label);
  }
});
