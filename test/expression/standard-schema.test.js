const assert = require('node:assert/strict');
const { test } = require('node:test');
const Yang = require('yang-ts');

const TEXT = `module crew { yang-version 1.1; namespace urn:crew; prefix c;
  container crew {
    leaf chief { type leafref { path "../member/id"; } }
    container office { leaf city { type string; mandatory true; } }
    list member {
      key id;
      unique mail;
      max-elements 3;
      leaf id { type uint8; }
      leaf mail { type string; }
      leaf age { type uint8 { range 18..99 { error-message "Adults only."; } } default 30; }
      leaf-list shift { type uint8; must ". != 13"; }
      leaf seen { config false; type boolean; }
    }
  }
  rpc hire { input { leaf id { type uint8; mandatory true; } } }
}`;
const crewOf = (strict) => new Yang.Registry({ strict }).parse(TEXT);
const judge = (schema, data, options) => schema['~standard'].validate(data, options);
const pathsOf = (schema, data) => judge(schema, data).issues?.map(({ path }) => path);
const office = { city: 'Oslo' };
const twice = { id: 1 };

for (const [fault, crew, paths] of [
  ['a value', { office, member: [{ id: 7 }, { id: 3, age: 2 }] }, [['member', 1, 'age']]],
  ['a key', { office, member: [{ id: 7 }, { id: 'x' }] }, [['member', 1, 'id']]],
  ['a missing key', { office, member: [{ id: 7 }, {}] }, [['member', 1, 'id']]],
  ['a repeated key', { office, member: [{ id: 7 }, { id: 8 }, { id: 7 }] }, [['member', 2]]],
  ['one object given twice', { office, member: [twice, twice] }, [['member', 1]]],
  ['an entry that is no object', { office, member: [{ id: 1 }, 5] }, [['member', 1]]],
  [
    'an entry after a refused one',
    { office, member: [{}, { id: 1, shift: [13] }] },
    [
      ['member', 0, 'id'],
      ['member', 1, 'shift', 0],
    ],
  ],
  ['a value of a leaf-list', { office, member: [{ id: 1, shift: [1, -1] }] }, [['member', 0, 'shift', 1]]],
  ['a repeated value', { office, member: [{ id: 1, shift: [1, 2, 1] }] }, [['member', 0, 'shift', 2]]],
  ['a unique leaf', { office, member: [1, 2].map((id) => ({ id, mail: 'a' })) }, [['member', 1]]],
  ['a count', { office, member: [1, 2, 3, 4].map((id) => ({ id })) }, [['member']]],
  ['a reference', { office, chief: 9 }, [['chief']]],
  ['a mandatory leaf of an absent container', { member: [{ id: 1 }] }, [['office', 'city']]],
]) {
  for (const [strict, top] of [
    [true, 'crew:crew'],
    [false, 'crew'],
  ]) {
    test(`an issue leads to ${fault} under ${top}`, () => {
      assert.deepEqual(
        pathsOf(crewOf(strict), { [top]: crew }),
        paths.map((path) => [top, ...path]),
      );
    });
  }
}

test('valid data gives a plain copy with defaults, and the input is left alone', () => {
  const input = { crew: { office, member: [{ id: '1' }] } };
  assert.deepEqual(judge(crewOf(false), input), { value: { 'crew:crew': { office, member: [{ id: 1, age: 30 }] } } });
  assert.deepEqual(Object.getOwnPropertyDescriptor(input, 'crew').value.member, [{ id: '1' }]);
});

test("an issue has the module's own message if there is one, and no place in its text", () => {
  const { issues } = judge(crewOf(true), { 'crew:crew': { office, member: [{ id: 1, age: 2, mali: '' }] } });
  assert.deepEqual(
    issues.map(({ message, code }) => [code, message]),
    [
      ['invalid-value', 'Adults only.'],
      ['unknown-member', 'The schema has no "mali" here. Did you mean "mail"?'],
    ],
  );
});

test('the options of check go in as libraryOptions, and a wrong one throws', () => {
  const data = { 'crew:crew': { office, member: [{ id: 1, seen: true }] } };
  assert.deepEqual(pathsOf(crewOf(true), data), [['crew:crew', 'member', 0, 'seen']]);
  assert.equal(judge(crewOf(true), data, { libraryOptions: { content: 'all' } }).issues, undefined);
  assert.throws(() => judge(crewOf(true), data, { libraryOptions: { content: 'some' } }), { code: 'bad-option' });
});

for (const input of [undefined, null, 7, 'text', []]) {
  test(`${JSON.stringify(input)} is refused in place of an object`, () => {
    for (const schema of [crewOf(true), Yang('container c { leaf a; }'), Yang('grouping g { leaf a; }')])
      assert.deepEqual(pathsOf(schema, input), [[]]);
  });
}

test('a data statement takes the object that holds it, and refuses its bare content', () => {
  const schema = Yang('container user { leaf age { type uint8; } }');
  assert.deepEqual(judge(schema, { user: { age: '7' } }), { value: { user: { age: 7 } } });
  assert.deepEqual(pathsOf(schema, { age: 300 }), [['age']]);
});

test('a grouping takes its members', () => {
  const schema = Yang('grouping user { leaf age { type uint8; mandatory true; } }');
  assert.deepEqual([judge(schema, { age: 7 }), pathsOf(schema, {})], [{ value: { age: 7 } }, [['age']]]);
});

test("an operation's input takes its parameters", () => {
  const schema = crewOf(true).locate('/hire/input');
  assert.deepEqual([judge(schema, { id: 7 }), pathsOf(schema, {})], [{ value: { id: 7 } }, [['id']]]);
});

test('a typedef takes one value', () => {
  const schema = Yang('typedef port { type uint16; }');
  assert.deepEqual([judge(schema, '7'), pathsOf(schema, -1), pathsOf(schema, undefined)], [{ value: 7 }, [[]], [[]]]);
});

test('live data is judged as its plain data is', () => {
  const live = Yang('container c { list e { key k; leaf k; leaf n { type uint16; } } }')({
    c: { e: [{ k: 1 }, { k: 2, n: 300 }] },
  });
  assert.deepEqual(pathsOf(Yang('container c { list e { key k; leaf k; leaf n { type uint8; } } }'), live), [
    ['c', 'e', 1, 'n'],
  ]);
});

test('an expression has none of the members by which tRPC tells other validators', () => {
  const schema = crewOf(true);
  assert.ok('~standard' in schema);
  assert.deepEqual([schema['~standard'].version, schema['~standard'].vendor], [1, 'yang-ts']);
  for (const name of ['assert', 'parse', 'parseAsync', 'validateSync', 'create']) assert.equal(schema[name], undefined);
});
