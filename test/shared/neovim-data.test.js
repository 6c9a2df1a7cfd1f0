// Debian's Neovim edits data through the language server. The checks are in neovim-data.lua.
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { LAB, RACK } = require('../support/lab');
const { runInNeovim } = require('../support/neovim');

const FILES = {
  'package.json': { name: 'site', yang: { search: ['./models'], modules: ['lab', 'rack'] } },
  'models/lab.yang': LAB,
  'models/rack.yang': RACK,
  'site.json': { 'lab:lab': { host: [{ name: 'é', mode: 'up', cores: 99 }] } },
  'site.xml': '<lab xmlns="urn:lab"><host><name>a</name><mode>on</mode>\n<system>b</system>\n</host></lab>\n',
  'site.yaml': 'lab:lab:\n  host:\n    - name: a\n      mode: on\n      cores: 40\n',
};

const read = (name) => fs.readFileSync(path.join(__dirname, name), 'utf8');

test('Neovim checks, describes and completes data', (t) => {
  const [functions] = read('neovim.lua').split(/^check\(/m);
  runInNeovim(t, FILES, functions + read('neovim-data.lua'));
});
