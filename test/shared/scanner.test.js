const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const source = require('../support/source');
const { shapeOf } = require('../syntax/support');

const { scan } = source('syntax/scanner');
const { print } = source('syntax/printer');
const { scanWithYangParser } = source('syntax/foreign');
const { DEFAULT_LIMITS } = source('base/limits');

const corpus = path.join(__dirname, '../../../shared/corpus');
const sample = fs
  .readdirSync(corpus, { recursive: true })
  .filter((name) => name.endsWith('.yang'))
  .sort()
  .filter((_, index) => index % 10 === 0);

for (const name of sample) {
  test(`${name} scans as yang-parser reads it, and prints back`, () => {
    const text = fs.readFileSync(path.join(corpus, name), 'utf8').replaceAll('\r\n', '\n');
    const top = scan(text);
    // yang-parser stays in YANG 1.1 mode once it has met such a module, so each text gets a fresh copy.
    delete require.cache[require.resolve('yang-parser')];
    assert.deepEqual(shapeOf(top), shapeOf(scanWithYangParser(text, DEFAULT_LIMITS)));
    assert.deepEqual(shapeOf(scan(print(top))), shapeOf(top));
  });
}
