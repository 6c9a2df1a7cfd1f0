const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { compat } = require('yang-ts/generate');
const { namesOf } = require('../generate/revisions/compare');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT, mountingRegistryOf, SCHEMA_MOUNT } = require('../support/mounts');

const sources = {
  'ietf-yang-schema-mount': SCHEMA_MOUNT,
  lib: moduleText(
    'lib',
    `${IMPORT_MOUNT} extension mount-point { argument label; }
     grouping inner { container c { mnt:mount-point m; } } grouping outer { container d { uses inner; } }
     grouping plain { leaf x { type string; } }`,
  ),
};
const LIB = 'import lib { prefix l; }';
const yang1 = (body) => moduleText('a', body).replace('yang-version 1.1;', '');
const mounting = (body) => moduleText('a', `${IMPORT_MOUNT} ${body}`);

for (const [behaviour, text, expected] of [
  ['in YANG 1.0', yang1(`${IMPORT_MOUNT} container c { mnt:mount-point m; }`), /1\.0 module cannot/],
  ['brought into YANG 1.0', yang1(`${LIB} grouping g { uses l:outer; } uses g;`), /"outer" brings the mount point "m"/],
  ['in anydata', mounting('anydata d { mnt:mount-point m; }'), /cannot be in the anydata "d"/],
  ['at the top', mounting('mnt:mount-point m;'), /cannot be in the module "a"/],
  ['twice', mounting('container c { mnt:mount-point m; mnt:mount-point n; }'), /mount point already/],
  ['with a bad label', mounting('container c { mnt:mount-point "a b"; }'), /"a b" .* no identifier/],
  [
    'in a container or a list',
    mounting('container c { mnt:mount-point m; list l { config false; leaf k { type string; } mnt:mount-point m; } }'),
  ],
  ['that a YANG 1.0 module does not use', yang1(`${LIB} uses l:plain;`)],
  ['of another module', yang1(`${LIB} l:mount-point "a b";`)],
]) {
  test(`lint ${expected ? 'warns' : 'says nothing'} of a mount point ${behaviour}`, () => {
    const registry = new Registry({ strict: true, sources });
    registry.parse(text);
    assert.deepEqual(
      registry.warnings.map(({ code }) => code),
      expected ? ['bad-mount-point'] : [],
    );
    if (expected) assert.match(registry.warnings[0].message, expected);
  });
}

for (const [before, after, expected] of [
  ['mnt:mount-point a;', '', '!mount-point-removed'],
  ['mnt:mount-point a;', 'mnt:mount-point b;', '!mount-point-relabelled'],
  ['', 'mnt:mount-point a;', 'mount-point-added'],
  ['mnt:mount-point a;', 'mnt:mount-point "a";', ''],
]) {
  test(`compat takes "${before}" to "${after}" for "${expected}"`, () => {
    const revisionOf = (body, revisions) =>
      mountingRegistryOf({ m: `${IMPORT_MOUNT} ${revisions} revision 2020-01-01; container c { ${body} }` });
    const { changes } = compat(revisionOf(before, ''), revisionOf(after, 'revision 2021-01-01;'), { module: 'm' });
    assert.equal(namesOf(changes), expected);
  });
}
