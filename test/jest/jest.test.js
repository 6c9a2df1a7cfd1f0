// The transform on its own. scripts/install/check-jest.mjs runs it in Jest.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const transformer = require('yang-ts/jest');

function project(t) {
  const rootDir = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-jest-'));
  t.after(() => fs.rmSync(rootDir, { recursive: true }));
  fs.cpSync(path.join(__dirname, 'jest-app'), rootDir, { recursive: true });
  const kinds = path.join(rootDir, 'shared/kinds.yang');
  const options = { config: { rootDir }, transformerConfig: { search: '<rootDir>/shared' } };
  return {
    call: (method, more) => transformer[method]('', path.join(rootDir, 'models/dock.yang'), { ...options, ...more }),
    editImport: (from, to) => fs.writeFileSync(kinds, fs.readFileSync(kinds, 'utf8').replace(from, to)),
  };
}

test('the code gives the module, with what it imports', (t) => {
  const module = {};
  new Function('module', 'require', project(t).call('process').code)(module, require);
  assert.throws(() => module.exports({ dock: { crate: [{ id: 'a', kg: 101 }] } }), /1\.\.100/);
});

test('the cache key changes with an imported file and with the module system, and else stays', (t) => {
  const { call, editImport } = project(t);
  const key = call('getCacheKey');
  assert.equal(call('getCacheKey'), key);
  assert.notEqual(call('getCacheKey', { supportsStaticESM: true }), key);
  editImport('1..100', '1..99');
  assert.notEqual(call('getCacheKey'), key);
});

test('a fault in an imported file, a missing import and a wrong option are named', (t) => {
  const { call, editImport } = project(t);
  assert.throws(() => call('process', { transformerConfig: {} }), /dock\.yang:7:\d+: .*"kinds"/);
  assert.throws(() => call('process', { transformerConfig: { serach: [] } }), /"serach"/);
  editImport('uint16', 'unit16');
  assert.throws(() => call('process'), /kinds\.yang:5:\d+: .*"unit16"/);
});
