// Run by scripts/check-install.mjs and by package.test.js, with --enable-source-maps.
// The first frame of each error must be a line of the package's TypeScript source that makes an error.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const Yang = require('yang-ts');

const src = path.join(path.dirname(require.resolve('yang-ts/package.json')), 'src');

function leadsToSource({ stack }) {
  const [, file, line] = /^\s+at (?:.*\()?(?:file:\/\/)?(.+?):(\d+):\d+\)?$/m.exec(stack);
  assert.ok(file.startsWith(src) && file.endsWith('.ts'), stack);
  assert.match(fs.readFileSync(file, 'utf8').split('\n')[line - 1], /new YangError\(/, stack);
  return true;
}

async function main() {
  assert.throws(() => new Yang.Registry({ limits: 1 }), leadsToSource);
  assert.throws(() => Yang('leaf a { type strnig; }'), leadsToSource);
  assert.throws(() => require('yang-ts/generate').tree(1), leadsToSource);
  await assert.rejects(require('yang-ts/server').createServer({ registry: 1 }), leadsToSource);
  const inBrowser = await import(pathToFileURL(path.join(src, '../dist/yang.mjs')));
  assert.throws(() => new inBrowser.Registry({ limits: 1 }), leadsToSource);
  console.log('done');
}

main();
