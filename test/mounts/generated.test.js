const assert = require('node:assert/strict');
const { test } = require('node:test');
const Ajv = require('ajv/dist/2020');
const { doc, jsonSchema, openApi, sample, search } = require('yang-ts/generate');
const { mountedRouter } = require('../support/mounted-router');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');
const source = require('../support/source');

const router = mountedRouter();
const validatorOf = (registry, content) =>
  new Ajv({ strict: true, strictRequired: false }).compile(jsonSchema(registry, { content }));
const validators = new Map();

const inVrf = (root, more) => ({ 'router:vrf': [{ name: 'a', root, ...more }] });
const routing = (members) => inVrf({ 'routes:routing': { id: 1, ...members } });
const ports = (medium) => ({ 'ports:ports': { port: [{ name: 'p', medium }] } });

for (const [valid, data, content = 'config'] of [
  [true, routing({ origin: 'static' })],
  [false, routing({ id: 256 })],
  [false, routing({ extra: 1 })],
  [false, inVrf({ 'routes:routing': { origin: 'static' } })],
  [true, inVrf({ 'routes:routing': {} })],
  [false, inVrf({ 'routes:routing': { id: 1 } }, { bridged: [null] })],
  [false, inVrf({ 'routes:routing': { id: 1 }, 'clock:hour': 1 })],
  [false, { 'routes:routing': { id: 1 } }],
  [true, ports('fibre')],
  [true, routing({ plugin: ports('copper') })],
  [false, routing({ plugin: ports('fibre') })],
  [false, { 'router:mirror': { 'clock:hour': 1 } }],
  [true, { 'router:mirror': { 'clock:hour': 1 } }, 'all'],
  [
    true,
    {
      'router:guest': [
        { name: 'a', 'os:disk': true },
        { name: 'b', 'os:disk': { size: 1 } },
      ],
    },
  ],
  [false, { 'router:guest': [{ name: 'a', stray: true }] }],
  [true, inVrf({ 'routes:flush': { to: 'x' } }), 'rpc'],
  [false, inVrf({ 'routes:flush': {} }), 'rpc'],
  [true, inVrf({ 'routes:flush': { gone: 1 } }), 'reply'],
  [true, inVrf({ 'routes:flapped': { count: 1 } }), 'notification'],
  [false, inVrf({ 'routes:flapped': { count: -1 } }), 'notification'],
]) {
  test(`JSON Schema and the library ${valid ? 'take' : 'refuse'} ${JSON.stringify(data)} as ${content}`, () => {
    if (!validators.has(content)) validators.set(content, validatorOf(router, content));
    assert.equal(validators.get(content)(data), valid);
    assert.equal(router.check(data, { content }).length === 0, valid);
  });
}

test('a mandatory mounted node makes the containers above it mandatory', () => {
  const host = mountingRegistryOf({ host: `${IMPORT_MOUNT} container c { mnt:mount-point m; }` });
  host.mount('host:m', mountingRegistryOf({ m: 'leaf x { type string; mandatory true; }' }));
  assert.deepEqual([validatorOf(host)({}), host.check({}).length], [false, 1]);
  assert.deepEqual(JSON.parse(sample(host, { mandatory: true })), { 'host:c': { 'm:x': 'x-1' } });
});

test('an inline mount point still checks what other modules add to it', () => {
  const host = mountingRegistryOf({
    host: `${IMPORT_MOUNT} container c { mnt:mount-point m; }`,
    more: 'import host { prefix h; } augment /h:c { leaf n { type uint8; } }',
  });
  host.mount('host:m', mountingRegistryOf({ m: 'leaf x { type string; }' }), { inline: true });
  const accepts = validatorOf(host);
  assert.deepEqual(
    [1, 'one'].map((n) => accepts({ 'host:c': { 'more:n': n, 'any:thing': [] } })),
    [true, false],
  );
});

test('OpenAPI has the routes of shared mounts', () => {
  const { paths } = openApi(router);
  const root = '/router:vrf/{name}/root';
  assert.ok(paths[`${root}/routes:flush`].post);
  assert.ok(paths[`${root}/routes:routing/plugin/ports:ports/port/{port-name}`].put);
  assert.deepEqual(Object.keys(paths['/router:mirror/clock:hour']), ['options', 'get']);
  assert.ok(!Object.keys(paths).some((path) => path.includes('os:disk')));
});

test('paths go through mounts, and take the name of a module that is only mounted', () => {
  assert.deepEqual(router.paths('clock'), [
    { path: '/router:mirror/clock:hour', kind: 'leaf', access: 'ro', type: 'uint8', mountedAt: '/router:mirror' },
  ]);
  assert.deepEqual(
    router.paths('os').map(({ kind }) => kind),
    ['leaf', 'container', 'leaf'],
  );
  const nested = router.paths().find(({ path }) => path.endsWith('/routes:routing/plugin/ports:ports'));
  assert.equal(nested.mountedAt, '/router:vrf/root');
});

test('search finds what is mounted in the modules that it is given', () => {
  const paths = search(router, 'medium', { modules: 'router' }).matches.map(({ path }) => path);
  assert.ok(paths.includes('/router:vrf[name=*]/root/routes:routing/plugin/ports:ports/port[name=*]/medium'));
  assert.ok(!paths.includes('/ports:ports/port[name=*]/medium'));
});

test('a page marks mount points, and has what is mounted', () => {
  const page = doc(router, { modules: 'router' });
  for (const text of ['"router:vrf"', '"shared by all instances"', '"Names the process."', 'current()/../name'])
    assert.ok(page.includes(text), text);
});

test('on a page, the absolute path of a mounted leafref starts at its mount point', () => {
  const { placeAt, targetAddress } = source('generate/catalog/places');
  const { unpack } = source('generate/catalog/packing');
  const catalog = unpack(JSON.parse(/id="catalog">(.*?)<\/script>/.exec(doc(router))[1]));
  const via = placeAt(catalog, '/router:vrf/root/routes:routing/route/via');
  assert.equal(targetAddress(via, via.node.targets[0]), '/router:vrf/root/ports:ports/port/name');
});

test('a mounted top node has its module even below a mount point of the same', () => {
  const body = `${IMPORT_MOUNT} container c { presence on; mnt:mount-point m; leaf own { type string; } } leaf x { type string; }`;
  const host = mountingRegistryOf({ host: body });
  host.mount('host:m', mountingRegistryOf({ host: body }));
  assert.deepEqual(
    search(host, 'x').matches.map(({ path }) => path),
    ['/host:x', '/host:c/host:x'],
  );
});

test('a sample fills mounts, and lends what their references need', () => {
  const data = JSON.parse(sample(router, { modules: 'router', onWarning: assert.fail }));
  const [{ name, root }] = data['router:vrf'];
  const { route, favourite } = root['routes:routing'];
  assert.deepEqual(Object.keys(root), ['routes:routing']);
  assert.deepEqual(data['ports:ports'].port, [{ name: route[0].via, vrf: name }]);
  assert.equal(favourite, '/routes:routing/id');
  assert.deepEqual(router.check(data), []);
});

test('the sample of an instance of an inline mount point has its schema', () => {
  const diskOf = (name) =>
    JSON.parse(sample(router, { path: `/guest[name=${name}]`, onWarning: assert.fail }))['router:guest'][0]['os:disk'];
  assert.deepEqual(['a', 'b', 'c'].map(diskOf), [true, { size: 1 }, undefined]);
});
