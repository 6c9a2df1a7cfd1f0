const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleFiles } = require('../../fuzz/seeds');
const seeded = require('../../support/random');
const { awkwardText } = require('./text');

const ESCAPES = { '\n': '\\n', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

function randomModule(random) {
  let count = 0;
  const text = () => `"${awkwardText(random).replace(/[\n\t"\\]/g, (character) => ESCAPES[character])}"`;
  const some = (make) => Array.from({ length: 1 + random.below(3) }, make).join(' ');
  const node = (depth) => {
    const name = `n${count++}`;
    const notes = some(() => random.pick([`m:inline ${text()};`, `m:block ${text()};`, 'm:flag;']));
    const inner = () => some(() => node(depth + 1));
    const kinds = [
      () => `leaf ${name} { type string; default ${text()}; units ${text()}; ${notes} }`,
      () => `leaf-list ${name} { type int8 { range "1..5 | 9" { error-message ${text()}; } } max-elements 3; }`,
      () => `anydata ${name} { must "1 < 2 and 'a' != \\"b\\""; description ${text()} + ${text()}; }`,
      () => `container ${name} { presence ${text()}; ${inner()} ${notes} }`,
      () => `list ${name} { key k; reference ${text()}; leaf k { type string; } ${inner()} }`,
      () => `choice ${name} { case ${name} { ${inner()} } }`,
    ];
    return random.pick(depth < 3 ? kinds : kinds.slice(0, 3))();
  };
  return `module m { yang-version 1.1; namespace "urn:m"; prefix m; contact ${text()}; extension flag;
    extension inline { argument a; } extension block { argument a { yin-element true; } } ${some(() => node(0))} }`;
}

const sources = Object.fromEntries(moduleFiles().map((text) => [text.match(/^module ([\w-]+)/m)[1], text]));
const parse = (text, strict) => new Registry({ strict, sources }).parse(text);

for (const [format, print] of [
  ['YANG', (schema) => schema.toString()],
  ['YIN', (schema) => schema.toYIN()],
]) {
  const assertSurvives = (text, strict, label) => {
    const schema = parse(text, strict);
    const again = parse(print(schema), strict);
    assert.deepEqual(again.toJSON(), schema.toJSON(), label);
    assert.equal(print(again), print(schema), label);
  };

  test(`random modules printed as ${format} parse to the same statements`, () => {
    for (let seed = 0; seed < 150; seed++) assertSurvives(randomModule(seeded(seed)), seed % 2 === 0, `seed ${seed}`);
  });

  test(`our own modules printed as ${format} parse to the same statements`, () => {
    for (const [name, text] of Object.entries(sources)) assertSurvives(text, false, name);
  });
}
