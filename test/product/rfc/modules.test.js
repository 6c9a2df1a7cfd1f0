const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText, registryOf } = require('../../support/modules');

const submodule = (name, body) => `submodule ${name} { yang-version 1.1; belongs-to m { prefix mp; } ${body} }`;
const deviation = (path, deviate) => `import m { prefix m; } deviation ${path} { deviate ${deviate} }`;

for (const [behaviour, bodies, sources] of [
  [
    'a deviation replaces a config that is only inherited (7.20.3.2, 7.21.1)',
    { m: 'leaf a { type string; }', d: deviation('/m:a', 'replace { config false; }') },
  ],
  [
    'a child states a better status than its parent (7.21.2)',
    { m: 'container c { status obsolete; leaf a { status current; type string; } }' },
  ],
  [
    'submodules include each other (5.1)',
    { m: 'include s; include t;' },
    {
      s: submodule('s', 'include t; typedef one { type string; } leaf a { type two; }'),
      t: submodule('t', 'include s; typedef two { type int8; } leaf b { type one; }'),
    },
  ],
]) {
  test(`it is valid that ${behaviour}`, () => assert.deepEqual(registryOf(bodies, { sources }).warnings, []));
}

for (const [slip, code, bodies] of [
  ['a list with no nodes (14)', 'missing-statement', { m: 'list l { config false; }' }],
  [
    "a key's default outside its type (7.6.4)",
    'invalid-default',
    { m: 'list l { key k; leaf k { type int8; default x; } }' },
  ],
  ['a value with a leading zero (14)', 'invalid-enum', { m: 'leaf a { type enumeration { enum x { value 01; } } }' }],
  [
    'fraction-digits in hexadecimal (14)',
    'invalid-fraction-digits',
    { m: 'leaf a { type decimal64 { fraction-digits 0x2; } }' },
  ],
  ['a position with a sign (14)', 'invalid-bit', { m: 'leaf a { type bits { bit x { position +1; } } }' }],
]) {
  test(`${slip} is refused in the strict dialect, and warned of in the default one`, () => {
    assert.throws(() => registryOf(bodies), { code });
    assert.deepEqual(
      registryOf(bodies, { strict: false }).warnings.map((warning) => warning.code),
      [code],
    );
  });
}

test('two modules cannot share a namespace (5.3)', () => {
  const registry = registryOf({ m: '' });
  assert.throws(() => registry.parse(moduleText('n', '').replace('urn:n', 'urn:m')), { code: 'duplicate-namespace' });
});

test('a submodule cannot include itself', () => {
  const sources = { s: submodule('s', 'include s;') };
  assert.throws(() => registryOf({ m: 'include s;' }, { sources }), { code: 'circular-import' });
});

test('one run reports the faults of every stage', () => {
  const faults = [
    'leaf a { type nothing; }',
    'leaf b { type int8; default 300; }',
    'list c { leaf x { type string; } }',
    'uses nothing;',
    'augment /nothing { leaf x { type string; } }',
    'leaf d { type leafref { path "../nothing"; } }',
    'leaf e { type string; must "1 +"; }',
    'leaf f { type string; config maybe; }',
    'leaf g { type string { pattern "("; } }',
    'deviation /nothing { deviate not-supported; }',
  ];
  assert.throws(
    () => new Registry({ strict: true }).parse(moduleText('m', `\n${faults.join('\n')}`)),
    ({ errors }) => {
      assert.deepEqual(
        errors.map(({ line }) => line).sort((a, b) => a - b),
        faults.map((_, index) => index + 2),
      );
      return true;
    },
  );
});
