const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { assertCommitsAgree } = require('./monkey');
const { MODULES, STARTS } = require('./tangled');

const seeds = Number(process.env.SEEDS ?? 25);

for (const [name, text] of Object.entries(MODULES)) {
  test(`with ${name}, a commit agrees with a check from scratch, and a revert restores the encoding`, async () => {
    const registry = new Registry({ strict: true });
    registry.parse(text);
    await assertCommitsAgree(seeds, [{ registry, start: { 't:c': STARTS[name] } }]);
  });
}
