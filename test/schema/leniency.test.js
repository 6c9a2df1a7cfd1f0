const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

const moduleOf = (body) => `module m { namespace "urn:m"; prefix m; ${body} }`;

test('an unknown status is a warning in the default dialect, and counts as current', () => {
  const text = moduleOf('typedef t { type string; status planned; } leaf a { type t; }');
  const registry = new Yang.Registry();
  assert.equal(registry.parse(text).typedef[0].status.tag, 'planned');
  assert.deepEqual(
    registry.warnings.map(({ code }) => code),
    ['invalid-argument'],
  );
  assert.throws(() => new Yang.Registry({ strict: true }).parse(text), { code: 'invalid-argument' });
});

for (const [behaviour, body, taken, refused] of [
  ['its own range', 'leaf a { type decimal64 { range "0..2.75"; } }', [0, 2.5, 2.75], [2.76, 3, 1.125]],
  [
    'the range of a derived type',
    'typedef t { type decimal64 { range "-5..5"; } } leaf a { type t { range "min..0.125"; } }',
    [-5, 0.125],
    [-5.001, 0.126],
  ],
]) {
  test(`a decimal without fraction-digits has the digits of ${behaviour}`, () => {
    const schema = Yang(moduleOf(body));
    const passing = [...taken, ...refused].filter((a) => schema.check({ a }).length === 0);
    assert.deepEqual(passing, taken);
  });
}
