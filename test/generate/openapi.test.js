const assert = require('node:assert/strict');
const { test } = require('node:test');
const SwaggerParser = require('@apidevtools/swagger-parser');
const Ajv = require('ajv/dist/2020');
const { Registry, YangError } = require('yang-ts');
const { openApi, swagger } = require('yang-ts/generate');

const registry = new Registry({ strict: true });
registry.parse(`module shop { yang-version 1.1; namespace urn:shop; prefix s; revision 2024-01-02;
  identity kind; identity tool { base kind; }
  list item { key id;
    leaf id { type uint32; }
    leaf name { type string { length "1..3|9"; pattern "[a-z]+"; pattern "x" { modifier invert-match; } } mandatory true; }
    leaf kind { type identityref { base kind; } default tool; }
    leaf sold { config false; type uint64; }
    leaf-list tag { type union { type int8; type string; } }
    choice price { leaf free { type empty; } leaf cost { type decimal64 { fraction-digits 2; } } }
    list part { key "id lot"; leaf id { type string; } leaf lot { type binary; } anydata notes; }
    action sell { input { leaf count { type uint8; mandatory true; } } output { leaf left { type uint8; } } }
    notification gone;
  }
  container stats { config false; list sample { leaf at { type uint8; } } }
  rpc reset; }`);

test('a public validator accepts the OpenAPI description', async () => {
  const { Validator } = await import('@seriousme/openapi-schema-validator');
  const validator = new Validator();
  assert.deepEqual(await validator.validate(openApi(registry)), { valid: true });
  assert.equal(validator.version, '3.1');
});

test('a public validator accepts the Swagger description', async () => {
  const checked = await SwaggerParser.validate(swagger(registry), { resolve: { external: false } });
  assert.deepEqual([checked.swagger, checked.info], ['2.0', { title: 'shop', version: '2024-01-02' }]);
});

for (const [path, methods] of [
  ['/shop:item', 'get options post'],
  ['/shop:item/{id}', 'delete get options put'],
  ['/shop:item/{id}/cost', 'delete get options put'],
  ['/shop:item/{id}/sold', 'get options'],
  ['/shop:item/{id}/part/{part-id},{lot}', 'delete get options put'],
  ['/shop:item/{id}/sell', 'options post'],
  ['/shop:item/{id}/gone', ''],
  ['/shop:stats/sample', 'get options'],
  ['/shop:reset', 'options post'],
]) {
  test(`${path} has the methods "${methods}"`, () => {
    for (const { paths } of [openApi(registry), swagger(registry)]) {
      const { parameters: _, ...operations } = paths[path] ?? {};
      assert.equal(Object.keys(operations).sort().join(' '), methods);
    }
  });
}

const description = openApi(registry);
for (const [method, path, body, isValid] of [
  ['post', '/shop:item', { id: 1, name: 'ab' }, true],
  ['post', '/shop:item', [{ id: 1, name: 'ab' }], true],
  ['post', '/shop:item', { id: 1 }, false],
  ['put', '/shop:item/{id}', { cost: '1.5' }, true],
  ['put', '/shop:item/{id}', { name: 'A' }, false],
  ['put', '/shop:item/{id}', { sold: '1' }, false],
  ['post', '/shop:item/{id}/sell', {}, false],
]) {
  test(`${method} ${path} ${isValid ? 'takes' : 'refuses'} ${JSON.stringify(body)}`, () => {
    const { schema } = description.paths[path][method].requestBody.content['application/json'];
    const ajv = new Ajv({ strict: false });
    assert.equal(ajv.validate({ ...schema, components: description.components }, body), isValid);
  });
}

test('the base is where the paths start', () => {
  assert.deepEqual(openApi(registry, { base: '/api/' }).servers, [{ url: '/api' }]);
  assert.equal(swagger(registry, { base: '/api' }).basePath, '/api');
  assert.equal(swagger(registry, { base: '' }).basePath, '/');
  assert.throws(() => openApi(registry, { base: 'api' }), YangError);
  assert.throws(() => swagger({}), YangError);
});
