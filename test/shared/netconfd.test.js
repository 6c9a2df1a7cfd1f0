// The client and both commands, against Debian's netconfd behind OpenSSH's sshd. All of it stays on loopback and in one folder.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { connect } = require('yang-ts/client');
const { runNode, runYang } = require('../client/mock-device');
const { ETH0, MODULES } = require('../client/plant');

async function until(what, holds) {
  for (const deadline = Date.now() + 10_000; !(await holds()); await sleep(50))
    assert.ok(Date.now() < deadline, `Waited in vain for ${what}.`);
}

async function listening(onConnection) {
  const server = net.createServer(onConnection);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

async function startRouter(t, ...flags) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-netconfd-'));
  const file = (name) => path.join(home, name);
  const children = [];
  const start = (program, args) => {
    const log = fs.openSync(file(`${path.basename(program)}.log`), 'w');
    const child = spawn(program, args, {
      cwd: home,
      env: { PATH: process.env.PATH, HOME: home },
      stdio: ['ignore', log, log],
    });
    children.push([child, once(child, 'close')]);
    fs.closeSync(log);
  };
  const probe = await listening();
  const { port } = probe.address();
  await once(probe.close(), 'close');
  // The client comes through a relay, which a test can cut.
  const sockets = new Set();
  const relay = await listening((near) => {
    const far = net.connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.setNoDelay().on('error', () => {}));
    near.pipe(far).pipe(near);
  });
  const cut = () => [...sockets].map((socket) => socket.destroy());
  t.after(async () => {
    relay.close();
    cut();
    for (const [child, closed] of children) await Promise.all([closed, child.kill('SIGKILL')]);
    fs.rmSync(home, { recursive: true });
  });

  const user = os.userInfo().username;
  fs.mkdirSync(file('.ssh'));
  fs.mkdirSync(file('yang'));
  // Unless it finds these files in its folder, netconfd writes to the user's own home.
  fs.writeFileSync(file('startup-cfg-txid.txt'), '1\n');
  fs.writeFileSync(file('startup-cfg.xml'), '<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"/>');
  // netconfd cannot create an entry of a list that has an action.
  for (const [name, text] of Object.entries(MODULES))
    fs.writeFileSync(file(`yang/${name}.yang`), text.replace(/action reset.*/, ''));
  for (const [name, type] of [
    ['host_ed25519', 'ed25519'],
    ['host_rsa', 'rsa'],
    ['.ssh/id_ed25519', 'ed25519'],
  ])
    execFileSync('ssh-keygen', ['-q', '-N', '', '-t', type, '-f', file(name)]);
  // The device's second key is the one that is known, and its line is hashed.
  const knownHosts = file('.ssh/known_hosts');
  fs.writeFileSync(knownHosts, `[127.0.0.1]:${relay.address().port} ${fs.readFileSync(file('host_rsa.pub'))}`);
  execFileSync('ssh-keygen', ['-H', '-f', knownHosts], { stdio: 'ignore' });
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${file('host_ed25519')}`,
    `HostKey ${file('host_rsa')}`,
    `AuthorizedKeysFile ${file('.ssh/id_ed25519.pub')}`,
    'PidFile none',
    'StrictModes no',
    'UsePAM no',
    'AuthenticationMethods publickey',
    `Subsystem netconf /usr/sbin/netconf-subsystem --ncxserver-sockname=${port}@${file('socket')}`,
  ];
  fs.writeFileSync(file('sshd_config'), settings.join('\n'));
  // As root, sshd needs this empty folder, which its service would make.
  if (process.getuid() === 0) fs.mkdirSync('/run/sshd', { recursive: true });
  start('/usr/sbin/netconfd', [
    `--module=${file('yang/plant.yang')}`,
    `--modpath=${file('yang')}:/usr/share/yuma/modules`,
    `--startup=${file('startup-cfg.xml')}`,
    `--home=${home}`,
    `--superuser=${user}`,
    `--port=${port}`,
    `--ncxserver-sockname=${file('socket')}`,
    ...flags,
  ]);
  start('/usr/sbin/sshd', ['-D', '-e', '-f', file('sshd_config')]);
  await until('netconfd', () => fs.existsSync(file('socket')));
  await until('sshd', () => fs.readFileSync(file('sshd.log'), 'utf8').includes('listening'));

  const url = `netconf://${user}@127.0.0.1:${relay.address().port}`;
  const privateKey = fs.readFileSync(file('.ssh/id_ed25519'));
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  const open = () =>
    connect(url, { privateKey, knownHosts, onWarning, timeout: 15, agent: false, folder: file('modules') });
  const valueAt = async (xpath) => {
    const device = await open();
    return (await device.read().finally(() => device.close())).get(xpath);
  };
  const yang = ([name, ...args], options) => runYang(home, [name, url, ...args], options);
  return { home, file, url, open, cut, valueAt, yang, warnings };
}

const eth0 = (leaves) => ({ 'plant:interfaces': { interface: [{ name: 'eth0', ...leaves }] } });

