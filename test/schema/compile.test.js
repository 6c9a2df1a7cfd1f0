const assert = require('node:assert/strict');
const { test } = require('node:test');
const source = require('../support/source');
const { compile, shelfOf, moduleText, nodeAt, scan, submoduleText } = require('./support');

const { compileGrouping, compileSchema } = source('schema/compile/compile');
const { listPaths } = source('schema/paths');

const ALL_ON = { strict: true, limits: source('base/limits').DEFAULT_LIMITS, isOn: () => true };
const rowsOf = (schema) => listPaths(schema).map((row) => Object.values(row).join(' '));
const defaultsOf = (node) => node.defaults.map(({ text }) => text);

test('the outermost refine wins, and musts add up', () => {
  const schema = compile([
    moduleText(
      'm',
      `grouping inner { leaf a { type int8; default 1; must "1"; } }
       grouping outer { uses inner { refine a { default 2; must "2"; } } }
       container x { uses outer { refine a { default 3; } } }
       container y { uses outer; }`,
    ),
  ]);
  const [x, y] = [nodeAt(schema, 'x/a'), nodeAt(schema, 'y/a')];
  assert.deepEqual([defaultsOf(x), defaultsOf(y)], [['3'], ['2']]);
  assert.deepEqual(
    x.musts.map(({ xpath }) => xpath.text),
    ['1', '2'],
  );
  assert.deepEqual(
    x.broughtBy.map(({ argument }) => argument),
    ['inner', 'outer'],
  );
  assert.equal(x.amendments.length, 2);
  assert.equal(x.type, y.type);
});

test('augments apply in any order, and implement their targets', () => {
  const schema = compile([
    moduleText(
      'm',
      `import a { prefix a; } import b { prefix b; }
       augment /a:top/m:mid { leaf low { type b:t; config false; } }
       augment /a:top { container mid; action go { input { leaf n { type int8; } } } }`,
    ),
    moduleText('a', 'container top;'),
    moduleText('b', 'typedef t { type string; } container unseen;'),
  ]);
  assert.deepEqual([...schema.implemented], ['m', 'a']);
  assert.deepEqual(rowsOf(schema), [
    '/a:top container rw',
    '/a:top/m:mid container rw',
    '/a:top/m:mid/low leaf ro string',
    '/a:top/m:go action --',
    '/a:top/m:go/input/n leaf -- int8',
  ]);
});

test('a leafref implements the module that it points into, and each leaf has its own target', () => {
  const schema = compile([
    moduleText(
      'm',
      `import a { prefix a; }
       typedef near { type union { type leafref { path "../v"; } type leafref { path "/a:far"; } } }
       container x { leaf v { type int8; } leaf r { type near; } }
       container y { leaf v { type boolean; } leaf r { type near; } }`,
    ),
    moduleText('a', 'leaf far { type string; }'),
  ]);
  for (const [place, base] of [
    ['x', 'int8'],
    ['y', 'boolean'],
  ]) {
    const { type, references } = nodeAt(schema, `${place}/r`);
    assert.deepEqual(
      type.members.map(({ target }) => target.base),
      [base, 'string'],
    );
    assert.equal(references[0].type, type.members[0]);
    assert.equal(references[1].target, nodeAt(schema, 'far'));
  }
});

test('deviations remove, replace and add', () => {
  const schema = compile([
    moduleText(
      'm',
      `import a { prefix a; }
       deviation /a:gone { deviate not-supported; }
       deviation /a:v { deviate replace { type string; } deviate add { default x; } deviate delete { units s; } }`,
    ),
    moduleText('a', 'container gone; leaf v { type int8; units s; }'),
  ]);
  assert.deepEqual(rowsOf(schema), ['/a:v leaf rw string']);
  assert.deepEqual([defaultsOf(nodeAt(schema, 'v')), nodeAt(schema, 'v').units], [['x'], undefined]);
});

test("a type's default reaches only the leaves that may be absent", () => {
  const body = `typedef t { type int8; default 4; } typedef u { type t; }
    list l { key k; leaf k { type u; } leaf must { type u; mandatory true; } leaf may { type u; } leaf-list many { type u; } }`;
  const defaults = (version) => nodeAt(compile([moduleText('m', body, version)]), 'l').children.map(defaultsOf);
  assert.deepEqual(defaults('1.1'), [[], [], ['4'], ['4']]);
  assert.deepEqual(defaults('1'), [[], [], ['4'], []]);
});

