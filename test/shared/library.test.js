const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { lint, needsYanglint } = require('../registry/yanglint');
const { moduleText } = require('../support/modules');

const CORPUS = path.join(__dirname, '../../../shared/corpus');
const IETF = path.join(CORPUS, 'ietf');
const LIBYANG_MODULES = '/usr/share/yang/modules/libyang';
const STATE = 'ietf-yang-library:modules-state';
const LIBRARY = 'ietf-yang-library:yang-library';
const ALL = { content: 'all' };
const sources = {
  trim: moduleText(
    'trim',
    `import ietf-interfaces { prefix if; } import ietf-ip { prefix ip; }
    deviation /if:interfaces/if:interface/ip:ipv4/ip:mtu { deviate not-supported; }`,
  ),
};
const options = { strict: true, search: CORPUS, sources };

function registryOf(names, more) {
  const registry = new Registry({ ...options, ...more });
  for (const name of names) registry.import(name);
  return registry;
}

const device = registryOf(['ietf-ip', 'trim', 'ietf-snmp', 'ietf-datastores', 'iana-if-type@2014-05-08'], {
  features: { 'ietf-ip': [], 'ietf-interfaces': ['if-mib'] },
});

test('a deviation is listed under the module that defines its target', () => {
  const deviated = device.library()[STATE].module.filter(({ deviation }) => deviation);
  assert.deepEqual(
    deviated.map(({ name }) => name),
    ['ietf-ip'],
  );
});

for (const revision of ['2016-06-21', '2019-01-04']) {
  const data = device.library({ revision });
  const published = registryOf([`ietf-yang-library@${revision}`, 'ietf-datastores']);
  const xml = () => published.eval(data, ALL).encode({ format: 'xml' });

  test(`the ${revision} form is valid, and a store keeps it unchanged`, () => {
    assert.deepEqual(JSON.parse(published.decode(JSON.stringify(data), ALL).encode()), data);
  });

  test(`the ${revision} form is valid in yanglint`, needsYanglint, () => {
    const names = [`ietf-yang-library@${revision}`, 'ietf-datastores@2018-02-14'];
    const settings = { search: [IETF], modules: names.map((name) => path.join(IETF, `${name}.yang`)), ...ALL };
    assert.equal(lint(JSON.stringify(data), settings), '');
    assert.equal(lint(xml(), { ...settings, format: 'xml' }), '');
  });

  test(`the ${revision} form builds the same registry, from an object and from XML`, () => {
    for (const given of [data, xml()]) assert.deepEqual(Registry.fromLibrary(given, options).library(revision), data);
  });

  for (const strict of [true, false]) {
    test(`the published ${revision} module reports its ${strict ? 'strict' : 'default'} registry`, () => {
      const registry = registryOf([`ietf-yang-library@${revision}`, 'ietf-ip'], { strict });
      const own = registry.library();
      assert.deepEqual(own, registry.library(revision));
      assert.deepEqual(JSON.parse(registry.eval({}).encode(ALL)), own);
      assert.deepEqual(registry.check(own, ALL), []);
      assert.deepEqual(Registry.fromLibrary(own, options).library(), own);
    });
  }
}

test('data with one of the two trees does not gain the other, and must be complete', () => {
  const registry = registryOf(['ietf-yang-library@2019-01-04', 'ietf-datastores']);
  for (const [top, id] of [
    [LIBRARY, 'content-id'],
    [STATE, 'module-set-id'],
  ]) {
    const data = { [top]: device.library(2019)[top] };
    assert.deepEqual(JSON.parse(registry.decode(JSON.stringify(data), ALL).encode(ALL)), data);
    delete data[top][id];
    assert.throws(() => registry.eval(data, ALL), { path: `/${top}/${id}` });
  }
});

for (const format of ['json', 'xml']) {
  test(`the library that yanglint prints as ${format} builds its registry`, {
    skip: !existsSync(LIBYANG_MODULES) || needsYanglint.skip,
  }, () => {
    const args = ['-y', '-l', '-f', format, '-p', IETF, '-F', 'ietf-ip:', path.join(IETF, 'ietf-ip@2018-02-22.yang')];
    const { stdout } = spawnSync('yanglint', args, { encoding: 'utf8' });
    // libyang's own module "yang" has YANG 1.1 unions but does not declare that version, so strict refuses it.
    const search = [IETF, LIBYANG_MODULES];
    const modules = Registry.fromLibrary(stdout, { search }).library()[STATE].module;
    const ip = modules.find(({ name }) => name === 'ietf-ip');
    assert.deepEqual([ip.revision, ip.feature, ip['conformance-type']], ['2018-02-22', undefined, 'implement']);
  });
}
