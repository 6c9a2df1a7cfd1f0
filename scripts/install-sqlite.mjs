// Installs the SQLite driver for the tests and the benchmarks, unless it is there. It is not among the devDependencies
// for two reasons: compiling it can take more than a minute, which `npm ci` would then spend before every first
// `npm start`, and no one version runs on both Node 20 and Node 24 (see docs/storage.md).
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

const root = new URL('..', import.meta.url);
const manifest = new URL('node_modules/better-sqlite3/package.json', root);
const wanted = process.version.startsWith('v20.') ? '12' : '13';
const installed = fs.existsSync(manifest) ? JSON.parse(fs.readFileSync(manifest, 'utf8')).version : '';

if (!installed.startsWith(`${wanted}.`) || /^12\.[0-7]\./.test(installed)) {
  console.log(`Installing better-sqlite3@${wanted}. This happens once, and may take a minute or two.`);
  // Without --save-dev, npm takes the package for the optional peer that package.json names, and leaves it out.
  const command = `npm install --save-dev --no-save --no-audit --no-fund better-sqlite3@${wanted}`;
  // The shell finds npm on Windows too, where it is a batch file.
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status ?? 1;
}
