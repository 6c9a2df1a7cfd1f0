// Counts the work that mounts cause. The counters are inside the engine, so this loads the source.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT, SCHEMA_MOUNT } = require('../support/mounts');
const source = require('../support/source');

const { Registry } = source('index');
const { ShapeSet } = source('tree/shape/shape-set');
const { pathOf } = source('tree/storage/branch-path');
const { Validator } = source('tree/validate/validator');
const { AccessibleTree } = source('tree/xpath/accessible-tree');

const BODIES = {
  ports: `leaf motd { type string; } container ports { list port { key name; leaf name { type string; }
    leaf vrf { type uint16; } leaf mtu { type uint16; default 1500; } leaf note { type string; } } }`,
  router: `${IMPORT_MOUNT} list vrf { key id; leaf id { type uint16; } leaf note { type string; }
    container root { mnt:mount-point vrf; } }`,
  routes: `import ports { prefix p; } container routes { leaf limit { type uint8; default 9; }
    list route { key id; must "id <= /routes/limit"; leaf id { type uint8; }
      leaf via { type leafref { path "/p:ports/p:port/p:name"; } }
      leaf size { type uint16; must ". <= /p:ports/p:port[p:name = current()/../via]/p:mtu"; }
      leaf jumbo { when "/p:ports/p:port[p:name = current()/../via]/p:mtu > 1000"; type empty; }
      leaf at { type instance-identifier; } } }`,
};
const sources = Object.fromEntries(Object.entries(BODIES).map(([name, body]) => [name, moduleText(name, body)]));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const port = (name) => `/ports:ports/port[name='${name}']`;
const routes = (id) => `/router:vrf[id='${id}']/root/routes:routes`;

function registryOf(...names) {
  const registry = new Registry({ strict: true, sources: { ...sources, 'ietf-yang-schema-mount': SCHEMA_MOUNT } });
  registry.import(names);
  return registry;
}

/** Each VRF has three ports, and routes by two of them. */
function router(count) {
  const [outer, inner] = [registryOf('ports', 'router'), registryOf('routes')];
  outer.mount('router:vrf', inner, { parentReference: '/ports:ports/port[vrf = current()/../id]' });
  const route = (vrf, id) => ({ id, via: `${vrf}.${id}`, size: 9, jumbo: [null], at: port(`${vrf}.${id}`) });
  return outer.decode(
    JSON.stringify({
      'ports:ports': { port: times(count, (vrf) => times(3, (id) => ({ name: `${vrf}.${id}`, vrf }))).flat() },
      'router:vrf': times(count, (id) => ({ id, root: { 'routes:routes': { route: times(2, (n) => route(id, n)) } } })),
    }),
  );
}

/** The VRFs in which an edit had something checked, and how many slots its expressions looked into. */
async function workOf(t, count, edit) {
  const store = router(count);
  const spies = [t.mock.method(Validator.prototype, 'child'), t.mock.method(AccessibleTree.prototype, 'holds')];
  const looks = t.mock.method(AccessibleTree.prototype, 'visible');
  const code = await store
    .transaction(() => edit(store))
    .then(
      () => undefined,
      (error) => error.code ?? assert.ifError(error),
    );
  const branches = [
    ...spies[0].mock.calls.map((call) => call.arguments[0]),
    ...spies[1].mock.calls.map((call) => call.arguments[3]),
  ];
  const vrfs = branches.flatMap((branch) => (branch ? pathOf(branch) : [])).filter(({ shape }) => shape.name === 'vrf');
  const work = { code, vrfs: [...new Set(vrfs.map(({ values }) => values[0]))], looks: looks.mock.callCount() };
  t.mock.reset();
  return work;
}

for (const [what, edit, vrfs, code] of [
  ['an unrelated leaf', (store) => store.in('/ports:motd').set('x'), []],
  ['an unrelated leaf of a port in use', (store) => store.in(`${port('3.0')}/note`).set('x'), []],
  ['an unrelated leaf of a VRF', (store) => store.in("/router:vrf[id='3']/note").set('x'), []],
  ['an added port', (store) => store.in('/ports:ports/port').create({ name: 'new', vrf: 3 }), []],
  ['the removal of an unused port', (store) => store.in(port('3.2')).delete(), []],
  ['the rebinding of an unused port', (store) => store.in(`${port('3.2')}/vrf`).set(4), []],
  ['a leaf that conditions read', (store) => store.in(`${port('3.0')}/mtu`).set(2000), [3]],
  ['the removal of a port in use', (store) => store.in(port('3.0')).delete(), [3], 'instance-required'],
  ['the rebinding of a port in use', (store) => store.in(`${port('3.0')}/vrf`).set(4), [3], 'instance-required'],
  ['an edit in one instance', (store) => store.in(`${routes(3)}/limit`).set(5), [3]],
  ['an added route', (store) => store.in(`${routes(3)}/route`).create({ id: 2, via: '3.2' }), [3]],
  ['the removal of a route', (store) => store.in(`${routes(3)}/route[id='1']`).delete(), []],
  ['the removal of a VRF', (store) => store.in("/router:vrf[id='3']").delete(), []],
  [
    'an added VRF',
    (store) => store.in('/router:vrf').create({ id: 999, root: { 'routes:routes': { limit: 1 } } }),
    [999],
  ],
]) {
  test(`${what} rechecks ${vrfs.length > 0 ? 'one VRF' : 'no VRF'}${code ? '' : ', with the same work among few and many'}`, async (t) => {
    const [few, many] = [await workOf(t, 15, edit), await workOf(t, 40, edit)];
    // The hint of a refusal lists the ports that would do, which takes one search of them all.
    assert.deepEqual(many, { code, vrfs, looks: code ? many.looks : few.looks });
  });
}

test('a controller that mounts and fills one device after another lays out each schema only so often', async (t) => {
  const layOut = t.mock.method(ShapeSet.prototype, 'layOut').mock;
  const controller = registryOf('router');
  const kinds = times(3, () => registryOf('routes'));
  const store = controller.decode('{}');
  const add = async (id) => {
    controller.mount('router:vrf', kinds[id % 3], { instance: `/router:vrf[id='${id}']/root` });
    await store.merge({ 'router:vrf': [{ id, root: { 'routes:routes': { limit: 1 } } }] }).commit();
  };
  for (let id = 0; id < 3; id++) await add(id);
  layOut.resetCalls();
  for (let id = 3; id < 100; id++) await add(id);
  assert.deepEqual([layOut.callCount(), store.find('//routes:limit[. = 1]').length], [0, 100]);
});

test('a thousand instances of a shared schema have one set of shapes, and lay out no more than two do', (t) => {
  const [mounted, layOut] = ['mounted', 'layOut'].map((name) => t.mock.method(ShapeSet.prototype, name).mock);
  router(2);
  const forTwo = layOut.callCount();
  assert.equal(mounted.callCount(), 1);
  router(1000);
  assert.deepEqual([mounted.callCount(), layOut.callCount()], [2, 2 * forTwo]);
});
