const assert = require('node:assert/strict');
const { test } = require('node:test');
const { LAB, RACK } = require('../support/lab');
const { startEditor } = require('../support/lsp');

const start = (t, yang = { modules: ['lab', 'rack'] }, more = {}) =>
  startEditor(t, { 'package.json': { yang }, 'models/lab.yang': LAB, 'models/rack.yang': RACK, ...more });

/** Each diagnostic as its code and the text that it marks. */
async function marks(editor, name, text) {
  const lines = text.split('\n');
  return (await editor.edit(name, text))
    .map(({ code, range: { start, end } }) =>
      `${code} ${lines[start.line].slice(start.character, end.character)}`.trim(),
    )
    .sort();
}

const NETCONF = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const lab = (content) => `<lab xmlns="urn:lab">${content}</lab>`;
const FILTERED = lab('<main>z</main><host><name>a</name><cores>99</cores></host>');
const SITE = '{"lab:lab": {"host": [{"name": "a", "mode": "fast", "cores": 40}]}}';

const CASES = [
  ['valid.json', SITE, []],
  [
    'faults.json',
    '{"lab:lab": {"main": "z z", "hots": 1,\n"host": [{"name": "😀", "cores": 99, "port": [1, -1]}]}}',
    ['instance-required "z z"', 'invalid-value -1', 'invalid-value 99', 'mandatory "name"', 'unknown-member "hots"'],
  ],
  ['faults.xml', FILTERED, ['instance-required z', 'invalid-value 99', 'mandatory host']],
  [
    'faults.yaml',
    'lab:lab:\n  hots: 1\n  host:\n    - name: a\n      cores: 99 # many\n      port: [1, x]',
    ['invalid-value 99', 'invalid-value x', 'mandatory name', 'unknown-member hots'],
  ],
  [
    'typing.json',
    '{"lab:power": {"cells": -1, "spare": ,\n"volts": "x"}}',
    ['invalid-value "x"', 'invalid-value -1', 'malformed-json ,'],
  ],
  [
    'typing.xml',
    '<power xmlns="urn:lab">\n <spa\n <volts>x</volts>\n</power>',
    ['invalid-value x', 'malformed-xml <volts'],
  ],
  [
    'typing.yaml',
    'lab:power:\n  cells: -1\n  spa\n  volts: x',
    ['invalid-value -1', 'invalid-value x', 'invalid-yaml spa'],
  ],
  ['unqualified.json', '{"power": {"spare": true}}', ['unknown-member "power"']],
  ['reply.xml', `<rpc-reply ${NETCONF} message-id="1"><data>${FILTERED}</data></rpc-reply>`, ['invalid-value 99']],
  ['data.xml', `<data>${FILTERED}</data>`, ['invalid-value 99']],
  ['config.xml', `<config ${NETCONF}>${FILTERED}</config>`, ['invalid-value 99']],
  [
    'edit.xml',
    `<rpc ${NETCONF}><edit-config><target><running/></target><config>${FILTERED}</config></edit-config></rpc>`,
    ['invalid-value 99'],
  ],
  ['delete.xml', lab(`<host ${NETCONF.replace('=', ':nc=')} nc:operation="delete"><name>a</name></host>`), []],
  [
    'restconf.json',
    '{"ietf-restconf:data": {"lab:lab": {"host": [{"name": "a", "uptime": -1}]}}}',
    ['invalid-value -1'],
  ],
  ['state.yaml', 'lab:lab:\n  host:\n  - {name: a, uptime: 1}\n  - {name: b, uptime: 2}', ['read-only uptime']],
  ['rpc.xml', `<rpc ${NETCONF}><reboot xmlns="urn:lab"><delay>x</delay></reboot></rpc>`, ['invalid-value x']],
  ['output.xml', `<rpc-reply ${NETCONF}><done xmlns="urn:lab">x</done></rpc-reply>`, ['invalid-value x']],
  ['alarm.json', '{"lab:alarm": {"level": -1}}', ['invalid-value -1']],
  ['input.json', '{"lab:reboot": {"delay": -1}}', ['invalid-value -1']],
  ['output.json', '{"lab:reboot": {"done": true}}', []],
  ['fragment.json', '{"lab:host": [{"name": "a", "mode": "on", "cores": 99}]}', ['invalid-value 99']],
  ['body.json', '{"lab:input": {"delay": -1}}', ['invalid-value -1']],
  ['patch.json', '{"ietf-yang-patch:yang-patch": {"patch-id": "a"}}', []],
  ['hello.xml', `<hello ${NETCONF}><capabilities/></hello>`, []],
  ['ok.xml', `<rpc-reply ${NETCONF}><ok/></rpc-reply>`, []],
  ['get.xml', `<rpc ${NETCONF}><get-config><source><running/></source></get-config></rpc>`, []],
  ['tsconfig.json', '{ // comment\n"lab:lab": 1}', []],
  ['ci.yml', 'stages: [build]\nbuild:linux:\n  script: make\npower:\n  script: [', []],
  ['app.json', '{"data": {"power": {"watts": 1}}}', []],
  ['pom.xml', '<project xmlns="http://maven.apache.org/POM/4.0.0"><name>x</project>', []],
  ['signed.xml', '<Envelope xmlns="urn:envelope"><Data>x</Data></Envelope>', []],
  ['empty.json', '', []],
];

