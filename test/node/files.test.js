const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { beforeEach, test } = require('node:test');
const Yang = require('yang-ts');
const { folderWith } = require('../support/files');

const { Registry } = Yang;
const mod = (name, body = '') => `module ${name} {\nnamespace "urn:${name}"; prefix ${name};\n${body} }`;
const dated = (date) => mod('lib', `revision ${date};`);
const USER = mod('user', 'import lib { prefix l; }');

beforeEach(() => Yang.clear());

for (const [spec, revision] of [
  ['lib', '2022-01-01'],
  ['lib@2020-01-01', '2020-01-01'],
  ['lib@2021-01-01', '2021-01-01'],
]) {
  test(`${spec} is chosen by the text, whatever the file names say`, (t) => {
    const root = folderWith(t, {
      'lib.yang': dated('2021-01-01'),
      'a/lib@2030-01-01.yang': dated('2020-01-01'),
      'a/b/lib@2000-01-01.yang': dated('2022-01-01'),
    });
    fs.symlinkSync(root, path.join(root, 'a/loop'), 'dir');
    assert.equal(new Registry({ search: [root] }).import(spec).revision[0].tag, revision);
  });
}

test("a missing import names the importer's line, the places searched and the revisions there", (t) => {
  const user = mod('user', 'import lib { prefix l; revision-date 1999-01-01; }');
  const root = folderWith(t, { 'user.yang': user, 'lib.yang': dated('2021-01-01') });
  assert.throws(
    () => new Registry({ search: [root] }).import('user'),
    ({ line, file, reason }) =>
      line === 3 && file === path.join(root, 'user.yang') && reason.includes(root) && reason.includes('2021-01-01'),
  );
});

test('an import cannot name a file outside the folders', (t) => {
  const root = folderWith(t, { 'in/user.yang': mod('user', 'import "../lib" { prefix l; }'), 'lib.yang': mod('lib') });
  assert.throws(() => new Registry({ search: [path.join(root, 'in')] }).import('user'), Yang.YangError);
  assert.equal(Yang.resolve(path.join(root, 'in'), '../lib'), null);
});

test("the user's copy beats the bundled one, which is the last resort", (t) => {
  const root = folderWith(t, { 'ietf-inet-types.yang': mod('ietf-inet-types', 'revision 2001-01-01;') });
  assert.equal(new Registry({ search: [root] }).import('ietf-inet-types').revision[0].tag, '2001-01-01');
  assert.equal(new Registry().import('ietf-inet-types').revision[0].tag, '2013-07-15');
});

test('require loads a module with what lies beside it, once', (t) => {
  const root = folderWith(t, { 'user.yang': USER, 'lib@2021-01-01.yang': dated('2021-01-01') });
  const user = require(path.join(root, 'user.yang'));
  assert.equal(user.import[0].module, Yang.require('lib'));
  assert.equal(Yang.import('user.yang', { basedir: root }), user);
  assert.equal(new Registry().import(path.join(root, 'user.yang')).tag, 'user');
});

test('the hint for a missing module names the option that finds it', (t) => {
  const root = folderWith(t, { 'lib.yang': dated('2021-01-01') });
  assert.throws(() => Yang.import('lib'), { hint: 'To search another folder, add the option basedir.' });
  assert.equal(Yang.import('lib', { basedir: root }).tag, 'lib');
  assert.throws(() => new Registry().import('lib'), { hint: 'To search another folder, add the option search.' });
  assert.equal(new Registry({ search: root }).import('lib').tag, 'lib');
});

test('a package.json may start with a byte-order mark', (t) => {
  const root = folderWith(t, { 'x/lib.yang': '' });
  fs.writeFileSync(path.join(root, 'package.json'), '\ufeff{"yang":{"search":["x"]}}');
  assert.equal(Yang.resolve(root, 'lib'), path.join(root, 'x/lib.yang'));
});

for (const [rule, files, expected] of [
  ['yang.resolve', { 'package.json': { yang: { resolve: { lib: './x/any.yang' } } }, 'x/any.yang': '' }, 'x/any.yang'],
  ['models', { 'package.json': { models: { lib: './bound.js' } }, 'bound.js': '' }, 'bound.js'],
  ['yang.search', { 'package.json': { yang: { search: ['x'] } }, 'x/lib.yang': '' }, 'x/lib.yang'],
  ['yang.order', { 'package.json': { yang: { order: ['.yang', '.js'] } }, 'lib.js': '', 'lib.yang': '' }, 'lib.yang'],
  [
    'a dependency',
    {
      'package.json': { dependencies: { dep: '*' }, models: { lib: 'dep' } },
      'node_modules/dep/package.json': { yang: { search: ['../..', 'schema'] } },
      'node_modules/dep/schema/lib.yang': '',
    },
    'node_modules/dep/schema/lib.yang',
  ],
  ['the folder itself', { 'package.json': {}, 'app/lib.yang': '', 'lib.js': '' }, 'app/lib.yang'],
]) {
  test(`resolve follows ${rule}`, (t) => {
    const root = folderWith(t, { ...files, 'app/main.js': '' });
    assert.equal(Yang.resolve(path.join(root, 'app'), 'lib'), path.join(root, expected));
  });
}

test('an import may lead to a script that exports a bound expression', (t) => {
  const root = folderWith(t, {
    'user.yang': USER,
    'lib.yang': mod('lib', 'feature f;'),
    'lib.js': "module.exports = require('./lib.yang').bind({ 'feature(f)': 'bound' });",
    'other.js': 'module.exports = 7;',
  });
  const { module } = Yang.import(path.join(root, 'user.yang')).import[0];
  assert.equal(module.feature[0].binding, 'bound');
  assert.equal(Yang.import(path.join(root, 'lib.js')), module);
  assert.throws(() => Yang.import(path.join(root, 'other.js')), { code: 'not-a-schema' });
  assert.throws(() => Yang.import(path.join(root, 'none.yang')), { code: 'unreadable-file' });
});

test('importing a submodule implements its module', (t) => {
  const part = 'submodule part { belongs-to whole { prefix w; } leaf l { type int8; } }';
  const registry = new Registry({
    search: [folderWith(t, { 'whole.yang': mod('whole', 'include part;'), 'part.yang': part })],
  });
  assert.equal(registry.import('part').kind, 'submodule');
  assert.deepEqual(
    registry.paths('whole').map((row) => row.path),
    ['/whole:l'],
  );
});

test('bytes that are not UTF-8 give a warning by position', (t) => {
  const root = folderWith(t, { 'lib.yang': Buffer.from(mod('lib', 'description "é";'), 'latin1') });
  assert.equal(new Registry({ search: [root] }).import('lib').description.tag, 'é');
  const strict = new Registry({ search: [root], strict: true });
  strict.import('lib');
  assert.deepEqual(
    strict.warnings.map(({ line, column }) => [line, column]),
    [[3, 14]],
  );
});
