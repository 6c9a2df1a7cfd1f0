// Run by scripts/check-install.mjs, in a folder where the package is installed as yang-js.
const assert = require('node:assert/strict');
const vm = require('node:vm');
const { build } = require('esbuild');
const Yang = require('yang-js');

const PROGRAM = `import Yang from 'yang-js';
  import Model from 'yang-js/lib/model';
  import probe from './probe.yang';
  globalThis.outcome = probe({}) instanceof Model && Yang.import('probe') === probe;`;

async function main() {
  assert.equal(require('yang-js/lib/property'), Yang.Property);
  assert.equal(require('yang-js/lib/xpath.js'), Yang.XPath);
  assert.equal(require('yang-js/schema/ietf-inet-types.yang'), Yang.import('ietf-inet-types'));
  require('yang-js/dist/yang.js');
  assert.equal(globalThis.Yang('leaf a;').tag, 'a');

  const registry = new Yang.Registry({ search: ['.'] });
  registry.import('probe');
  assert.match(require('yang-js/generate').tree(registry), /rw target/);
  await assert.rejects(require('yang-js/server').createServer({ registry: 1 }), Yang.YangError);

  const plugins = [require('yang-js/plugin').esbuild()];
  const stdin = { contents: PROGRAM, resolveDir: __dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, plugins });
  const page = { TextDecoder, TextEncoder };
  vm.runInNewContext(outputFiles[0].text, page);
  assert.equal(page.outcome, true);
  console.log('done');
}

main();
