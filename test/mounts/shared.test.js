const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');

const PORTS = `identity medium; identity fibre { base medium; }
  container ports { list port { key name; leaf name { type string; } leaf zone { type string; }
    leaf speed { type uint16; } leaf medium { type identityref { base medium; } } } }
  leaf secret { type string; }`;
const BOX = `${IMPORT_MOUNT} list zone { key name; leaf name { type string; }
  container root { mnt:mount-point root; leaf note { type string; } } }`;
const ROUTES = `import ports { prefix p; } container routes { leaf limit { type uint8; default 2; }
  leaf best { type leafref { path "/routes/route/id"; } }
  leaf at { type instance-identifier; }
  list route { key id; must "count(/routes/route) <= /routes/limit"; leaf id { type uint8; }
    leaf via { type leafref { path "/p:ports/p:port/p:name"; } }
    leaf laser { when "derived-from-or-self(/p:ports/p:port[p:name = current()/../via]/p:medium, 'p:fibre')"; type empty; } } }
  rpc flush { input { leaf id { type leafref { path "/routes/route/id"; } } } output { leaf left { type uint8; } } }`;
const OWN_PORTS = '/ports:ports/port[zone = current()/../name]';

function lab(options = { parentReference: OWN_PORTS }, body = ROUTES) {
  const box = mountingRegistryOf({ ports: PORTS, box: BOX });
  const routes = mountingRegistryOf({ routes: body }, { sources: { ports: moduleText('ports', PORTS) } });
  box.mount('box:root', routes, options);
  return { box, routes };
}

const documentWith = (red, blue = {}) => ({
  'ports:ports': {
    port: [
      { name: 'r1', zone: 'red', medium: 'ports:fibre' },
      { name: 'r2', zone: 'red' },
      { name: 'b1', zone: 'blue' },
    ],
  },
  'box:zone': [
    { name: 'red', root: { 'routes:routes': red } },
    { name: 'blue', root: { 'routes:routes': { route: [{ id: 9, via: 'b1' }], ...blue } } },
  ],
});
const RED = "/box:zone[name='red']/root/routes:routes";
const codesOf = (registry, data, options) => registry.check(data, options).map(({ code }) => code);

// The second is no plain path, and so is evaluated whole.
for (const parentReference of [OWN_PORTS, '../../ports:ports/port[zone = current()/../name]']) {
  for (const [behaviour, red, codes] of [
    ['takes a reference to a port of its zone', { route: [{ id: 1, via: 'r2' }] }, []],
    ['refuses a reference to a port of another zone', { route: [{ id: 1, via: 'b1' }] }, ['instance-required']],
    ['finds an absolute path in its own instance', { best: 1, route: [{ id: 1 }] }, []],
    ['does not find one in another instance', { best: 9, route: [{ id: 1 }] }, ['instance-required']],
    ['counts only its own entries', { route: [{ id: 1 }, { id: 2 }] }, []],
    ['judges a must by its own data', { limit: 0, route: [{ id: 1 }] }, ['must']],
    ['sees an identity of a borrowed entry', { route: [{ id: 1, via: 'r1', laser: [null] }] }, []],
    ['sees that a borrowed entry lacks it', { route: [{ id: 1, via: 'r2', laser: [null] }] }, ['when']],
    ['reads an identifier from its own root', { at: "/routes:routes/route[id='1']", route: [{ id: 1 }] }, []],
    ['refuses an identifier of another instance', { at: "/routes:routes/route[id='9']" }, ['instance-required']],
    ['follows an identifier to a borrowed node', { at: "/ports:ports/port[name='r1']/medium" }, []],
    ['refuses one to a node that is not borrowed', { at: "/ports:ports/port[name='b1']/name" }, ['instance-required']],
  ]) {
    test(`with the parent reference ${parentReference}, mounted data ${behaviour}`, () => {
      assert.deepEqual(codesOf(lab({ parentReference }).box, documentWith(red)), codes);
    });
  }

  test(`with the parent reference ${parentReference}, a commit rechecks what refers to the parent`, async () => {
    const store = lab({ parentReference }).box.decode(JSON.stringify(documentWith({ route: [{ id: 1, via: 'r2' }] })));
    const before = store.encode();
    const dangling = { code: 'instance-required', path: `${RED}/route[id='1']/via` };
    for (const edit of [
      () => store.in("/ports:ports/port[name='r2']").delete(),
      () => store.in("/ports:ports/port[name='r2']/zone").set('blue'),
      () => store.in('/ports:ports').set({ port: [{ name: 'b1', zone: 'blue' }] }),
    ]) {
      edit();
      await assert.rejects(store.commit(), dangling);
      assert.equal(store.encode(), before);
    }
    await assert.rejects(
      store.transaction(() => store.in("/box:zone[name='red']/name").set('green')),
      { code: 'instance-required' },
    );
    store.in("/ports:ports/port[name='r1']").delete();
    await store.commit();
  });
}

