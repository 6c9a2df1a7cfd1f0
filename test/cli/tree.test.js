const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { tree } = require('yang-ts/generate');
const { moduleText, registryOf } = require('../support/modules');
const { workplace } = require('./run');

const standIn = (name, body) => `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix x; ${body} }`;

test('a tree has sections for yang-data, structures and their augments', () => {
  const sx = 'import ietf-yang-structure-ext { prefix sx; }';
  const sources = {
    'ietf-restconf': standIn('ietf-restconf', 'extension yang-data { argument name; }'),
    'ietf-yang-structure-ext': standIn(
      'ietf-yang-structure-ext',
      'extension structure { argument name; } extension augment-structure { argument path; }',
    ),
    a: moduleText(
      'a',
      `${sx} import ietf-restconf { prefix rc; } rc:yang-data d { container c; } sx:structure s { anydata k; }`,
    ),
    b: moduleText('b', `${sx} import a { prefix ap; } sx:augment-structure /ap:s { leaf z { type int8; } }`),
  };
  const registry = new Registry({ strict: true, sources });
  for (const name of ['a', 'b']) registry.import(name);
  assert.equal(
    tree(registry).replace(/\s+/g, ' '),
    'module: a yang-data d: +-- c structure s: +-- k? <anydata> +-- bp:z? int8 module: b augment-structure /ap:s: +-- z? int8 ',
  );
  assert.throws(() => tree(registry, { module: 'c' }), { code: 'module-not-found' });
});

const GROUPED = `feature f;
  grouping g { leaf a { type int8; } leaf b { config false; type int8; } }
  container c { uses g { if-feature f; } leaf own { type int8; } }`;

test('a tree has groupings if asked (RFC 8340 2.2)', () => {
  const registry = registryOf({ m: GROUPED });
  const section = '\n  grouping g:\n    +-- a?   int8\n    +--ro b?   int8\n';
  assert.equal(tree(registry, { groupings: true }), tree(registry) + section);
});

test('a tree has a grouping that is valid only as state data', () => {
  const m = `grouping g { leaf r { type leafref { path ../s; } } leaf s { config false; type int8; } }
    container c { config false; uses g; }`;
  assert.match(tree(registryOf({ m }), { groupings: true }), /grouping g:\n {4}\+-- r\? {3}-> \.\.\/s\n/);
  assert.throws(() => registryOf({ m: m.replace('c { config false;', 'c {') }), /from configuration to state/);
});

test('a tree names a used grouping in place of its nodes if asked (RFC 8340 2.2)', () => {
  const expected = 'module: m\n  +--rw c\n     +---u g {f}?\n     +--rw own?   int8\n';
  assert.equal(tree(registryOf({ m: GROUPED }), { uses: true }), expected);
});

test('a tree breaks long lines between fields and within paths (RFC 8340 3.1)', () => {
  const registry = registryOf({
    m: 'container outermost { container innermost { leaf target { type int8; } } }',
    n: `import m { prefix m; } feature some-feature;
      augment /m:outermost/m:innermost {
        leaf reference { if-feature some-feature; type leafref { path /m:outermost/m:innermost/m:target; } }
        leaf last { type instance-identifier; }
      }`,
  });
  assert.equal(
    tree(registry, { module: 'n', lineLength: 34 }),
    `module: n

  augment /mp:outermost
            /mp:innermost:
    +--rw reference?
    |       -> /m:outermost
    |          /innermost/target
    |       {some-feature}?
    +--rw last?
            instance-identifier
`,
  );
  assert.throws(() => tree(registry, { lineLength: 0 }), { code: 'bad-option' });
});

test("yang tree takes pyang's flags for groupings and long lines", (t) => {
  const { yang } = workplace(t, { 'm.yang': moduleText('m', GROUPED) });
  const { stdout } = yang('tree --tree-print-groupings --tree-no-expand-uses --tree-line-length 20 m.yang');
  assert.equal(stdout, tree(registryOf({ m: GROUPED }), { groupings: true, uses: true, lineLength: 20 }));
});
