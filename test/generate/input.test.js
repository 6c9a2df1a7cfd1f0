const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry, YangError } = require('yang-ts');
const generate = require('yang-ts/generate');
const { moduleText } = require('../support/modules');
const { registryOf } = require('./fixture');

for (const name of Object.keys(generate)) {
  test(`${name} refuses what is no registry`, () => {
    assert.throws(() => generate[name]({}), YangError);
  });
}

test('tree refuses an unknown option', () => {
  assert.throws(() => generate.tree(registryOf(true), { dpeth: 1 }), /Did you mean "depth"/);
});

test('a schema that compiles, but is too deep to describe, gives a YangError', () => {
  const registry = new Registry({ limits: { statementDepth: 2000 } });
  registry.parse(moduleText('m', 'container c {'.repeat(1500) + '}'.repeat(1500)));
  const calls = [
    ['types'],
    ['declarationFor', 'm'],
    ['jsonSchema'],
    ['openApi'],
    ['swagger'],
    ['tree'],
    ['doc'],
    ['search', 'c'],
  ];
  // Which of them overflow varies with the engine's frames.
  const faults = calls.flatMap(([name, argument]) => {
    try {
      generate[name](registry, argument);
      return [];
    } catch (error) {
      return error instanceof YangError ? error.code : String(error);
    }
  });
  assert.deepEqual([...new Set(faults)], ['too-deep']);
});
