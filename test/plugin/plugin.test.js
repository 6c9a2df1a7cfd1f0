const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build } = require('esbuild');
const { YangError } = require('yang-ts');
const yang = require('yang-ts/plugin');
const project = require('./project');

async function bundle(folder, entry, more) {
  const plugins = [yang.esbuild({ search: 'models' })];
  const options = { absWorkingDir: folder, entryPoints: [entry], bundle: true, write: false, logLevel: 'silent' };
  return (await build({ ...options, plugins, ...more })).outputFiles[0].text;
}

for (const platform of ['browser', 'node']) {
  test(`a bundle for ${platform} runs without the files, and has each text once`, async (t) => {
    const folder = project(t);
    const code = await bundle(folder, 'src/main.mjs', { platform });
    const elsewhere = project(t, { 'bundle.js': code });
    for (const name of ['src', 'models']) fs.rmSync(path.join(elsewhere, name), { recursive: true });
    const printed = execFileSync(process.execPath, ['bundle.js'], { cwd: elsewhere, encoding: 'utf8' });
    assert.deepEqual(JSON.parse(printed), require('./app/expected.json'));
    assert.equal(code.split('Text of kinds').length, 2);
    assert.ok(!code.includes(folder));
  });
}

const HEAD = 'module a {\n namespace urn:a; prefix a;\n';
for (const [behaviour, files, file, line, message] of [
  ['a bad module', { 'a.yang': `${HEAD} leaf a { type strnig; } }` }, 'a.yang', 3, /strnig/],
  ['a missing import', { 'a.yang': `${HEAD} import b { prefix b; } }` }, 'a.yang', 3, /Cannot find module "b"/],
  [
    'a bad dependency',
    { 'a.yang': `${HEAD} import b { prefix b; } }`, 'b.yang': 'module b {\n "' },
    'b.yang',
    2,
    /b\.yang:2/,
  ],
]) {
  test(`${behaviour} is a build error at its line`, async (t) => {
    await assert.rejects(bundle(project(t, files), './a.yang'), ({ errors: [{ location, text }] }) => {
      assert.deepEqual([path.basename(location.file), location.line], [file, line]);
      assert.match(text, message);
      return true;
    });
  });
}

test('the files that a module needs are watched', (t) => {
  const folder = project(t);
  const watched = [];
  const { load } = yang.rollup({ search: path.join(folder, 'models') });
  load.call({ addWatchFile: (file) => watched.push(path.basename(file)) }, path.join(folder, 'src/host.yang'));
  assert.deepEqual(watched.sort(), ['host-names.yang', 'host.yang', 'ietf-inet-types.yang', 'kinds.yang']);
});

test('require, the default import and the named ones give the same functions', async () => {
  const imported = await import('yang-ts/plugin');
  assert.equal(imported.default, yang);
  for (const name of ['vite', 'rollup', 'webpack', 'esbuild']) assert.equal(imported[name], yang[name]);
});

test('bad options are refused', () => {
  for (const options of ['models', { serach: 'a' }, { search: [1] }])
    assert.throws(() => yang.vite(options), YangError);
});
