const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { startDepot, modules, DEPOT } = require('../server/restconf-depot');
const { makeFolder, moduleText, registryOf, removeFolder } = require('../server/support');

const ietf = path.join(__dirname, '../../../shared/corpus/ietf');
const published = (id) => path.join(ietf, `${id}.yang`);

for (const format of ['json', 'xml']) {
  test(`RESTCONF replies in ${format} obey their modules`, async (t) => {
    const folder = makeFolder();
    t.after(() => removeFolder(folder));
    const depot = path.join(folder, 'depot.yang');
    fs.writeFileSync(depot, moduleText('depot', modules.depot));
    const yanglint = (type, text, ...files) => {
      const file = path.join(folder, `reply.${format}`);
      fs.writeFileSync(file, text);
      const { status, stderr } = spawnSync('yanglint', ['-Q', '-p', ietf, '-t', type, ...files, file]);
      assert.equal(status, 0, `${stderr}\n${text}`);
    };
    const client = async (options) => {
      const { send } = await startDepot(t, options);
      return async (method, target, body, headers) =>
        (await send(method, target, body, { accept: `application/yang-data+${format}`, ...headers })).text;
    };
    const ask = await client();

    await t.test('yanglint accepts data', async () => {
      yanglint('config', await ask('GET', `${DEPOT}?content=config`), depot);
      for (const query of ['', '?with-defaults=report-all', '?depth=3', '?content=nonconfig'])
        yanglint('get', await ask('GET', DEPOT + query), depot);
    });

    await t.test('yanglint accepts the output of an rpc', async () => {
      const text = await ask('POST', '/restconf/operations/depot:weigh', { 'depot:input': { what: 'depot:grain' } });
      yanglint('reply', text.replaceAll('output', 'weigh'), depot);
    });

    await t.test('yanglint accepts the monitoring data', async () => {
      const text = await ask('GET', '/restconf/data/ietf-restconf-monitoring:restconf-state');
      yanglint('get', text, published('ietf-restconf-monitoring@2017-01-26'));
    });

    await t.test('the 2016 library is valid', async () => {
      const registry = new Registry({ search: ietf, strict: true });
      registry.import('ietf-yang-library@2016-06-21');
      const text = await ask('GET', '/restconf/data/ietf-yang-library:modules-state');
      assert.ok(registry.decode(text, { format, content: 'all' }).find('//module[name="depot"]/schema').length > 0);
    });

    await t.test('yanglint accepts the 2019 library, where the user loads it', async () => {
      const registry = registryOf({ modules, search: ietf });
      for (const name of ['ietf-yang-library@2019-01-04', 'ietf-datastores', 'ietf-restconf-monitoring'])
        registry.import(name);
      const askNewer = await client({ registry });
      assert.match(await askNewer('GET', '/restconf/yang-library-version'), /2019-01-04/);
      const text = await askNewer('GET', '/restconf/data/ietf-yang-library:yang-library');
      assert.match(text, /modules\/ietf-restconf-monitoring@2017-01-26\.yang/);
      yanglint('get', text, '-y');
    });

    await t.test('errors and patch reports are valid', async () => {
      const registry = registryOf({ modules, search: ietf });
      for (const name of ['ietf-restconf', 'ietf-yang-patch']) registry.import(name);
      const patch = (operation, target) => {
        const body = {
          'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit: [{ 'edit-id': '1', operation, target }] },
        };
        return ask('PATCH', DEPOT, body, { 'content-type': 'application/yang-patch+json' });
      };
      const [errors, report] = ['ietf-restconf:yang-errors', 'ietf-yang-patch:yang-patch-status'];
      for (const [structure, text] of [
        ['ietf-restconf:yang-api', await ask('GET', '/restconf')],
        [errors, await ask('GET', `${DEPOT}/%00%3C`)],
        [errors, await ask('PUT', `${DEPOT}/gates`, { 'depot:gates': 0 })],
        [errors, await ask('PUT', `${DEPOT}/yard/shed=north/bay=a,1/tons`, { 'depot:tons': '<' })],
        [errors, await ask('PATCH', DEPOT, { 'depot:depot': { unknown: 1 } })],
        [report, await patch('remove', '/yard/shed=north')],
        [report, await patch('delete', '/stop=1/id')],
        [report, await patch('remove', '/motto')],
      ])
        assert.doesNotThrow(() => registry.decode(text, { format, structure }), text);
    });
  });
}