for (const [expression, enabled] of [
  ['on', true],
  ['needy', false],
  ['not off and on', true],
  ['on or on and off', true],
  ['(on or on) and off', false],
]) {
  test(`if-feature "${expression}" is ${enabled}`, () => {
    const body = `feature needy { if-feature off; } feature on; feature off;
      grouping g { container c { leaf a { type int8; } } } uses g { if-feature "${expression}"; }`;
    const schema = compile([moduleText('m', body)], { isOn: (id) => id !== 'm:off' });
    assert.equal(nodeAt(schema, 'c/a').enabled, enabled);
  });
}

test('the nodes of one uses share its condition, which starts at their parent', () => {
  const { children } = compile([
    moduleText('m', 'grouping g { container a; container b { when "2"; } } uses g { when "1"; }'),
  ]);
  assert.equal(children[0].whens[0], children[1].whens[0]);
  assert.deepEqual(
    children[1].whens.map(({ context }) => context),
    ['parent', 'self'],
  );
});

const revisions = ['2022', '2020'].map((year, i) =>
  moduleText('a', `revision ${year}-01-01; typedef t { type ${['string', 'int8'][i]}; }`),
);

test('revisions of a module stand side by side', () => {
  const body = `import a { prefix new; } import a { prefix old; revision-date 2020-01-01; }
    leaf x { type new:t; } leaf y { type old:t; }`;
  assert.deepEqual(rowsOf(compile([moduleText('m', body), ...revisions])), [
    '/m:x leaf rw string',
    '/m:y leaf rw int8',
  ]);
});

test('with no revision stated, a revision that another import pinned is passed over', () => {
  const shelf = shelfOf(revisions);
  assert.equal(shelf.imported('a', '2020-01-01').revision, '2020-01-01');
  assert.equal(shelf.imported('a'), shelf.imported('a', '2022-01-01'));
});

test('a missing import says where and what else, and leaves the workspace as it was', () => {
  const shelf = shelfOf(revisions);
  const text = moduleText('m', 'import a { prefix x; }\nimport a { prefix y; revision-date 1999-01-01; }');
  assert.throws(() => shelf.linked(scan(text)), { line: 3, message: /the shelf.*2022-01-01.*2020-01-01/ });
  assert.deepEqual(shelf.held, []);
});

test('a lone submodule is linked through its module', () => {
  const shelf = shelfOf([moduleText('m', 'include s; container c;')]);
  const module = shelf.linked(scan(submoduleText('s', 'augment /m:c { container d; }')));
  assert.deepEqual(rowsOf(compileSchema([module], ALL_ON)), ['/m:c container rw', '/m:c/d container rw']);
});

test('a lone statement may name a held module without an import', () => {
  const shelf = shelfOf(revisions, { strict: false });
  shelf.imported('a');
  const schema = compileSchema([shelf.linked(scan('leaf x { type a:t; }'))], { ...ALL_ON, strict: false });
  assert.deepEqual(rowsOf(schema), ['/x leaf rw string']);
});

test('a nested grouping is found from its scope, and compiles alone', () => {
  const top = scan(moduleText('m', 'container c { grouping g { leaf a { type leafref { path "../../z"; } } } }'));
  const module = shelfOf([]).linked(top);
  assert.equal(module.lookup('grouping', 'g'), undefined);
  const schema = compileGrouping(module.lookup('grouping', 'g', top.children.at(-1)), ALL_ON);
  assert.deepEqual(rowsOf(schema), ['/m:a leaf rw leafref']);
  assert.equal(schema.children[0].references[0].target, undefined);
});

test('a lone augment reaches a held module, with its features', () => {
  const shelf = shelfOf([moduleText('a', 'feature f; container c { if-feature f; }')], { strict: false });
  shelf.imported('a');
  const schema = compileSchema([shelf.linked(scan('augment /a:c { leaf x; }'))], { ...ALL_ON, strict: false });
  assert.equal(nodeAt(schema, 'c/x').enabled, true);
});
