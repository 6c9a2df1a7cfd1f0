const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build } = require('esbuild');
const { YangError } = require('yang-ts');
const yang = require('yang-ts/plugin');
const { SAVED, SHOP } = require('../product/files/support');
const project = require('./project');

function buildIn(folder, entry, more) {
  const plugins = [yang.esbuild({ search: 'models' })];
  const options = { absWorkingDir: folder, entryPoints: [entry], bundle: true, write: false, logLevel: 'silent' };
  return build({ ...options, plugins, ...more });
}

const bundle = async (...args) => (await buildIn(...args)).outputFiles[0].text;

// esbuild leaves it to the app to give its CommonJS parts a `require`.
const banner = { js: "import { createRequire as make } from 'node:module'; const require = make(import.meta.url);" };

for (const [file, options] of [
  ['bundle.js', { platform: 'browser' }],
  ['bundle.js', { platform: 'node' }],
  ['bundle.mjs', { platform: 'node', format: 'esm', banner }],
]) {
  test(`${file} for ${options.platform} runs without the files, and has each text once`, async (t) => {
    const folder = project(t);
    const code = await bundle(folder, 'src/main.mjs', options);
    const elsewhere = project(t, { [file]: code });
    for (const name of ['src', 'models']) fs.rmSync(path.join(elsewhere, name), { recursive: true });
    const printed = execFileSync(process.execPath, [file], { cwd: elsewhere, encoding: 'utf8' });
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

test('Windows-1252 in a description is a build warning at its line', async (t) => {
  const folder = project(t, { 'a.yang': Buffer.from(`${HEAD} description "Café"; }`, 'latin1') });
  const { warnings, outputFiles } = await buildIn(folder, './a.yang', { charset: 'utf8' });
  assert.deepEqual(
    warnings.map(({ location, text }) => [path.basename(location.file), location.line, /Windows-1252/.test(text)]),
    [['a.yang', 3, true]],
  );
  assert.match(outputFiles[0].text, /Café/);
});

/** Bundles a program that prints the description of a module, and runs it. */
async function descriptionIn(t, name, content) {
  const entry = `import a from ${JSON.stringify(`./${name}`)}; process.stdout.write(a.description.tag);`;
  const folder = project(t, { [name]: content, 'entry.mjs': entry });
  const input = await bundle(folder, './entry.mjs', { platform: 'node' });
  return execFileSync(process.execPath, { input, encoding: 'utf8' });
}

for (const [form, save] of SAVED) {
  test(`a module saved as ${form} is bundled`, async (t) => {
    assert.equal(await descriptionIn(t, 'shop.yang', save(SHOP)), 'Café');
  });
}

for (const name of ['SHOP.YANG', 'shop.Yang', "l'été (1).yang"]) {
  test(`a module in ${name} is bundled`, async (t) => assert.equal(await descriptionIn(t, name, SHOP), 'Café'));
}

test('no text of a module becomes code in a bundle', async (t) => {
  const text = `"; process.exit(3); \` \${process.exit(4)} */ \\ \u2028 </script> import.meta.url`;
  assert.equal(await descriptionIn(t, 'a.yang', `${HEAD} description '${text}'; }`), text);
});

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
