const assert = require('node:assert/strict');
const { test } = require('node:test');
const source = require('../support/source');

const { scan } = source('syntax/scanner');
const { foldedContentOf } = source('syntax/folded');

const plain = ({ keyword, argument, line, column, children }) => [keyword, argument, line, column, children.map(plain)];

for (const [what, body] of [
  ['braces in strings', `description "} { \\" }"; reference '} " {';`],
  ['braces and quotes in comments', `// } it's\n /* { " */ leaf x { type int8; } /**/`],
  ['quotes within words', `description don't; leaf x { units 5"; } reference isn't;`],
  ['joined strings', `must "a}"+'}b'/* } */+"{";`],
  ['slashes', `leaf x { type leafref { path /a/b; } } must "a//b";`],
  ['a string that ends in a backslash', `description "a\\\\"; leaf x { description '\\'; }`],
  ['a long block', `list l { ${'leaf x { description "text"; }\n'.repeat(2000)} }`],
  ['many escapes', `description "${'\\n}'.repeat(3000)}";`],
]) {
  test(`a folded block with ${what} has the statements of a scanned one`, () => {
    const text = `module m {\n container c { container d { ${body} } }\n leaf after { type int8; } }`;
    assert.deepEqual(plain(scan(text, { folds: true })), plain(scan(text)));
  });
}

test('a fault in a folded block stays in it', () => {
  const [broken, sound] = scan('module m { leaf a { type int8 }\n leaf b { type int8; } }', { folds: true }).children;
  assert.deepEqual([foldedContentOf(broken).code, broken.children], ['syntax', []]);
  assert.equal(sound.children[0].argument, 'int8');
});

test('blocks that never end, or nest too deep, are refused at once', () => {
  assert.throws(() => scan('module m { container c { description "} }', { folds: true }), /no closing quote/);
  assert.throws(
    () => scan(`module m { ${'container c {'.repeat(300)}${'}'.repeat(301)}`, { folds: true }),
    /nest more than/,
  );
});
