const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { types } = require('yang-ts/generate');
const { compile } = require('./compiler');

const page = fs.readFileSync(path.join(__dirname, '../../docs/types.md'), 'utf8');
const blockOf = (language) => new RegExp(`^\`\`\`${language}\\b.*\\n([^]*?)^\`\`\`$`, 'm').exec(page)[1];

test('the example in docs/types.md has errors on the lines that say so, and on no others', () => {
  const registry = new Registry();
  registry.parse(blockOf('yang'));
  const files = {
    'shop-types.ts': types(registry),
    'page.mts': blockOf('ts')
      .replace('./shop-types', '$&.js')
      .replace(/^.*\/\/ error:/gm, '// @ts-expect-error\n$&'),
  };
  assert.equal(compile(files), '');
});
