const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { compat } = require('yang-ts/generate');
const { moduleOf, namesOf, nextOf, registryOf, split } = require('./compare');

function registriesOf(body, options, others = {}) {
  const [before, after] = split(body);
  return [moduleOf(before), nextOf(after)].map((m) => registryOf({ ...others, m }, options));
}

test('a change has its name, path and place, and breaking ones come first', () => {
  const registries = registriesOf(
    '«→leaf b { type int8; }»\naugment /o:top {\n«leaf a { type int8; }→leaf c { type int8; }»\n}',
  );
  const { compatible, changes } = compat(...registries);
  assert.equal(compatible, false);
  assert.deepEqual(changes[0], {
    name: 'node-removed',
    breaking: true,
    certain: true,
    module: 'm',
    path: '/other:top/m:a',
    message: 'The leaf "a" was removed.',
    side: 'old',
    file: 'm',
    line: 4,
  });
  assert.deepEqual(
    changes.slice(1).map(({ path, side, line }) => [path, side, line]),
    [
      ['/m:b', 'new', 2],
      ['/other:top/m:c', 'new', 4],
    ],
  );
});

test('allow keeps a change in the list, and takes its verdict away', () => {
  const { compatible, changes } = compat(...registriesOf('leaf a { type «int8→int16»; }'), { allow: ['type-changed'] });
  assert.deepEqual([compatible, namesOf(changes)], [true, 'type-changed']);
});

for (const options of [{ features: { m: [] } }, { strict: false }, { lenientModules: true }]) {
  test(`the verdict is the same with ${JSON.stringify(options)}`, () => {
    const body = `feature f; typedef t { type int8 { range 1..«5→4»; } }
      grouping g { leaf b { type int8; «→must ". > 1";» } }
      container c { if-feature f; leaf a { type «int8→string»; } }`;
    assert.equal(namesOf(compat(...registriesOf(body, options)).changes), '!type-changed !range-narrowed !must-added');
  });
}

test("another module's deviation does not hide a change", () => {
  const d = 'module d { namespace urn:d; prefix d; import m { prefix m; } deviation /m:a { deviate not-supported; } }';
  const registries = registriesOf('leaf a { type «int8→string»; }', {}, { d: d.replace('{', '{ yang-version 1.1;') });
  for (const registry of registries) registry.import('d');
  assert.equal(namesOf(compat(...registries).changes), '!type-changed');
});

test('a leafref that lenient modules leave out is still compared', () => {
  const registries = registriesOf('container c { leaf a { type leafref { path /«x→y»; } } }', { lenientModules: true });
  assert.equal(namesOf(compat(...registries).changes), '!path-changed');
});

test('structures and annotations are compared', () => {
  const others = {
    'ietf-yang-structure-ext': `module ietf-yang-structure-ext { yang-version 1.1; namespace urn:sx; prefix sx;
      extension structure { argument name; } }`,
    'ietf-yang-metadata':
      'module ietf-yang-metadata { namespace urn:md; prefix md; extension annotation { argument name; } }',
  };
  const texts = split(`module m { yang-version 1.1; namespace urn:m; prefix m;
    import ietf-yang-structure-ext { prefix sx; } import ietf-yang-metadata { prefix md; } «→revision 2021-01-01;»
    sx:structure s { leaf a { type «int8→string»; } } «sx:structure gone;→» md:annotation n { type «int8→string»; } }`);
  const { changes } = compat(...texts.map((m) => registryOf({ ...others, m })));
  assert.deepEqual(
    changes.map(({ name, path }) => `${name} ${path}`),
    ['type-changed structure m:s/s/a', 'type-changed annotation m:n', 'definition-removed structure m:gone'],
  );
});

test('bad arguments are refused', () => {
  const registry = registryOf(moduleOf(''));
  const refuses = (args, message) => assert.throws(() => compat(...args), { code: 'bad-option', message });
  refuses([registry, 'm.yang'], /Expected a Registry/);
  refuses([registry, new Registry(), { module: 'x' }], /a module of either registry/);
  refuses([registry, registry, { allow: ['type-change'] }], /the name of a change/);
  refuses([registry, registry, { modules: [] }], /one of the options/);
});

test('the manual has the name of every change', () => {
  const read = (file) => fs.readFileSync(path.join(__dirname, '../../..', file), 'utf8');
  const names = [...read('src/generate/revisions/changes.ts').matchAll(/^ {2}'([a-z-]+)',$/gm)].map(([, name]) => name);
  const manual = read('docs/compat.md');
  assert.ok(names.includes('node-removed'));
  assert.deepEqual(
    names.filter((name) => !manual.includes(`\`${name}\``)),
    [],
  );
});
