const assert = require('node:assert/strict');
const { beforeEach, test } = require('node:test');
const Yang = require('yang-ts');

const { Registry, YangError } = Yang;
const mod = (name, body = '') =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
const BASE = mod(
  'base',
  'feature f; grouping g { leaf x { type int8; } } container c { leaf a { if-feature f; type int8; } }',
);
const onBase = (name, body) => mod(name, `import base { prefix b; } ${body}`);
const MORE = onBase('more', 'augment /b:c { leaf extra { type int8; } }');
const pathsOf = (registry, name) => registry.paths(name).map(({ path }) => path);

beforeEach(() => Yang.clear());

test('a module that is augmented is implemented, and one that only lends is not', () => {
  const registry = new Registry({ sources: { base: BASE } });
  registry.parse(onBase('user', 'uses b:g;'));
  assert.deepEqual(pathsOf(registry), ['/user:x']);
  registry.parse(MORE);
  assert.deepEqual(pathsOf(registry, 'more'), ['/base:c/more:extra']);
  assert.equal(registry.import('base').locate('/c/more:extra').datakey, 'more:extra');
});

test('a refused module leaves the registry as it was', () => {
  const registry = new Registry({ sources: { base: BASE } });
  assert.throws(() => registry.parse(onBase('bad', 'augment /b:nothing { leaf l { type int8; } }')), YangError);
  assert.deepEqual(registry.paths(), []);
  assert.throws(() => registry.paths('base'), { code: 'module-not-found' });
  registry.import('base');
  assert.throws(() => registry.parse(mod('base', 'leaf l { type nothing; }')), YangError);
  assert.deepEqual(pathsOf(registry), ['/base:c', '/base:c/a']);
});

for (const order of [
  ['pointer', 'cutter'],
  ['cutter', 'pointer'],
]) {
  test(`a deviation that breaks a leafref is refused when ${order[1]} comes last`, () => {
    const pointer = onBase('pointer', 'leaf p { type leafref { path /b:c/b:a; } }');
    const cutter = onBase('cutter', 'deviation /b:c/b:a { deviate not-supported; }');
    const registry = new Registry({ sources: { base: BASE, pointer, cutter }, strict: true });
    registry.import(order[0]);
    assert.throws(() => registry.import(order[1]), YangError);
  });
}

test('features are on unless the option leaves them out, and must exist', () => {
  const registryWith = (features) => {
    const registry = new Registry({ features });
    registry.parse(BASE);
    return registry;
  };
  assert.deepEqual(pathsOf(registryWith({ base: ['f'] })), ['/base:c', '/base:c/a']);
  assert.deepEqual(pathsOf(registryWith({ base: [] })), ['/base:c']);
  assert.throws(() => registryWith({ base: ['g'] }), { code: 'unknown-feature' });
});

for (const options of [null, { serach: [] }, { search: 1 }, { features: { a: 'b' } }, { sources: { a: 1 } }]) {
  test(`the options ${JSON.stringify(options)} are refused`, () =>
    assert.throws(() => new Registry(options), { code: 'bad-option' }));
}

test('registries share nothing', () => {
  Yang.use(BASE);
  new Registry().parse(BASE);
  assert.throws(() => new Registry().parse(MORE), { code: 'module-not-found' });
});

test('an edit reaches the modules that import the edited one, and may not break them', () => {
  const registry = new Registry();
  const base = registry.parse(BASE);
  const user = registry.parse(onBase('user', 'uses b:g;'));
  base.locate('grouping(g)').extends('leaf y { type int8; }');
  assert.deepEqual(user.leaf.keys, ['user:x', 'user:y']);
  assert.throws(() => base.removes('grouping g;'), YangError);
  assert.deepEqual(pathsOf(registry, 'user'), ['/user:x', '/user:y']);
});

test('in the default registry, a parsed module augments the held one, and may be parsed again', () => {
  const base = Yang.use(Yang.parse(BASE));
  Yang.parse(MORE);
  assert.ok(base.locate('/c/extra').external);
  const again = Yang.parse(MORE.replace('extra', 'other'));
  assert.deepEqual(base.container[0].leaf.keys, ['a', 'more:other']);
  assert.equal(again.locate('/b:c'), base.container[0]);
  assert.equal(again.import[0].module, base);
});

test('use keeps the first module of a name, until clear', () => {
  const first = Yang.use(BASE);
  assert.equal(Yang.use(Yang.parse(BASE)), first);
  assert.deepEqual(Yang.module, [first]);
  assert.equal(Yang.import('base'), first);
  Yang.clear();
  assert.throws(() => Yang.parse(MORE), { code: 'module-not-found' });
  assert.ok(first.extends('leaf late;').locate('/late'));
});

test('an import falls back on the latest module parsed under its name', () => {
  for (const name of ['one', 'two']) {
    Yang.parse(mod('base', `grouping g { leaf ${name}; }`));
    assert.equal(Yang.parse(onBase('user', 'uses b:g;')).leaf[0].tag, name);
  }
});

test('a submodule waits uncompiled for its module', () => {
  const text =
    'submodule part { yang-version 1.1; belongs-to whole { prefix w; } typedef t { type int8; } leaf l { type w:t; } }';
  const part = Yang.use(Yang.parse(text, { compile: false }));
  const whole = Yang.parse(mod('whole', 'include part;'));
  assert.equal(whole.lookup('typedef', 't'), part.typedef[0]);
  part.extends('leaf m { type t; }');
  assert.deepEqual(whole.leaf.keys, ['whole:l', 'whole:m']);
});

test('a lone typedef or grouping that is given to use serves later schemas', () => {
  Yang.use('typedef percent { type uint8 { range 0..100; } }', 'grouping gauge { leaf level { type percent; } }');
  assert.equal(Yang('container tank { uses gauge; }').locate('level').type.tag, 'percent');
});

test('of two revisions that one import loaded, a later import without a date takes the newest', () => {
  const sources = {
    't@2020-01-01': mod('t', 'revision 2020-01-01; typedef t { type int8; }'),
    't@2022-01-01': mod('t', 'revision 2022-01-01; typedef t { type string; }'),
    both: mod(
      'both',
      'import t { prefix a; revision-date 2020-01-01; } import t { prefix b; revision-date 2022-01-01; }',
    ),
    later: mod('later', 'import t { prefix t; } leaf x { type t:t; }'),
  };
  const registry = new Registry({ strict: true, sources });
  registry.import('both');
  registry.import('later');
  assert.equal(registry.paths('later')[0].type, 'string');
});
