const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { workplace } = require('./run');

const moduleOf = (body) => `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`;
const FILES = {
  'old/m.yang': moduleOf('list port { key id; leaf id { type uint32; } leaf descr { type string; } }'),
  'new/m.yang': moduleOf('list port { key id; leaf id { type uint64; } leaf label { type string; } }'),
  'ports.yaml': 'm:port:\n  - { id: 7, descr: uplink }\n',
  'rename.mjs': `export default (data) => {
    for (const port of data['m:port']) [port.label, port.descr] = [port.descr, undefined];
  };`,
};

test('a store is filled, backed up, migrated and restored from the command line', (t) => {
  const { yang } = workplace(t, FILES);
  const exported = () => JSON.parse(yang('store export').stdout);
  assert.match(yang('store import old/m.yang ports.yaml').stdout, /Stored as version 1 of .*yang\.db/);
  assert.match(yang('store backup monday.db').stdout, /Wrote version 1/);
  const refused = yang('store migrate new/m.yang');
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /--script[\s\S]*descr/);
  const { stdout } = yang('store migrate --script rename.mjs new/m.yang');
  assert.match(stdout, /^\/m:port\/id: 1 changed \(7 to "7"\)\n\/m:port\/descr: 1 removed \("uplink"\)\n/);
  assert.match(yang('store export -f xml new/m.yang').stdout, /<label>uplink<\/label>/);
  assert.equal(JSON.parse(yang('store import --json monday.db').stdout).version, 3);
  assert.deepEqual(exported(), { 'm:port': [{ id: 7, descr: 'uplink' }] });
});

test('a fault in a patch names its file, and a sound patch is applied', (t) => {
  const edit = '{"edit-id": "1", "operation": "create", "target": "/m:port=8", "value": {"m:port": [{"id": 8.0}]}}';
  const patchOf = (edits) => `{"ietf-yang-patch:yang-patch": {"patch-id": "p", "edit": [\n${edits}]}}`;
  const { yang } = workplace(t, { ...FILES, 'good.json': patchOf(edit), 'bad.json': patchOf(`${edit},`) });
  yang('store import old/m.yang ports.yaml');
  assert.match(yang('store migrate --patch bad.json old/m.yang').stderr, /^bad\.json:2:\d+: JSON allows no trailing/);
  assert.match(yang('store migrate --patch good.json old/m.yang').stdout, /^\/m:port\/id: 1 added \(8\)/);
});

for (const [line, status, message] of [
  ['store restore monday.db', 2, /import that restores/],
  ['store backup --dry-run monday.db', 2, /has no flag --dry-run/],
  ['store import ports.yaml', 2, /needs modules/],
  ['store export -f xml', 2, /only as JSON/],
  ['store export', 1, /There is no store at/],
  ['store import new/m.yang ports.yaml', 1, /descr/],
]) {
  test(`"yang ${line}" is refused, and makes no store`, (t) => {
    const { yang, cwd } = workplace(t, FILES);
    const result = yang(line);
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
    assert.equal(fs.existsSync(path.join(cwd, 'yang.db')), false);
  });
}