test('netconfd with a candidate', async (t) => {
  const { home, file, url, open, cut, valueAt, yang, warnings } = await startRouter(t);
  const description = () => valueAt(`${ETH0}/description`);
  const edit = (from, to) =>
    fs.writeFileSync(file('r/config.json'), fs.readFileSync(file('r/config.json'), 'utf8').replace(from, to));

  await t.test('a file is merged, and then pulled', async () => {
    fs.writeFileSync(file('site.json'), JSON.stringify(eth0({ description: 'first', mtu: 1500 })));
    const pushed = await yang(['push', '--yes', 'site.json']);
    assert.equal(pushed.status, 0, pushed.stderr);
    const pulled = await yang(['pull', 'r']);
    assert.deepEqual([pulled.status, pulled.stderr], [0, '']);
    assert.deepEqual(
      JSON.parse(fs.readFileSync(file('r/config.json')))['plant:interfaces'],
      eth0({ description: 'first', mtu: 1500 })['plant:interfaces'],
    );
    const checked = await runYang(home, ['validate', '--device', 'r/device.xml', 'r/config.json']);
    assert.equal(checked.status, 0, checked.stderr);
  });

  await t.test('the pulled file is edited and pushed', async () => {
    edit('first', 'second');
    const { status, stdout, stderr } = await yang(['push', '--replace', 'r/config.json'], { input: 'y\n' });
    assert.equal(status, 0, stderr);
    assert.match(stdout, /^~ \/plant:interfaces\/interface=eth0\/description: "first" -> "second"\nMade 1 change/);
    assert.equal(await description(), 'second');
  });

  await t.test('a push that the device refuses leaves it unchanged and unlocked', async () => {
    edit('1500', '666');
    const { status, stderr } = await yang(['push', '--yes', '--no-check', 'r/config.json']);
    edit('666', '1500');
    assert.equal(status, 1);
    assert.match(
      stderr,
      /That size is cursed.*path: \/plant:interfaces\/interface\[name='eth0'\]\/mtu.*as it was before/s,
    );
    assert.equal(await valueAt(`${ETH0}/mtu`), 1500);
  });

  await t.test('a commit that is not confirmed is undone, after a no and after silence', async () => {
    edit('second', 'third');
    for (const answer of [(child) => child.stdin.end('y\nn\n'), (child) => child.stdin.write('y\n')]) {
      const { status, stderr } = await yang(['push', '--confirm-within', '3', 'r/config.json'], {
        input: null,
        onStart: answer,
      });
      assert.equal(status, 1);
      assert.match(stderr, /Keep it\?.*not confirmed/s);
      await until('the rollback', async () => (await description()) === 'second');
    }
  });

  await t.test('a connection that is cut half way leaves no change and no lock', async () => {
    const device = await open();
    const confirm = async () => (await description()) === 'cut' && cut().length > 0;
    const error = await device
      .push(eth0({ description: 'cut' }), { confirmWithin: 20, confirm })
      .catch((thrown) => thrown);
    assert.deepEqual([error.code, /^(reverting|unknown)$/.test(error.deviceState)], ['connection-lost', true]);
    await until('the rollback', async () => (await description()) === 'second');
  });

  await t.test('a program of four lines changes the device for good, and ends', async () => {
    const program = `import { connect } from ${JSON.stringify(require.resolve('yang-ts/client').replace(/js$/, 'mjs'))};
      const device = await connect(${JSON.stringify(url)}, { privateKey: process.env.KEY });
      const config = await device.read();
      config.get("/interfaces/interface[name='eth0']").description = 'uplink';
      await device.push(config, { confirmWithin: 60 });`;
    const env = { KEY: fs.readFileSync(file('.ssh/id_ed25519'), 'utf8') };
    const { status, stderr } = await runNode(home, ['--input-type=module', '-e', program], { env });
    assert.equal(status, 0, stderr);
    assert.equal(await description(), 'uplink');
    assert.match(
      (await yang(['push', '--yes', 'r/config.json'])).stderr,
      /has changed on the device since it was read/,
    );
  });

  await t.test('the lock and the uncommitted work of another session hold a push back', async () => {
    const [device, other] = [await open(), await open()];
    await other.lock();
    await assert.rejects(device.push(eth0({ mtu: 100 })), { code: 'rpc-error', deviceState: 'unchanged' });
    await other.unlock();
    await other.editConfig(eth0({ mtu: 200 }));
    await assert.rejects(device.push(eth0({ mtu: 100 })), { code: 'dirty-candidate' });
    assert.equal((await device.read({ source: 'candidate', filter: `${ETH0}/mtu` })).get(`${ETH0}/mtu`), 200);
    await other.discardChanges();
    await device.killSession(other.sessionId);
    await assert.rejects(other.read(), { code: 'connection-lost' });
    await device.close();
  });

  await t.test('order, state, filters, rpcs and notifications', async () => {
    const device = await open();
    const events = device.notifications();
    await events.ready;
    await device.push({ 'plant:filter': { rule: [{ name: 'a' }, { name: 'b' }] } });
    const config = await device.read();
    config.in('/filter/rule').insert({ name: 'c' }, { where: 'first' });
    await device.push(config);
    // netconfd says ok, and adds the entry at the end.
    assert.match(warnings.join(), /now shows something else at "\/plant:filter\/rule=c"/);
    assert.deepEqual((await device.read({ xpath: '/plant:filter' })).get('/filter/rule/name'), ['a', 'b', 'c']);
    for await (const { data } of events) if ('ietf-netconf-notifications:netconf-config-change' in data) break;
    assert.ok(
      [(await device.get()).get('/netconf-state/sessions/session/session-id')].flat().includes(device.sessionId),
    );
    const output = await device.call('/ietf-netconf-monitoring:get-schema', { identifier: 'plant-types' });
    assert.match(output.data, /typedef mtu/);
    await device.close();
  });
});

test('netconfd without a candidate, and with base 1.0', async (t) => {
  const { open } = await startRouter(t, '--target=running', '--protocols=netconf1.0');
  const device = await open();
  await device.push(eth0({ mtu: 1400 }));
  await assert.rejects(device.push(eth0({ description: 'x', mtu: 666 }), { check: false }), {
    deviceState: 'unchanged',
  });
  assert.deepEqual((await device.read()).in(ETH0).toJSON(), { name: 'eth0', mtu: 1400 });
  await device.close();
});
