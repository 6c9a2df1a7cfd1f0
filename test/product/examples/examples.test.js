const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { test } = require('node:test');
const { folderWith } = require('../../support/files');

const root = path.join(__dirname, '../../..');

function linesPrintedBy(script) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], { cwd: root, encoding: 'utf8' });
  assert.deepEqual([stderr, status], ['', 0]);
  return stdout.trimEnd().split('\n');
}

test('npm start runs the jukebox, with its rpc, feature and notification', () => {
  const lines = linesPrintedBy(require('../../../package.json').scripts.start.replace(/^node /, ''));
  assert.deepEqual(lines.slice(0, 7).toSpliced(3, 1), [
    'Artists with more than two albums: The Leaf Lists',
    'Seconds of music: 1115',
    'The gap is now 0.5 seconds.',
    'A listener hears that Rollback Blues is on.',
    '[display] Rollback Blues, by Mandatory Trio',
    '[speaker] 158 seconds of music at volume 5',
  ]);
  assert.equal(lines.length, 10);
  assert.match(lines[3], /^Refused: \/jukebox:jukebox\/player\/volume: .*12.*0\.\.11/);
  assert.equal(lines[7], 'Change: 3 coins. Takings: 2 coins.');
  assert.match(lines[8], /^Refused: \/jukebox:play\/selection: .*"H9"/);
  assert.match(lines[9], /^Refused: .*A track costs 2 coins, and 0 went in\.$/);
});

test('the jukebox module can be bound afresh, queried, edited and reverted', async () => {
  require('yang-ts');
  const jukebox = require('../../../examples/jukebox/jukebox.yang').bind({
    '/play': (_ctx, input) => ({ change: input.coins }),
  });
  const model = jukebox(structuredClone(require('../../../examples/jukebox/records.json')));
  const [name, ...others] = model.find('/jukebox/library/artist[count(album) > 2]/name');
  assert.deepEqual([name.data, others], ['The Leaf Lists', []]);
  const player = model.get('/jukebox/player');
  player.gap = 0.5;
  await model.commit();
  player.gap = 3;
  await model.revert();
  assert.equal(player.gap, 0.5);
  assert.equal((await model.do('/play', { selection: 'A1', coins: 4 })).change, 4);
});

test('the network is loaded, queried, edited, refused at commit and reverted', () => {
  const lines = linesPrintedBy('examples/network/index.js');
  const jsonIn = (line) => JSON.parse(line.slice(line.indexOf('{')));
  const [cameras, desk2] = [
    { id: 30, name: 'cameras' },
    { name: 'desk2', vlan: 30 },
  ];
  assert.equal(lines.length, 10);
  assert.deepEqual(lines.slice(0, 3), [
    'Loaded 4 ports and 2 VLANs.',
    'Staff ports: desk1, desk2',
    'Uplink address, in canonical form: 2001:db8::2',
  ]);
  assert.deepEqual(jsonIn(lines[3]), { 'office-network:network': { vlan: [cameras], port: [desk2] } });

  const [reference, must] = lines.slice(4, 6).sort();
  assert.match(reference, /^Refused \(instance-required\): .*port\[name='lobby'\]\/vlan: .*20/);
  assert.match(must, /^Refused \(must-violation\): .*route\[prefix='::\/0'\]\/port: .*needs a port that is enabled/);
  assert.equal(lines[6], 'VLANs after the refusal: staff, guests, cameras');

  const lobby = { name: 'lobby', enabled: true, mtu: 1500 };
  assert.deepEqual(jsonIn(lines[7]), { ...lobby, address: '192.0.2.1' });
  assert.deepEqual(jsonIn(lines[8]), { ...lobby, vlan: 20 });

  const expected = structuredClone(require('../../../examples/network/config.json'));
  const { vlan, port } = expected['office-network:network'];
  vlan.push(cameras);
  port[1] = desk2;
  port[3].address = '2001:db8::2';
  assert.deepEqual(jsonIn(lines[9]), expected);
});

test('the simulated router is changed over NETCONF', async (t) => {
  const [router, change] = ['router', 'change'].map((name) => path.join(root, `examples/router/${name}.js`));
  const options = { cwd: folderWith(t, {}), env: { ...process.env, YANG_PASSWORD: 'secret' }, encoding: 'utf8' };
  const child = spawn(process.execPath, [router, '0'], options);
  t.after(() => child.kill());
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  const { stdout, stderr } = spawnSync(process.execPath, [change, ...`${line}`.trim().split(' ').slice(-2)], options);
  assert.equal(stderr, '');
  assert.deepEqual(stdout.trimEnd().split('\n'), [
    '192.0.2.7 is reached over eth0.',
    'create /sim-router:interfaces/interface=eth1/description',
    'replace /sim-router:interfaces/interface=eth1/enabled',
    'create /sim-router:routes/route=192.0.2.0%2F24',
    'The router says {"sim-router:link-change":{"interface":"eth1","up":true}}.',
    '192.0.2.7 is reached over eth1.',
  ]);
});
