const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { utils } = require('ssh2');
const { openSession, operations } = require('../../support/netconf');
const { processes } = require('../../support/serve');

const key = utils.generateKeyPairSync('ecdsa', { bits: 256 });
const WITH_KEYS = ['--netconf-port', '0', '--authorized-keys', 'keys'];

function prepare(t, files = {}) {
  const { folder, serve } = processes(t, 'leaf x { type string; }');
  for (const [name, text] of Object.entries({ keys: `${key.public} ada@desk`, ...files }))
    fs.writeFileSync(path.join(folder, name), text);
  return { folder, serve };
}

test('yang serve --netconf-port serves with the keys and the hook that it is given', async (t) => {
  const hooks = `exports.authorize = () => true;
    exports.authorizeNetconf = ({ operation }) => operation !== 'get';`;
  const { folder, serve } = prepare(t, { 'hooks.cjs': hooks });
  const { facts, request } = await serve('data.db', ...WITH_KEYS, '--host-key', 'own.key', '--bind', 'hooks.cjs');
  const hostVerifier = (blob) => facts.hostKey.endsWith(` ${blob.toString('base64')}`);
  const login = { username: 'ada', privateKey: key.private, hostVerifier };
  const session = await openSession(t, Number(new URL(facts.netconf).port), login);
  assert.equal(await session.outcome(operations.edit('<x xmlns="urn:m">1</x>')), 'ok');
  assert.equal(await session.outcome(operations.get()), 'access-denied');
  assert.deepEqual((await request('GET', '/restconf/data/m:x')).json, { 'm:x': '1' });
  assert.ok(fs.existsSync(path.join(folder, 'own.key')));
});

for (const [what, flags, message] of [
  ['no way to log in', ['--netconf-port', '0'], /needs a key or a password.*--authorized-keys FILE/s],
  ['keys without a port', ['--authorized-keys', 'keys'], /goes with --netconf-port/],
  ['a hook for HTTP alone', [...WITH_KEYS, '--bind', 'hooks.cjs'], /authorizeNetconf/],
]) {
  test(`yang serve refuses ${what}, before it makes a store`, async (t) => {
    const { folder, serve } = prepare(t, { 'hooks.cjs': 'exports.authorize = () => true;' });
    const started = serve('data.db', ...flags);
    assert.match(await started.then(({ output }) => output, String), message);
    assert.ok(!fs.existsSync(path.join(folder, 'data.db')));
  });
}
