const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { format } = require('yang-ts/generate');
const { formatFaithfully } = require('../support/formatting');

const corpus = path.join(__dirname, '../../../shared/corpus');
const names = fs.readdirSync(corpus, { recursive: true }).filter((name) => name.endsWith('.yang'));
const read = (name) => fs.readFileSync(path.join(corpus, name), 'utf8');

for (const name of names) {
  test(`formatting ${name} keeps its statements and comments, and is stable`, () => {
    formatFaithfully(read(name));
  });
}

test('formatting leaves nearly all lines as they are in those modules of the IETF that are indented by two', (t) => {
  let [all, kept] = [0, 0];
  const texts = names.filter((name) => name.startsWith('ietf')).map(read);
  const byTwo = texts.filter((text) => /^ {2}(namespace|belongs-to)\b/m.test(text));
  assert.ok(byTwo.length > 0.9 * texts.length);
  for (const text of byTwo) {
    const after = new Set(format(text).split('\n'));
    const before = text.split('\n');
    all += before.length;
    kept += before.filter((line) => after.has(line)).length;
  }
  t.diagnostic(`${kept} of ${all} lines stay`);
  assert.ok(kept / all > 0.95);
});
