// These tests are about the bundle as it is shipped, so they need the full build that `npm run test:long` makes.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { gzipSync } = require('node:zlib');

const root = path.join(__dirname, '../../..');

const TARGET = 80_000;
/** The target is not met. This stops the bundle from growing unnoticed, until it is. */
const LIMIT = 222_000;

for (const file of ['yang.js', 'yang.mjs']) {
  test(`${file} is at most ${LIMIT} bytes gzipped`, (t) => {
    const { length } = gzipSync(fs.readFileSync(path.join(root, 'dist', file)), { level: 9 });
    t.diagnostic(`${file} is ${length} bytes gzipped. The target is ${TARGET}.`);
    assert.ok(length <= LIMIT, `${file} is ${length} bytes gzipped after a full build. The limit is ${LIMIT}.`);
  });
}

/** Tests of the public API that need no files. They show that minifying changed no behaviour. */
const SUITES = [
  ...['json', 'xml', 'patch', 'metadata'].map((name) => `codec/${name}`),
  ...['bindings', 'events', 'live-schema', 'writes'].map((name) => `model/${name}`),
  ...['annotations', 'complex-types', 'structures'].map((name) => `schema/extensions/${name}`),
  'compat/data-objects',
  'expression/data',
  'datastore/retrieve',
  'registry/load',
  'product/rfc/data',
];

test('the tests of the public API pass against the bundle', () => {
  const { NODE_TEST_CONTEXT: _, ...env } = process.env;
  const files = SUITES.map((name) => path.join(root, 'test', `${name}.test.js`));
  const flags = ['--require', require.resolve('./bundle-preload'), '--test', '--test-reporter=dot'];
  const { status, stdout } = spawnSync(process.execPath, [...flags, ...files], { env, encoding: 'utf8' });
  assert.equal(status, 0, stdout);
});