test('an entry that is selected by its position stays borrowed when its key changes', () => {
  const { box } = lab({ parentReference: '/ports:ports/port[position() > 1]' });
  const store = box.decode(JSON.stringify(documentWith({ route: [{ id: 1 }] })));
  store.in("/ports:ports/port[name='r2']/name").set('r3');
  assert.equal(store.in(`${RED}/route[id='1']/via`).set('r3').data, 'r3');
});

test('without a parent reference, the parent is out of sight, and the hint says so', () => {
  const [fault] = lab({}).box.check(documentWith({}));
  assert.equal(fault.code, 'instance-required');
  assert.match(fault.hint, /no parent reference selects it/);
});

for (const [parentReference, must] of [
  [[], 'not(/*[local-name() = "zone" or local-name() = "note" or local-name() = "secret"]) and not(../../*)'],
  [[], 'count(ancestor::node()) = 1 and count(//*[. = "r1"]) = 0'],
  ['/ports:secret', '/p:secret = "s" and ../p:secret and not(/p:ports/p:port) and count(/p:secret/.. | /) = 1'],
  [
    "/ports:ports/port[name='r1']/zone",
    'count(/p:ports/p:port) = 1 and /p:ports/p:port/p:name = "r1" and not(//p:medium)',
  ],
  ['/box:zone', 'count(//*[local-name() = "root"]) = 1 and count(//x) = 1'],
]) {
  test(`with the parent reference "${parentReference}", it holds that ${must}`, () => {
    const data = {
      ...documentWith({}),
      'ports:secret': 's',
      'box:zone': [{ name: 'red', root: { note: 'n', 'routes:x': 1 } }],
    };
    const verdict = (expression) =>
      codesOf(
        lab({ parentReference }, `import ports { prefix p; } leaf x { type int8; must '${expression}'; }`).box,
        data,
      );
    assert.deepEqual([verdict(must), verdict(`not(${must})`)], [[], ['must']]);
  });
}

test("the parent's expressions do not see mounted nodes, and queries do", () => {
  const box = mountingRegistryOf({ box: `${IMPORT_MOUNT} container root { mnt:mount-point m; must "not(*)"; }` });
  box.mount('box:m', mountingRegistryOf({ inner: 'leaf x { type int8; }' }));
  const store = box.eval({ 'box:root': { 'inner:x': 1 } });
  assert.deepEqual(
    store.find('//inner:x').map(({ identifier }) => identifier),
    ['/box:root/inner:x'],
  );
});

test('both encodings carry mounted data, with its identifiers', () => {
  const { box } = lab();
  const text = JSON.stringify(documentWith({ at: "/ports:ports/port[name='r1']", route: [{ id: 1, via: 'r1' }] }));
  const xml = box.decode(text).encode({ format: 'xml' });
  assert.match(xml, /<root><routes xmlns="urn:routes"><at xmlns:portsp="urn:ports">/);
  assert.deepEqual(JSON.parse(box.decode(xml).encode()), JSON.parse(text));
});

test('live objects show mounted defaults, and a path from a mounted node starts at its mount point', () => {
  const store = lab().box.eval(documentWith({ route: [{ id: 1 }] }));
  const route = store.in(`${RED}/route[id='1']`);
  assert.equal(store.get(RED).limit, 2);
  store.get(RED).limit = 5;
  assert.equal(route.get('/routes:routes/limit'), 5);
  assert.equal(route.find('/routes:routes/route[id > 0]').length, 1);
  assert.equal(route.in(route.identifier), route);
  assert.throws(() => store.get(RED).route.push({ id: 2, via: 'b1' }), { code: 'instance-required' });
});

