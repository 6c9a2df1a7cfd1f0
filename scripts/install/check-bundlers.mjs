// Builds the app in test/plugin/app with each bundler, from a tarball, and runs the result without Node's globals.
// Usage: node scripts/install/check-bundlers.mjs TARBALL
import assert from 'node:assert/strict';
import vm from 'node:vm';
import { scratchApp } from './scratch-app.mjs';

const TOOLS = ['unplugin@2', 'vite@7', 'rollup@4', '@rollup/plugin-node-resolve@16', 'webpack@5', 'esbuild@0.28'];
const { tarball, scratch, read, write, run, install, remove } = scratchApp('plugin/app');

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
  remove();
}
