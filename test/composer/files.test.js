const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const ycc = require('yang-ts/composer');
const { SAVED } = require('../product/files/support');
const { project, rpc, yang } = require('./project');

const within = (files, options) => ycc.set({ basedir: project(files), ...options });
const windows = (text) => Buffer.from(text, 'latin1');
const FILES = {
  'a.yang': yang('a', `import b { prefix b; } description "Café"; ${rpc('go')}`),
  'b.yaml': 'module:\n    b:\n        namespace: urn:b\n        prefix: b\n        description: Café\n',
  'a/rpc/go.js': "module.exports = () => ({ text: 'Café' });\n",
};

for (const [form, save] of SAVED) {
  // YAML forbids tabs as indentation, and the files above have no indentation elsewhere.
  if (form === 'tabs') continue;
  test(`schemas, handlers and cores are read as ${form}`, async () => {
    const saved = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)]));
    const text = within(saved).load('a').dump();
    const core = within({ 'a.core': save(text) }).load('a.core');
    assert.equal(core.dump(), text);
    assert.deepEqual([text.match(/Café/g).length, core.warnings], [3, []]);
    assert.equal((await core.eval().do('/a:go')).text, 'Café');
  });
}

for (const [form, files, name] of [
  ['an upper-case extension', { 'a.YANG': FILES['a.yang'], 'b.YAML': FILES['b.yaml'] }, 'a'],
  ['other names than their modules', { 'one.Yang': FILES['a.yang'], 'b (1).yang': yang('b') }, 'one'],
  ['a folder with spaces and accents', { 'é è/a.yang': FILES['a.yang'], 'é è/b.yang': yang('b') }, 'é è/a'],
]) {
  test(`the composer finds files with ${form}`, () => assert.equal(within(files).load(name).modules[0].tag, 'a'));
}

test('links in a loop do not stop a search', () => {
  const basedir = project({ 'a.yang': FILES['a.yang'], 'other.yang': yang('b') });
  fs.symlinkSync('loop.yang', path.join(basedir, 'loop.yang'));
  fs.symlinkSync('.', path.join(basedir, 'self'));
  assert.equal(ycc.set({ basedir }).load('a').modules[0].tag, 'a');
});

for (const strict of [false, true]) {
  test(`Windows-1252 in a description is a warning, with strict ${strict}`, () => {
    const composer = within({ 'w.yang': windows(yang('w', 'description "Café";')) }, { strict });
    const core = composer.load('w');
    const places = core.warnings.map(({ code, file, line }) => [code, path.basename(file), line]);
    assert.deepEqual(places, [['invalid-encoding', 'w.yang', 2]]);
    assert.equal(composer.warnings, core.warnings);
    assert.deepEqual(ycc.load(core.dump()).warnings, []);
    assert.match(String(composer.parse('w')), /Café/);
    assert.equal(composer.warnings.length, 1);
  });
}

for (const [form, name, content, message] of [
  ['Windows-1252 in a default', 'w.yang', windows(yang('w', 'leaf a { type string; default é; }')), /not UTF-8/],
  ['Windows-1252 in YAML', 'w.yaml', windows(FILES['b.yaml']), /w\.yaml:5:\d+: .*not UTF-8/],
  ['a web page', 'w.yang', '<!DOCTYPE html>\n<html></html>', /HTML page/],
  ['an empty module', 'w.yang', '', /empty/],
  ['empty YAML', 'w.yaml', '\n', /empty/],
  ['a repeated key', 'w.yaml', 'module:\n  w:\n    prefix: a\n    prefix: b\n', /w\.yaml:4:5: .*more than once/],
  ['a core under the name of a schema', 'w.yang', ycc.load(yang('w')).dump(), /Found a core/],
]) {
  test(`the composer refuses ${form} by name`, () => {
    assert.throws(() => within({ [name]: content }, { strict: true }).load(name), { message });
  });
}
