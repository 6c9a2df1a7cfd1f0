const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { rackData, rackRegistry, startRack } = require('./served');

const MOUNTS = 'ietf-yang-schema-mount:schema-mounts';
const LIBRARY = 'ietf-yang-library:modules-state';

test('schema-mounts tells the mounts, and each instance has a library of its own', async (t) => {
  const { send } = await startRack(t, { registry: rackRegistry({ describes: true }).registry });
  const data = (await send('GET', '')).json['ietf-restconf:data'];
  const references = ['/ports:port[ports:vrf = current()/../rack:name]'];
  assert.deepEqual(data[MOUNTS]['mount-point'], [
    { module: 'rack', label: 'vrf', config: true, 'shared-schema': { 'parent-reference': references } },
    { module: 'rack', label: 'device', config: true, inline: {} },
  ]);
  assert.deepEqual(data[MOUNTS].namespace.slice(0, 2), [
    { prefix: 'ports', uri: 'urn:ports' },
    { prefix: 'rack', uri: 'urn:rack' },
  ]);
  const [one, two] = data['rack:device'].map(({ root }) => root);
  const own = (root) =>
    root[LIBRARY].module.filter(({ name }) => !name.startsWith('ietf-')).map(({ name, revision }) => name + revision);
  assert.deepEqual([data['rack:vrf'][1].root, one, two, two['os:guest'][0]].map(own), [
    ['ports', 'routes'],
    ['os2020-01-01'],
    ['os2024-01-01'],
    ['app'],
  ]);
  assert.equal(one[MOUNTS], undefined);
  assert.deepEqual(two[MOUNTS], {
    'mount-point': [{ module: 'os', label: 'guest', config: true, 'shared-schema': {} }],
  });
});

test('what a server gives out makes the same mounts again, in either encoding', async (t) => {
  const { send } = await startRack(t, { registry: rackRegistry({ describes: true }).registry });
  for (const format of ['json', 'xml']) {
    const { registry, vrf, old, young, app } = rackRegistry({ describes: true, mounts: false });
    const texts = [vrf.import('routes'), old.import('os'), young.import('os'), app.import('app')];
    const names = ['routes', 'os@2020-01-01', 'os@2024-01-01', 'app'];
    const sources = Object.fromEntries(registry.held.map((text) => [text.tag, text.toString()]));
    for (const [index, name] of names.entries()) sources[`${name}.yang`] = texts[index].toString();
    const copy = new Registry({ strict: true, sources });
    copy.import(['ports', 'rack']);
    copy.mountFrom((await send('GET', '', undefined, { accept: `application/yang-data+${format}` })).text);
    const data = rackData();
    assert.deepEqual(copy.check(data), []);
    data['ports:port'][0].vrf = 'blue';
    assert.deepEqual(
      copy.check(data).map(({ code }) => code),
      ['instance-required'],
    );
  }
});

for (const [given, written = given] of [
  [
    '/p:port[vrf = "a" or (vrf = "b" or name) and 1 - (2 - 3)]',
    "/ports:port[ports:vrf = 'a' or (ports:vrf = 'b' or ports:name) and 1 - (2 - 3)]",
  ],
  ['../../port | (/port)[1]/name', '../../ports:port | ((/ports:port)[1])/ports:name'],
  ['/ports:*[not(self::ports:port)]'],
  ['/absent:x', '/*[false()]'],
]) {
  test(`the parent reference ${given} is given out with its modules`, () => {
    const { registry, vrf } = rackRegistry({ describes: true });
    const namespaces = { p: 'urn:ports', absent: 'urn:absent' };
    registry.mount('rack:vrf', vrf, { parentReference: given, namespaces, config: false });
    const [point] = JSON.parse(JSON.stringify(registry.eval({}).get(`/${MOUNTS}`)))['mount-point'];
    assert.deepEqual(point, {
      module: 'rack',
      label: 'vrf',
      config: false,
      'shared-schema': { 'parent-reference': [written] },
    });
  });
}
