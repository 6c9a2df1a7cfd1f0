const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText } = require('../support/modules');

test('a misspelt built-in type gets a hint', () => {
  assert.throws(() => new Registry().parse('leaf a { type unit8; }'), /"uint8"/);
});

test('a failing import is linked once, however many ways lead to it', () => {
  const sources = { a40: moduleText('a40', 'uses none;'), b40: moduleText('b40', '') };
  for (let i = 0; i < 40; i++) {
    const body = `import a${i + 1} { prefix a; } import b${i + 1} { prefix b; }`;
    for (const name of [`a${i}`, `b${i}`]) sources[name] = moduleText(name, body);
  }
  assert.throws(
    () => new Registry({ sources }).import('a0'),
    ({ errors }) => errors.length === 1,
  );
});

test('an old submodule brings the revision of its module that includes it', () => {
  const sources = {};
  for (const date of ['2020-01-01', '2021-01-01']) {
    sources[`m@${date}`] = moduleText('m', `include s { revision-date ${date}; } revision ${date};`);
    sources[`s@${date}`] =
      `submodule s { yang-version 1.1; belongs-to m { prefix m; } revision ${date}; anyxml y${date}; }`;
  }
  const registry = new Registry({ strict: true, sources });
  registry.import('s@2020-01-01');
  assert.deepEqual(
    registry.paths().map(({ path }) => path),
    ['/m:y2020-01-01'],
  );
  delete sources['m@2020-01-01'];
  assert.throws(() => new Registry({ sources }).import('s@2020-01-01'), /no revision of it was found/);
});
