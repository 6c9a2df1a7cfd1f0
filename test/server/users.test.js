const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { scryptSync } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { utils } = require('ssh2');
const { hashPassword } = require('yang-ts/server');
const { create, makeFolder, removeFolder, start } = require('./support');

const { Logins } = require('../support/source')('server/users/logins');

const modules = { m: 'leaf a { type string; }' };
const basic = (name, password) => ({
  headers: { authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}` },
});

/** A hash with low costs, made without our own code. */
function cheapHash(password) {
  const salt = Buffer.from('twelve bytes');
  const digest = scryptSync(password, salt, 24, { N: 1024, r: 1, p: 1 });
  return `$scrypt$ln=10,r=1,p=1$${salt.toString('base64')}$${digest.toString('base64')}`;
}

function newKey() {
  const line = utils.generateKeyPairSync('ecdsa', { bits: 256 }).public.trim();
  return { line, blob: Buffer.from(line.split(' ')[1], 'base64') };
}

function usersFile(t, text) {
  const folder = makeFolder();
  t.after(() => removeFolder(folder));
  const file = path.join(folder, 'users.yaml');
  fs.writeFileSync(file, text);
  return file;
}

test('each user logs in with their own password, and the authorize hook learns who it is', async (t) => {
  const users = { ada: { password: cheapHash('é:1'), groups: ['admin'] }, bob: { password: cheapHash('two') } };
  const seen = [];
  const { request } = await start(t, { modules, users, authorize: ({ user }) => seen.push(user) > 0 });
  const statusFor = async (...login) => (await request('GET', '/openapi.json', basic(...login))).status;
  assert.deepEqual([await statusFor('ada', 'é:1'), await statusFor('ada', 'e\u0301:1')], [200, 200]);
  assert.deepEqual([await statusFor('ada', 'two'), await statusFor('constructor', 'two')], [401, 401]);
  assert.equal(await statusFor('bob', 'two'), 200);
  assert.deepEqual(seen.slice(1), [
    { name: 'ada', groups: ['admin'] },
    { name: 'bob', groups: [] },
  ]);
  const { status, headers } = await request('GET', '/a');
  assert.deepEqual([status, headers['www-authenticate']], [401, 'Basic realm="yang", charset="UTF-8"']);
});

test('the hash that the command prints lets its password in, and is salted', async (t) => {
  const command = path.join(__dirname, '../../dist/bin/yang.js');
  const { stdout } = spawnSync(process.execPath, [command, 'hash-password'], { input: 'a b\r\n', encoding: 'utf8' });
  assert.notEqual(stdout.trim(), await hashPassword('a b'));
  const { request } = await start(t, { modules, users: { ada: { password: stdout.trim() } } });
  const replies = await Promise.all(
    Array.from({ length: 80 }, () => request('GET', '/openapi.json', basic('ada', 'a b'))),
  );
  assert.deepEqual([...new Set(replies.map(({ status }) => status))], [200]);
});

test('a change of the file of users holds at once, and a spoilt file changes nothing', async (t) => {
  const text = (password) => `version: 1\nusers:\n  007:\n    password: ${cheapHash(password)}\n`;
  const file = usersFile(t, text('old'));
  const lines = [];
  const { request } = await start(t, { modules, users: file, log: (line) => lines.push(line) });
  const statusFor = async (password) => (await request('GET', '/openapi.json', basic('007', password))).status;
  assert.equal(await statusFor('old'), 200);
  fs.writeFileSync(file, `${text('new')}\n`);
  assert.deepEqual([await statusFor('old'), await statusFor('new')], [401, 200]);
  fs.writeFileSync(file, 'users: [');
  assert.equal(await statusFor('new'), 200);
  assert.match(lines.join('\n'), /The users stay as they were/);
});

for (const [fault, text, expected] of [
  ['a password in plain text', 'users: { ada: { password: hunter2 } }', /user "ada": Expected the password as a hash/],
  ['no way to log in', 'users: { ada: { groups: [a] } }', /Expected a password or a key/],
  ['a misspelt member', 'users: { ada: { group: [a] } }', /Found "group"/],
  ['a private key', 'users: { ada: { keys: ["-----BEGIN hunter2"] } }', /Expected a public key/],
  ['a key that was cut short', `users: { ada: { keys: [${newKey().line.slice(0, 72)}] } }`, /cut short/],
  ['a name twice', 'users:\n  ada: {}\n  ada: {}', /Line 3 repeats a name/],
  ['a syntax error', 'users:\n  ada: password: hunter2', /Line 2 is not valid/],
  ['a later version', 'version: 2\nusers: {}', /Found version "2"/],
  ['no text', '', /Expected the members version, users/],
]) {
  test(`a file of users with ${fault} is refused, and no secret is told`, async (t) => {
    const error = await create(t, { modules, users: usersFile(t, text) }).catch((thrown) => thrown);
    assert.equal(error.code, 'bad-users');
    assert.match(error.message, expected);
    assert.doesNotMatch(error.message, /hunter2/);
  });
}

test("a program's hook decides on passwords and tokens, and a hook that fails lets nobody in", async (t) => {
  const verdicts = { good: { name: 'ci', groups: ['robots'] }, vague: true, late: new Promise(() => {}) };
  const seen = [];
  const { request } = await start(t, {
    modules,
    bindingTimeout: 50,
    authenticate: async ({ kind, token, password }) => verdicts[kind === 'token' ? token : password],
    authorize: ({ user }) => seen.push(user) > 0,
  });
  const statuses = [];
  for (const token of ['good', 'bad', 'vague', 'late'])
    statuses.push((await request('GET', '/openapi.json', { headers: { authorization: `Bearer ${token}` } })).status);
  assert.deepEqual(statuses, [200, 401, 500, 500]);
  assert.equal((await request('GET', '/openapi.json', basic('x', 'good'))).status, 200);
  assert.deepEqual(seen, [verdicts.good, verdicts.good]);
});

test('an authorized key may take any name, unless names bring rights', async () => {
  const [own, listed, stranger] = [newKey(), newKey(), newKey()];
  const options = {
    users: { ada: { keys: [own.line], groups: ['admin'] } },
    authorizedKeys: `# the team\r\nno-pty,restrict ${listed.line} bob@laptop\r\n`,
  };
  const namesFor = (namesMatter, { blob }) => {
    const logins = new Logins(options, {}, namesMatter);
    return Promise.all(['ada', 'bob'].map(async (name) => (await logins.byKey(name, blob))?.name));
  };
  assert.deepEqual(await namesFor(false, listed), ['ada', 'bob']);
  assert.deepEqual(await namesFor(true, listed), [undefined, 'bob']);
  assert.deepEqual(await namesFor(false, own), ['ada', undefined]);
  assert.deepEqual(await namesFor(false, stranger), [undefined, undefined]);
});

test('a restriction of a key that the server cannot enforce is refused', async (t) => {
  const authorizedKeys = `\nfrom="192.0.2.1, x" ${newKey().line}`;
  await assert.rejects(create(t, { modules, authorizedKeys }), /line 2 .* cannot enforce the option "from"/);
});
