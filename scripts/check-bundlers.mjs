// Builds the app in test/plugin/app with each bundler, from a tarball, and runs the result without Node's globals.
// Usage: node scripts/check-bundlers.mjs TARBALL
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import vm from 'node:vm';

const TOOLS = ['unplugin@2', 'vite@7', 'rollup@4', '@rollup/plugin-node-resolve@16', 'webpack@5', 'esbuild@0.28'];
const tarball = path.resolve(process.argv[2]);
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-bundlers-')));
const app = path.join(scratch, 'app');
const read = (file) => fs.readFileSync(path.join(app, file), 'utf8');
const write = (file, text) => fs.writeFileSync(path.join(app, file), text);

function run(expectedStatus, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: app, encoding: 'utf8' });
  assert.equal(status, expectedStatus, `${command} ${args.join(' ')}:\n${stdout}${stderr}`);
  return stdout + stderr;
}

const install = (...names) => run(0, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...names);

function check(bundler) {
  const build = (status, entry) => run(status, process.execPath, 'build.mjs', bundler, entry);
  assert.equal(build(0, './src/outside.mjs'), '');
  const code = read(`out/${bundler}.js`);
  const printed = [];
  vm.runInNewContext(code, { console: { log: (line) => printed.push(JSON.parse(line)) }, TextDecoder, TextEncoder });
  assert.deepEqual(printed, [JSON.parse(read('expected.json')), 'outside']);
  assert.equal(code.split('Text of kinds').length, 2, 'A shared text must be there once.');
  assert.ok(!code.includes(scratch), 'The bundle must have no absolute path.');
  assert.match(build(1, './src/bad.mjs'), /broken\.yang:3:\d+: .*"strnig"/);
  console.log(`${bundler}: builds, runs and reports a bad module`);
}

try {
  fs.cpSync(new URL('../test/plugin/app', import.meta.url), app, { recursive: true });
  write('package.json', '{ "private": true }\n');
  write('../outside.yang', 'module outside { namespace urn:o; prefix o; }');
  write(
    'src/outside.mjs',
    "import './main.mjs'; import o from '../../outside.yang'; console.log(JSON.stringify(o.tag));",
  );
  write('models/broken.yang', 'module broken {\n  namespace urn:b; prefix b;\n  leaf a { type strnig; }\n}');
  write('src/bad.yang', 'module bad { namespace urn:bad; prefix bad; import broken { prefix b; } }');
  write('src/bad.mjs', "import bad from './bad.yang'; console.log(bad);");

  install(tarball);
  assert.match(run(1, process.execPath, '-e', "require('yang-ts/plugin').vite()"), /npm install --save-dev unplugin/);
  const registered = run(0, process.execPath, '--import', 'yang-ts/register', 'src/main.mjs');
  assert.deepEqual(JSON.parse(registered), JSON.parse(read('expected.json')));
  install(...TOOLS);
  for (const bundler of ['vite', 'rollup', 'webpack', 'esbuild']) check(bundler);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
