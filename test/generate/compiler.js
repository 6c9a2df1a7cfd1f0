const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const root = path.join(__dirname, '../..');
const manifest = require.resolve('typescript/package.json');
const tsc = path.join(path.dirname(manifest), require(manifest).bin.tsc);

const compilerOptions = {
  strict: true,
  noEmit: true,
  target: 'es2022',
  module: 'node16',
  lib: ['es2023'],
  types: [],
  allowArbitraryExtensions: true,
};

/** What `tsc` prints for these files, given by name, in a project that has the built package. */
function compile(files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-types-'));
  try {
    const all = { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) };
    for (const [name, text] of Object.entries(all)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    }
    fs.mkdirSync(path.join(folder, 'node_modules'));
    fs.symlinkSync(root, path.join(folder, 'node_modules/yang-ts'), 'junction');
    const { status, stdout, stderr } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
    return stdout + stderr || (status === 0 ? '' : `tsc ended with status ${status}`);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { compile };
