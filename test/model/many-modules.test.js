// A registry of many modules checks only the top nodes that a document can affect, from its third document on.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');

const BODIES = {
  base: `container mode { leaf level { type uint8; default 1; } }
    leaf on { type boolean; }
    leaf derived { when "../on = 'true'"; type uint8; default 9; }
    leaf-list names { type string; }`,
  must: 'container c { must "/base:mode/base:level < 5"; }',
  when: `container c { leaf need { when "/base:on = 'true'"; type string; mandatory true; } }`,
  chain: 'leaf small { type uint8; default 1; must "not(/base:derived)"; }',
  choice: `choice how { when "/base:mode/base:level = 3"; mandatory true; leaf a { type empty; } leaf b { type empty; } }`,
  inner: 'container c { choice how { when "/base:names"; mandatory true; leaf a { type empty; } } }',
  cases: `choice how { case one { leaf a { type string; } leaf b { type string; mandatory true; } } leaf c { type string; } }`,
  state: 'container c { config false; leaf up { type boolean; mandatory true; } }',
  refer: `leaf pick { when "/base:on = 'false'"; type leafref { path "/base:names"; } default x; }`,
  wide: `container c { must "not(contains(/, 'bad'))"; }`,
};

function registryOf() {
  const registry = new Registry({ strict: true });
  for (const [name, body] of Object.entries(BODIES)) {
    const imports = name === 'base' ? '' : 'import base { prefix base; }';
    registry.parse(`module ${name} { yang-version 1.1; namespace urn:${name}; prefix ${name}; ${imports} ${body} }`);
  }
  return registry;
}

const used = registryOf();
used.check({});
used.check({});

for (const [behaviour, data, paths, options] of [
  ['nothing in an empty document', {}, []],
  ['a must of an absent container', { 'base:mode': { level: 7 } }, ['/must:c']],
  ['what a when brings into use', { 'base:on': true }, ['/when:c/need', '/chain:small']],
  ['a mandatory top choice', { 'base:mode': { level: 3 } }, ['/']],
  ['a mandatory choice in an absent container', { 'base:names': ['x'] }, ['/inner:c']],
  ['a mandatory node of a case in use', { 'cases:a': 'x' }, ['/cases:b']],
  ['rival cases', { 'cases:b': 'x', 'cases:c': 'y' }, ['/cases:c']],
  ['mandatory state only with all content', {}, ['/state:c/up'], { content: 'all' }],
  ['a default that refers to nothing', { 'base:on': false }, ['/refer:pick']],
  ['a must that reads everything', { 'cases:c': 'bad' }, ['/wide:c']],
]) {
  test(`a later document is judged as the first is: ${behaviour}`, () => {
    const [first, later] = [registryOf(), used].map((registry) => registry.check(data, options));
    assert.deepEqual(
      later.map(({ path }) => path),
      paths,
    );
    assert.deepEqual(
      later.map(({ message }) => message),
      first.map(({ message }) => message),
    );
  });
}

test('a module that is loaded between two documents has its say in the second', () => {
  const registry = registryOf();
  assert.deepEqual([registry.check({}), registry.check({})], [[], []]);
  registry.parse('module late { namespace urn:late; prefix l; leaf need { type string; mandatory true; } }');
  for (let round = 0; round < 3; round++) assert.equal(registry.check({})[0].path, '/late:need');
});
