const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { folderWith } = require('../support/files');
const source = require('../support/source');

const { Document } = source('lsp/document');
const { Projects } = source('lsp/server/projects');

test("a file has the settings of the nearest package.json with the key, and the editor's go before those", (t) => {
  const yang = { search: ['./models', 'vendor'], modules: ['lab', './extra.yang'], device: 7, lenientModules: true };
  const folder = folderWith(t, {
    'site/package.json': { yang, dependencies: { vendor: '1' } },
    'site/data/package.json': {},
    'node_modules/vendor/v.yang': '',
  });
  const warnings = [];
  const kinds = [{ takes: () => true, create: (project) => project }];
  const projects = new Projects(kinds, new Map(), ({ message }) => warnings.push(message));
  Object.assign(projects, { folders: [folder], editorSettings: { lenientModules: false, features: { lab: {} } } });
  const projectOf = (name) => projects.languageOf(new Document(path.join(folder, name), ''));

  assert.deepEqual(projectOf('site/data/a.json').settings, {
    search: [path.join(folder, 'site/models'), path.join(folder, 'node_modules/vendor')],
    modules: ['lab', path.join(folder, 'site/extra.yang')],
    lenientModules: false,
    features: { lab: [] },
  });
  assert.equal(projectOf('site/b.yang'), projectOf('site/data/a.json'));
  assert.deepEqual(projectOf('other/c.yang').search, [folder]);
  assert.match(warnings.join(), /^Found 7 for "device" in .*package.json. Expected the path of a file.$/);
});