test('a mounted rpc is called at its mount point, with the binding of its own registry', async () => {
  const { box, routes } = lab();
  const store = box.eval(documentWith({ route: [{ id: 1 }, { id: 2 }] }));
  routes.import('routes').bind({ flush: (ctx) => ({ left: ctx.get('/routes:routes/route').length - 1 }) });
  const flush = store.in("/box:zone[name='red']/root/routes:flush");
  assert.deepEqual({ ...(await flush.do({ id: 2 })) }, { left: 1 });
  await assert.rejects(flush.do({ id: 9 }), { code: 'instance-required' });
});

test('a mandatory top node is needed in each instance', () => {
  const { box } = lab({}, 'leaf x { type int8; mandatory true; }');
  const faults = box.check({ 'box:zone': [{ name: 'a', root: { 'routes:x': 1 } }, { name: 'b' }] });
  assert.deepEqual(
    faults.map(({ path }) => path),
    ["/box:zone[name='b']/root/routes:x"],
  );
});

test('config false holds for all below a mount, nested mounts too', () => {
  const inner = mountingRegistryOf({ inner: 'leaf x { config true; type int8; }' });
  const middle = mountingRegistryOf({ middle: `${IMPORT_MOUNT} container c { mnt:mount-point m; }` });
  middle.mount('middle:m', inner);
  const data = { 'box:zone': [{ name: 'a', root: { 'middle:c': { 'inner:x': 1 } } }] };
  const box = mountingRegistryOf({ box: BOX });
  box.mount('box:root', middle);
  assert.deepEqual(codesOf(box, data), []);
  box.mount('box:root', middle, { config: false });
  assert.deepEqual([codesOf(box, data), codesOf(box, data, { content: 'all' })], [['read-only'], []]);
  const store = box.eval(data, { content: 'all' });
  assert.deepEqual(JSON.parse(store.encode({ content: 'config' })), { 'box:zone': [{ name: 'a' }] });
  assert.deepEqual(codesOf(middle, { 'middle:c': { 'inner:x': 1 } }), []);
});

test('a nested mount can borrow what the mount around it has borrowed, and no more', async () => {
  const sources = { ports: moduleText('ports', PORTS) };
  const middle = mountingRegistryOf(
    { middle: `import ports { prefix p; } ${IMPORT_MOUNT} container c { mnt:mount-point m; }` },
    { sources },
  );
  middle.mount('middle:m', lab().routes, { parentReference: '/ports:ports/port[speed > 9]' });
  const box = mountingRegistryOf({ ports: PORTS, box: BOX });
  box.mount('box:root', middle, { parentReference: OWN_PORTS });
  const port = [
    { name: 'ok', zone: 'red', speed: 10 },
    { name: 'slow', zone: 'red', speed: 1 },
    { name: 'far', zone: 'blue', speed: 10 },
  ];
  const via = (name) => ({
    'ports:ports': { port },
    'box:zone': [{ name: 'red', root: { 'middle:c': { 'routes:routes': { route: [{ id: 1, via: name }] } } } }],
  });
  assert.deepEqual(
    port.map(({ name }) => box.check(via(name)).length),
    [0, 1, 1],
  );
  const store = box.decode(JSON.stringify(via('ok')));
  for (const [leaf, value] of [
    ['speed', 1],
    ['zone', 'blue'],
  ]) {
    store.get("/ports:ports/port[name='ok']")[leaf] = value;
    await assert.rejects(store.commit(), { code: 'instance-required' });
  }
});

test('data below a mount point with no schema is refused, with the way to give one', () => {
  const box = mountingRegistryOf({ box: BOX });
  for (const text of [
    '{"box:zone":[{"name":"a","root":{"routes:routes":{}}}]}',
    '<zone xmlns="urn:box"><name>a</name><root><routes xmlns="urn:routes"/></root></zone>',
  ])
    assert.throws(() => box.decode(text), /No schema is mounted at "box:root".*registry\.mount\('box:root'\)/s);
});

test('live data follows a mount that is made, changed or taken away later', () => {
  const box = mountingRegistryOf({ box: BOX }, { strict: false });
  const store = box.eval({ 'box:zone': [{ name: 'a', root: { 'inner:x': '1' } }] });
  const { root } = store.get("/box:zone[name='a']");
  const inner = mountingRegistryOf({ inner: 'leaf x { type int8; }' });
  box.mount('box:root', inner);
  assert.equal(root['inner:x'], 1);
  inner.parse(moduleText('later', 'leaf y { type int8; default 7; }'));
  assert.equal(root['later:y'], 7);
  box.unmount('box:root');
  assert.deepEqual([root['inner:x'], root['later:y']], [1, undefined]);
});
