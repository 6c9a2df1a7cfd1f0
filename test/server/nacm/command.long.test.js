const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { processes } = require('../../support/serve');

const YANG = path.join(__dirname, '../../../dist/bin/yang.js');
const BODY =
  'import ietf-netconf-acm { prefix n; } leaf a { type string; } leaf b { n:default-deny-write; type string; }';

test('only --nacm finds our ietf-netconf-acm, and a store with rules is not served without it', async (t) => {
  const { folder, serve } = processes(t, BODY);
  fs.writeFileSync(path.join(folder, 'data.json'), '{"ietf-netconf-acm:nacm": {"write-default": "permit"}}');
  const run = (line) =>
    spawnSync(process.execPath, [YANG, ...line.split(' '), '--store', 'site.db', 'm.yang'], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 10_000,
    });
  assert.match(run('serve --port 0').stderr, /ietf-netconf-acm/);

  const server = await serve('site.db', '--nacm', '--data', 'data.json');
  const put = async (name) => (await server.request('PUT', `/restconf/data/m:${name}`, { [`m:${name}`]: 'x' })).status;
  assert.deepEqual([await put('a'), await put('b')], [201, 403]);
  await server.kill();

  assert.match(run('store export --nacm -f xml').stdout, /<write-default>permit/);
  fs.writeFileSync(path.join(folder, 'm.yang'), 'module m { namespace "urn:m"; prefix m; leaf a { type string; } }');
  assert.match(run('serve --port 0').stderr, /does not fit the modules/);
});
