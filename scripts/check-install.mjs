// Installs the package as users do, from a tarball of the working tree and from a git URL of the last commit, and runs
// the project in test/product/package/installed on each.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = path.resolve(fileURLToPath(new URL('..', import.meta.url)));
const tsc = path.join(root, 'node_modules/typescript/bin/tsc');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-install-'));

/** These entries are YANG text, for which there are no declarations to check. */
const YANG_ENTRIES = ['schema/ietf-yang-library.js', 'schema/ietf-yang-library@2016-06-21.yang'];

/** Gives all that the command printed, and throws if it fails. */
function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

const install = (cwd, ...names) => run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...names);

function pack() {
  run(root, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = fs.readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return path.join(scratch, tarball);
}

/** Composes a core with the installed command, and runs it once its sources are gone. */
function checkComposer(folder, library = 'yang-ts') {
  const sources = path.join(folder, 'core-sources');
  fs.mkdirSync(path.join(sources, 'm/rpc'), { recursive: true });
  const imports = 'import ietf-inet-types { prefix inet; }';
  const rpc = 'rpc port { output { leaf port { type inet:port-number; } } }';
  fs.writeFileSync(path.join(sources, 'm.yang'), `module m { namespace urn:m; prefix m; ${imports} ${rpc} }`);
  fs.writeFileSync(path.join(sources, 'm/rpc/port.mjs'), 'export default () => ({ port: 830 });');
  run(sources, path.join(folder, 'node_modules/.bin/ycc'), '-o', '../m.core', 'm');
  fs.rmSync(sources, { recursive: true });
  const script = `require('${library}/composer').load('m.core').eval().do('/m:port').then(({ port }) => console.log('%s', port))`;
  assert.equal(run(folder, process.execPath, '-e', script), '830\n');
}

function checkCommand(folder) {
  const samples = path.join(folder, 'samples');
  fs.cpSync(path.join(root, 'test/cli/files'), samples, { recursive: true });
  for (const [line, expected] of [
    ['--version', /^\d+\.\d+/],
    ['lint router.yang ietf-inet-types', /^$/],
    ['validate router site.json site.xml site.yaml', /^$/],
    ['convert -f yaml router site.xml', /country: "no"/],
    ['tree router', /\+--rw port\* \[name\]/],
    ['paths router', /port\/mtu/],
    ['find count(//port) router site.json', /^2\n$/],
    ['diff -o change.json router site.json site.xml', /^$/],
    ['patch router site.json change.json', /"mtu": 1500/],
    ['types router', /mtu: number/],
    ['json-schema router', /2020-12/],
    ['compose site.json', /key name;/],
  ]) {
    assert.match(run(samples, path.join(folder, 'node_modules/.bin/yang'), ...line.split(' ')), expected);
  }
}

/** The server's packages are optional peers, so a plain install lacks them and must say what to add. */
function checkMissingPeer(folder) {
  const yang = path.join(folder, 'node_modules/.bin/yang');
  const { status, stderr } = spawnSync(yang, ['serve', '--port', '0', 'samples/router.yang'], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 30_000,
  });
  assert.equal(status, 1, stderr);
  assert.match(stderr, process.version.startsWith('v20.') ? /install better-sqlite3@12/ : /install better-sqlite3@13/);
}

/** The two linters of packages are installed apart, so that `npm ci` stays small. */
function checkManifest(tarball) {
  const folder = path.join(scratch, 'linters');
  fs.mkdirSync(folder);
  install(folder, '--prefix', '.', 'publint@0.3', '@arethetypeswrong/cli@0.18');
  run(folder, path.join(folder, 'node_modules/.bin/publint'), '--strict', tarball);
  run(folder, path.join(folder, 'node_modules/.bin/attw'), tarball, '--exclude-entrypoints', ...YANG_ENTRIES);
  console.log('tarball: passes publint and arethetypeswrong');
}

function check(name, source) {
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
  checkComposer(folder);

  checkCommand(folder);
  checkMissingPeer(folder);

  // One text is compiled under both extensions, since each resolves to its own declarations.
  fs.copyFileSync(path.join(folder, 'typed.mts'), path.join(folder, 'typed.cts'));
  node(tsc, '-p', '.');
  node('typed.mjs');
  node('typed.cjs');
  console.log(`${name}: installs, runs and compiles`);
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
  checkComposer(folder, 'yang-js');
  checkCommand(folder);
  checkMissingPeer(folder);
  run(folder, path.join(folder, 'node_modules/.bin/yang'), 'types', '--beside', 'probe.yang');
  node(tsc, '-p', 'tsconfig.alias.json');
  assert.equal(node('--import', 'yang-js/register', 'alias.mjs'), '7\n');
  console.log('alias: installs, runs and compiles as yang-js');
}

try {
  const tarball = pack();
  checkManifest(tarball);
  check('tarball', tarball);
  process.stdout.write(run(root, process.execPath, 'scripts/install/check-bundlers.mjs', tarball));
  process.stdout.write(run(root, process.execPath, 'scripts/install/check-jest.mjs', tarball));
  checkAlias(tarball);
  check('git', `git+${pathToFileURL(root)}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