test('data gets each of its faults, at its place', async (t) => {
  const editor = await start(t);
  for (const [name, text, expected] of CASES)
    await t.test(name, async () => assert.deepEqual(await marks(editor, name, text), expected));
});

test('hover and completion reach the editor, but not in files of other kinds', async (t) => {
  const editor = await start(t);
  await editor.edit('site.json', SITE);
  const { contents } = await editor.ask('hover', 'site.json', '"co|res"');
  assert.match(contents.value, /host\[name='a'\]\/cores.*How many \\\*cores\\\* it has.*range: 1\.\.64/s);
  const [{ filterText, textEdit }] = await editor.ask('completion', 'site.json', '"f|ast"');
  assert.deepEqual(
    [filterText, textEdit.newText, textEdit.range.start.character],
    ['"on', '"on"', SITE.indexOf('"fast"')],
  );
  await editor.edit('new.yaml', 'la');
  assert.equal((await editor.ask('completion', 'new.yaml', 'la|'))[0].textEdit.newText, 'lab:lab:');
  await editor.edit('ci.yaml', 'jobs: {}\nla');
  assert.deepEqual(await editor.ask('completion', 'ci.yaml', 'la|'), []);
});

for (const modules of [['lab'], ['./models'], ['./models/lab.yang']]) {
  test(`data of ${modules} follows a module that is not saved`, async (t) => {
    const editor = await start(t, { modules });
    assert.deepEqual(await editor.edit('site.json', SITE), []);
    const after = async (text) =>
      (await Promise.all([editor.diagnostics('site.json'), editor.edit('models/lab.yang', text)]))[0];
    assert.match((await after(LAB.replace('1..64', '1..8')))[0].message, /1\.\.8/);
    const [broken, other] = await after(LAB.replace('type cores', 'type coers'));
    assert.deepEqual([broken.code, other], ['not-checked', undefined]);
    assert.match(broken.message, /lab\.yang:12:\d+: .*coers/);
    assert.ok(await editor.ask('hover', 'site.json', '"mo|de"'));
    assert.deepEqual(await after(LAB), []);
  });
}

const HELLO = `<hello ${NETCONF}><capabilities><capability>urn:lab?module=lab</capability></capabilities></hello>`;

for (const [settings, expected] of [
  [{ modules: ['lab'], features: { lab: [] } }, /"fast"/],
  [{ device: './hello.xml' }, /"fast"/],
  [{ modules: ['lab', 'odd'], lenientModules: true, features: { lab: [] } }, /"fast"/],
  [{ modules: ['lab', 'odd'] }, /not checked.*odd\.yang:1/],
  [{ modules: ['lob'] }, /not checked.*Cannot find module "lob"/],
  [{ modules: ['lab'], search: ['./modles'] }, /not checked.*modles, which is no folder/],
  [{ modules: ['lab'], features: { lob: [] } }, /not checked.*"lob", which is not loaded/],
  [{ device: './gone.xml' }, /not checked.*Cannot read .*gone\.xml/],
  [{ modules: ['odd'], lenientModules: true }, /add "lab" to the setting "modules"/],
  [{}, /not checked.*Set "modules" or "device"/],
]) {
  test(`data has one diagnostic with the settings ${JSON.stringify(settings)}`, async (t) => {
    const odd = 'module odd { namespace "urn:odd"; prefix o; leaf a { type nothing; } }';
    const editor = await start(t, settings, { 'hello.xml': HELLO, 'odd.yang': odd });
    const [only, other] = await editor.edit('site.json', SITE);
    assert.match(only.message, expected);
    assert.equal(other, undefined);
    assert.deepEqual(await editor.edit('app.json', '{"name": "app"}'), []);
  });
}

test('data is known as such when its module cannot be parsed', async (t) => {
  const editor = await start(
    t,
    { modules: ['cut'] },
    { 'cut.yang': 'module cut { namespace "http://example.com/cut";' },
  );
  assert.deepEqual(await marks(editor, 'a.xml', '<a xmlns="http://example.com/cut"/>'), ['not-checked a']);
});

test('the fault of a node that the text lacks names that node', async (t) => {
  const fan =
    'module fan { namespace "urn:fan"; prefix f; container fan { leaf on { type boolean; } leaf speed { type uint8; default 1; must "../on = \'true\'"; } } }';
  const editor = await start(t, { modules: ['fan'] }, { 'fan.yang': fan });
  assert.match((await editor.edit('a.yaml', 'fan:fan: {on: false}'))[0].message, /^\/fan:fan\/speed: must/);
  assert.match((await editor.edit('a.yaml', 'fan:fan: {speed: 2}'))[0].message, /^must/);
});
