const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { folderWith } = require('./files');

const root = path.join(__dirname, '../..');

/** Runs Lua in Neovim, with the set-up that the manual gives, in a project of these files. Each `check` must pass. */
function runInNeovim(t, files, script) {
  const [, setUp] = /```lua\n(.*?)```/s.exec(fs.readFileSync(path.join(root, 'docs/editors.md'), 'utf8'));
  const folder = folderWith(t, { ...files, 'init.lua': setUp, 'checks.lua': script });
  fs.mkdirSync(path.join(folder, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(path.join(root, 'dist/bin/yang.js'), path.join(folder, 'node_modules/.bin/yang'));
  const homes = Object.fromEntries(
    ['CACHE', 'DATA', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, path.join(folder, '.nvim')]),
  );
  const options = { cwd: folder, env: { ...process.env, ...homes }, encoding: 'utf8', timeout: 120_000 };
  const flags = ['--headless', '-n', '-u', 'init.lua', '-c', 'luafile checks.lua'];
  const { status, stdout, stderr } = spawnSync('nvim', flags, options);
  assert.equal(status, 0, stdout + stderr);
  assert.equal(stdout.match(/^ok /gm).length, script.match(/^check\(/gm).length);
}

module.exports = { runInNeovim };
