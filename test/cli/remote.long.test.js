const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const https = require('node:https');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { createServer } = require('yang-ts/server');
const { runYang } = require('../client/mock-device');
const { CONFIG, MODULES } = require('../client/plant');
const { folderWith } = require('../support/files');
const { pulled } = require('./remote');

test('a pulled file keeps the changes of others, and refuses to overwrite them', async (t) => {
  const { mock, yang, edit } = await pulled(t);
  await mock.running.edit({ 'plant:system': { hostname: 'theirs' } });
  edit('1500', '1400');
  const first = await yang('push -y r/config.yaml');
  assert.match(first.stderr, /since the pull, and stay so: "\/plant:system\/hostname"/);
  edit('1400', '1300');
  assert.equal((await yang('push -y r/config.yaml')).status, 0);
  assert.match(mock.running.encode(), /1300.*theirs/);
  edit('r1', 'ours');
  for (const flags of ['-y', '-y --replace']) {
    const { status, stderr } = await yang(`push ${flags} r/config.yaml`);
    assert.equal(status, 1);
    assert.match(stderr, /has changed on the device.*--force.*as it was before the push/s);
  }
  await yang('push -y --force r/config.yaml');
  assert.equal(mock.running.get('/system/hostname'), 'ours');
});

test('a merge says what it has not deleted, and a replace deletes it', async (t) => {
  const { mock, yang, edit } = await pulled(t);
  edit(/.*eth1\n/, '');
  const merged = await yang('push -y r/config.yaml');
  assert.equal(merged.stdout, 'There is nothing to change.\n');
  assert.match(merged.stderr, /neither deletes nor reorders.*interface=eth1.*--replace/s);
  const dry = JSON.parse((await yang('push --dry-run --json --replace r/config.yaml')).stdout);
  assert.deepEqual([dry.sent, dry.changes.map(({ operation }) => operation)], [false, ['delete']]);
  assert.match(mock.running.encode(), /eth1/);
  await yang('push -y --replace r/config.yaml');
  assert.doesNotMatch(mock.running.encode(), /eth1/);
});

test('a dry run warns of what the push would leave, and not of its own changes', async (t) => {
  const { mock, yang, edit } = await pulled(t);
  edit('1500', '1400');
  assert.equal((await yang('push --dry-run r/config.yaml')).stderr, '');
  edit(/.*eth1\n/, '');
  await mock.running.edit({ 'plant:system': { hostname: 'theirs' } });
  const { stderr } = await yang('push --dry-run r/config.yaml');
  assert.match(stderr, /interface=eth1.*hostname/s);
  assert.equal(stderr, (await yang('push -y r/config.yaml')).stderr);
});

test('a faulty file, and a question without an answer, send nothing', async (t) => {
  const { mock, yang, edit } = await pulled(t);
  edit('1500', '15');
  assert.match((await yang('push -y r/config.yaml')).stderr, /^r\/config.yaml:4:\d+: .*68\.\.9000/);
  edit('15', '1400');
  assert.match((await yang('push r/config.yaml')).stderr, /not approved.*--yes/s);
  const { errors, deviceState } = JSON.parse((await yang('push --json r/config.yaml', { input: 'n\n' })).stdout);
  assert.deepEqual([errors[0].code, deviceState], ['not-approved', 'unchanged']);
  assert.equal(mock.log.includes('lock running'), false);
});

test('Ctrl-C during a push discards and unlocks', async (t) => {
  const { mock, yang, edit } = await pulled(t);
  edit('1500', '1400');
  const onStart = (child) => {
    mock.on.validate = async () => void (await Promise.all([once(child.stderr, 'data'), child.kill('SIGINT')]));
  };
  const { status, stderr } = await yang('push -y r/config.yaml', { onStart });
  assert.equal(status, 1);
  assert.match(stderr, /interrupted.*as it was before the push. The candidate was discarded. The locks were released/s);
  assert.deepEqual(mock.log.slice(-4), ['discard-changes', 'unlock candidate', 'unlock running', 'close-session']);
});

test('an unknown host is refused with the flags that trust it, and no password is printed', async (t) => {
  const { cwd, mock, yang } = await pulled(t);
  fs.rmSync(path.join(cwd, '.ssh/known_hosts'));
  assert.match((await yang('pull r')).stderr, /--fingerprint SHA256:.*--accept-new/);
  mock.authenticate = (context) => (context.password === 'hunter2' ? context.accept() : context.reject(['password']));
  assert.equal((await yang('pull --accept-new r', { env: { YANG_PASSWORD: 'hunter2' } })).status, 0);
  const refused = await yang('pull r', { env: { YANG_PASSWORD: 'hunter3' } });
  const inUrl = await runYang(cwd, ['pull', mock.url.replace('@', ':hunter2@')]);
  assert.deepEqual([refused.status, inUrl.status], [1, 2]);
  assert.doesNotMatch(JSON.stringify([refused, inUrl]), /hunter/);
});

test('both commands take a RESTCONF URL, and verify its certificate', async (t) => {
  const cwd = folderWith(t, { 'site.json': { 'plant:system': { location: 'lab' } } });
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out ca.pem -subj /CN=r1';
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { cwd, stdio: 'ignore' });
  const read = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
  const registry = new Registry({ sources: MODULES, strict: true });
  registry.import('plant');
  const api = await createServer({ registry, store: ':memory:', data: CONFIG });
  const server = https.createServer({ key: read('key.pem'), cert: read('ca.pem') }, api);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => Promise.all([api.close(), server.close()]));
  const url = `https://127.0.0.1:${server.address().port}/restconf`;
  assert.match((await runYang(cwd, ['pull', url])).stderr, /certificate.*--ca FILE/s);
  assert.match((await runYang(cwd, ['push', url, '--ca', 'ca.pem', '-y', 'site.json'])).stdout, /Made 1 change/);
  await runYang(cwd, ['pull', url, '--insecure']);
  assert.equal(JSON.parse(read('127.0.0.1/config.json'))['plant:system'].location, 'lab');
  assert.equal(
    (await runYang(cwd, ['validate', '--device', '127.0.0.1/device.json', '127.0.0.1/config.json'])).status,
    0,
  );
});
