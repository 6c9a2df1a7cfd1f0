// Debian's Neovim drives the language server, with the set-up that the manual gives. The checks are in neovim.lua.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { folderWith } = require('../support/files');

const root = path.join(__dirname, '../..');

const FILES = {
  'package.json': { name: 'site', yang: { search: ['./models'], modules: ['lab'] } },
  'models/kinds.yang': `module kinds {
  namespace "urn:kinds";
  prefix k;
  typedef cores {
    type uint8;
    description "How many cores a host has.";
  }
}
`,
  'models/lab.yang': `module lab {
  namespace "urn:lab";
  prefix l;
  import kinds {
    prefix k;
  }
  list host {
    key "name";
    leaf name {
      type string;
    }
    leaf cores {
      type k:cores;
    }
  }
}
`,
};

test('Neovim checks, navigates and edits through the language server', (t) => {
  const [, setUp] = /```lua\n(.*?)```/s.exec(fs.readFileSync(path.join(root, 'docs/editors.md'), 'utf8'));
  const folder = folderWith(t, { ...FILES, 'init.lua': setUp });
  fs.mkdirSync(path.join(folder, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(path.join(root, 'dist/bin/yang.js'), path.join(folder, 'node_modules/.bin/yang'));
  const homes = Object.fromEntries(
    ['CACHE', 'DATA', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, path.join(folder, '.nvim')]),
  );
  const script = `luafile ${path.join(__dirname, 'neovim.lua')}`;
  const options = { cwd: folder, env: { ...process.env, ...homes }, encoding: 'utf8', timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync('nvim', ['--headless', '-n', '-u', 'init.lua', '-c', script], options);
  assert.equal(status, 0, stdout + stderr);
  const checks = fs.readFileSync(path.join(__dirname, 'neovim.lua'), 'utf8').match(/^check\(/gm);
  assert.equal(stdout.match(/^ok /gm).length, checks.length);
});
