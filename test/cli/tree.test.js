const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { tree } = require('yang-ts/generate');
const { moduleText } = require('../support/modules');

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
