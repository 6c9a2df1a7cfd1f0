const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startEditor } = require('../support/lsp');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT, SCHEMA_MOUNT } = require('../support/mounts');

const mountsOf = (name) => `ietf-yang-schema-mount:schema-mounts:
  mount-point:
    - { module: host, label: m, shared-schema: {} }
ietf-yang-library:modules-state:
  module:
    - { name: ${name}, revision: '', conformance-type: implement }
`;
const DATA = '{"host:root": {"clock:hour": 300}}';

const start = (t, settings) =>
  startEditor(t, {
    'package.json': { yang: { modules: ['host'], ...settings } },
    'ietf-yang-schema-mount.yang': SCHEMA_MOUNT,
    'host.yang': moduleText('host', `${IMPORT_MOUNT} container root { mnt:mount-point m; }`),
    'clock.yang': moduleText('clock', 'leaf hour { type uint8; description "Since midnight."; } rpc wind;'),
    'mounts.yaml': mountsOf('clock'),
  });
const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);

test('data follows the setting "mounts", and the edits of that file', async (t) => {
  const editor = await start(t, { mounts: 'mounts.yaml' });
  const faults = await editor.edit('a.json', DATA);
  assert.deepEqual([codesOf(faults), faults[0].range.start.character], [['invalid-value'], DATA.indexOf('300')]);
  assert.match((await editor.ask('hover', 'a.json', 'ho|ur')).contents.value, /Since midnight/);
  assert.deepEqual(
    codesOf(await editor.edit('b.xml', '<root xmlns="urn:host"><hour xmlns="urn:clock">1</hour></root>')),
    [],
  );
  assert.deepEqual(codesOf(await editor.edit('c.json', '{"host:root": {"clock:wind": {}}}')), []);

  const again = editor.diagnostics('a.json');
  assert.deepEqual(await editor.edit('mounts.yaml', mountsOf('absent')), []);
  assert.match((await again)[0].message, /not checked.*absent/);
});

for (const [settings, expected] of [
  [{}, /add the setting "mounts"/],
  [{ mounts: 'none.xml' }, /"mounts" names .*none\.xml, which cannot be read/],
]) {
  test(`mounted data with the settings ${JSON.stringify(settings)} says what is missing`, async (t) => {
    const editor = await start(t, settings);
    assert.match((await editor.edit('a.json', DATA))[0].message, expected);
  });
}
