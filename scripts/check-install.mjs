// Installs the package as users do, from a tarball of the working tree and from a git URL of the last commit, and runs
// every command, every entry and the project in test/product/package/installed on each.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkCommands } from './install/commands.mjs';
import { checkMissingDriver, checkPeers } from './install/peers.mjs';
import { binIn, install, root, run } from './install/run.mjs';

const tsc = path.join(root, 'node_modules/typescript/bin/tsc');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-install-'));

/** These entries are YANG text, for which there are no declarations to check. */
const YANG_ENTRIES = ['schema/ietf-yang-library.js', 'schema/ietf-yang-library@2016-06-21.yang'];

function pack() {
  run(root, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = fs.readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return path.join(scratch, tarball);
}

/** The two linters of packages are installed apart, so that `npm ci` stays small. */
function checkManifest(tarball) {
  const folder = path.join(scratch, 'linters');
  fs.mkdirSync(folder);
  install(folder, '--prefix', '.', 'publint@0.3', '@arethetypeswrong/cli@0.18');
  run(folder, binIn(folder, 'publint'), '--strict', tarball);
  run(folder, binIn(folder, 'attw'), tarball, '--exclude-entrypoints', ...YANG_ENTRIES);
  console.log('tarball: passes publint and arethetypeswrong');
}

async function check(name, source) {
  const folder = path.join(scratch, name);
  const node = (...args) => run(folder, process.execPath, ...args);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
  install(folder, source);
  assert.ok(!fs.existsSync(path.join(folder, 'node_modules/@types')), 'The package must bring no @types.');

  assert.equal(node('--pending-deprecation', '-e', "require('yang-ts')"), '');
  assert.equal(node('--pending-deprecation', '--input-type=module', '-e', "import 'yang-ts'"), '');

  fs.cpSync(path.join(root, 'test/product/package/installed'), folder, { recursive: true });
  assert.equal(node('script.cjs'), 'done\n');
  assert.equal(node('--enable-source-maps', 'trace.cjs'), 'done\n');
  assert.match(node('entries.mjs'), /^done\n/);
  checkCommands(folder);

  // One text is compiled under both extensions, since each resolves to its own declarations.
  fs.copyFileSync(path.join(folder, 'typed.mts'), path.join(folder, 'typed.cts'));
  node(tsc, '-p', '.');
  node('typed.mjs');
  node('typed.cjs');
  await checkPeers(folder);
  console.log(`${name}: installs, runs and compiles, and names each peer that it lacks`);
}

/** A program for yang-js changes one line of its package.json. */
function checkAlias(tarball) {
  const folder = path.join(scratch, 'alias');
  const node = (...args) => run(folder, process.execPath, ...args);
  fs.cpSync(path.join(root, 'test/product/package/installed'), folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
  install(folder, `yang-js@file:${tarball}`, 'unplugin@2', 'esbuild@0.28');
  assert.ok(!fs.existsSync(path.join(folder, 'node_modules/yang-ts')), 'The package must be there as yang-js only.');
  assert.equal(node('alias.cjs'), 'done\n');
  checkCommands(folder, 'yang-js');
  checkMissingDriver(folder);
  run(folder, binIn(folder, 'yang'), 'types', '--beside', 'probe.yang');
  node(tsc, '-p', 'tsconfig.alias.json');
  assert.equal(node('--import', 'yang-js/register', 'alias.mjs'), '7\n');
  console.log('alias: installs, runs and compiles as yang-js');
}

try {
  const tarball = pack();
  checkManifest(tarball);
  await check('tarball', tarball);
  process.stdout.write(run(root, process.execPath, 'scripts/install/check-bundlers.mjs', tarball));
  process.stdout.write(run(root, process.execPath, 'scripts/install/check-jest.mjs', tarball));
  checkAlias(tarball);
  await check('git', `git+${pathToFileURL(root)}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
