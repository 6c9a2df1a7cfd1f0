const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { YangError } = require('yang-ts');
const { declarationFor, types } = require('yang-ts/generate');
const { compile } = require('./compiler');
const { registryOf } = require('./fixture');

const PRELUDE = [
  "import Yang, { Registry } from 'yang-ts';",
  "import type { Datastore, ShopModule } from './loose';",
  "import type * as exact from './exact';",
  "import type { OddModule } from './odd';",
  "const registry = new Registry(), schema = registry.import<ShopModule>('shop'), shop = schema()['shop:shop']!;",
  "const strict = registry.import<exact.ShopModule>('shop')()['shop:shop']!, odd = Yang.import<OddModule>('odd');",
].join(' ');
const given = (members) => `schema({ 'shop:shop': { name: 'a', ${members} } })`;

const ACCEPTED = [
  ['takes valid data', given("size: 'large', coin: 'euro', staff: 'none', takings: 1n, 'web:url': 'u'")],
  ['takes one case', given("bank: 'b', fee: 1, item: [{ id: 1, grams: 2 }]")],
  ['reads keys, mandatory leaves and defaults as present', 'shop.name.length + shop.size.length + shop.item[0].id'],
  ['reads identities qualified', "shop.coin satisfies 'shop:euro' | 'web:credit' | undefined"],
  ['reads bits as names', "shop.days satisfies ('mon' | 'tue')[] | undefined"],
  ['reads strict values as strings', '[strict.takings, strict.days, strict.logo] satisfies (string | undefined)[]'],
  ['writes plain data', "shop.item = [{ id: 1, grams: 1 }]; shop.item.push({ id: 2, each: [null] }); shop.logo = ''"],
  ['offers the methods of data objects', 'shop.commit(); shop._.path; schema().find("/shop")'],
  ['types a call', "schema()['shop:buy']!({ item: 1 }).then(({ total }) => total.toFixed())"],
  ['types an rpc', "schema.bind({ '/buy': async (ctx, { item, count }) => ({ total: item * count + ctx.get('x') }) })"],
  [
    'types an rpc that holds no lock',
    "schema.bind({ '/buy': { transaction: false, handler: (_, { item }) => ({ total: item * 2 }) } })",
  ],
  ['types an action', "schema.bind({ '/shop:shop/item/restock': (_, { count }) => { count.toFixed(); } })"],
  [
    'types other bindings',
    "schema.bind({ '/shop/visitors': () => 1, '/sold': (_, x) => x.item, 'feature(gifts)': 1 })",
  ],
  ['types a setter', "schema.bind({ '/shop/name': { set: (_, name) => name.trim() } })"],
  ['types a store', "registry.eval<Datastore>({})['shop:shop']?.name.length; registry.decode<Datastore>('').encode()"],
  ['stays an expression', 'Yang.use(schema); schema satisfies Yang<unknown>; registry.eval().add(schema())'],
  ['leaves untyped use alone', "registry.import('x').bind({ '/a': () => 1 })({ d: 1 }).e.f"],
  ['takes a stated result', "Yang.parse<{ a: 1 }>('')(7).a satisfies 1; Yang.import<{ a: 1 }>('')().a satisfies 1"],
  ['takes awkward names', `odd({ 'odd:class': { new: 'a"b', 'a.b': { y: '' } } })['odd:class']?.get?.toFixed()`],
];
const REJECTED = [
  ['a missing mandatory leaf', "schema({ 'shop:shop': {} })"],
  ['an unknown member', given('nmae: 1')],
  ['an unknown top member', "schema({ 'shop:shpo': {} })"],
  ['a wrong type', given('tag: [1]')],
  ['an unknown enum', given("size: 'huge'")],
  ['a base identity', given("coin: 'shop:coin'")],
  ['a value outside a union', given("staff: 'some'")],
  ['two cases', given("cash: [null], bank: 'b'")],
  ['a case without its mandatory leaf', given('fee: 1')],
  ['no case of a mandatory choice', given('item: [{ id: 1 }]')],
  ['an entry without its key', given('item: [{ grams: 1 }]')],
  ['a write to state', 'shop.visitors = 1'],
  ['a wrong write', 'shop.item.push({ id: "1", grams: 1 })'],
  ['reading a conditional leaf as present', 'shop.licence.length'],
  ['reading 64 bits as a number', 'shop.takings satisfies number | undefined'],
  ['a number for 64 strict bits', 'strict.takings = 1'],
  ['an unknown path', "schema.bind({ '/sell': () => {} })"],
  ['an unknown parameter', "schema.bind({ '/buy': (_, input) => ({ total: input.price }) })"],
  ['wrong output', "schema.bind({ '/buy': async () => ({ total: 'x' }) })"],
  ['missing output', "schema.bind({ '/buy': () => {} })"],
  ['a wrong getter', "schema.bind({ '/shop/visitors': () => 'x' })"],
  ['a wrong call', "schema()['shop:buy']!({})"],
  ['wrong data for a store', "registry.eval<Datastore>({ 'shop:shop': 1 })"],
];

const cases = [...ACCEPTED, ...REJECTED];
const declaration = declarationFor(registryOf(true), 'shop');
const useOfImport = `
  schema({ 'shop:wrap': {} })['shop:shop']?.days?.includes('mon');
  // @ts-expect-error
  schema({ 'shop:shop': {} });`;
const sourceOf = (rows) => [PRELUDE, ...rows.map(([, code]) => `${code};`)].join('\n');
const printed = compile({
  'released.ts': fs.readFileSync(path.join(__dirname, '../fixtures/types-0.1.0.ts')),
  'released-cases.ts': sourceOf([
    ...ACCEPTED,
    ...REJECTED.map(([what, code]) => [what, `// @ts-expect-error\n${code}`]),
  ]).replace('./loose', './released'),
  'loose.ts': types(registryOf(false)),
  'exact.ts': types(registryOf(true), { module: 'shop' }),
  'odd.ts': types(registryOf(false, ['odd'])),
  'cases.ts': sourceOf(cases),
  'shop.d.yang.ts': declaration,
  'default.ts': `import schema from './shop.yang';${useOfImport}`,
  'required.ts': `import schema = require('./shop.yang'); let data: schema.ShopModule['data'];${useOfImport}`,
  'esm/package.json': '{ "type": "module" }',
  'esm/shop.d.yang.ts': declaration,
  'esm/default.ts': `import schema from './shop.yang';${useOfImport}`,
}).split(/\n(?=\S)/);
const faultsOf = (row) => printed.filter((line) => line.startsWith(`cases.ts(${cases.indexOf(row) + 2},`));

test('declarations compile, those of release 0.1.0 too, and type an import of the module', () => {
  assert.deepEqual(
    printed.filter((line) => line && !/^cases\.ts\((?!1,)/.test(line)),
    [],
  );
});
for (const row of ACCEPTED) test(`a typed schema ${row[0]}`, () => assert.deepEqual(faultsOf(row), []));
for (const row of REJECTED) test(`the compiler rejects ${row[0]}`, () => assert.notDeepEqual(faultsOf(row), []));

test('values come out as their types say', async () => {
  const data = { name: 'a', coin: 'euro', takings: 1n, days: 'mon', logo: 'AA==', cash: null };
  const schema = registryOf(false).import('shop');
  schema.bind({ '/shop:buy': (_, { count }) => ({ total: count }) });
  const model = schema({ 'shop:shop': { ...data, item: [{ id: 1, grams: 1 }] } });
  const { size, coin, takings, days, logo, cash } = model['shop:shop'];
  assert.deepEqual([size, coin, takings, days, cash], ['small', 'shop:euro', 1, ['mon'], [null]]);
  assert.ok(logo instanceof Uint8Array);
  assert.equal((await model['shop:buy']({ item: 1 })).total, 1);
  assert.equal(registryOf(false, ['odd']).import('odd')({ 'odd:class': {} })['odd:class'].new, '*/');
  assert.equal(schema({ 'shop:shop': { name: 'a' } })['shop:shop'].item.length, 0);
});

test('descriptions become doc comments, and a grouping is declared once', () => {
  const text = types(registryOf(true));
  assert.match(text, /\/\*\* Where things are sold\. \*\//);
  assert.equal(text.match(/city\?: string/g).length, 1);
});

for (const [what, call, message] of [
  ['no registry', () => types({}), /Expected a Registry/],
  ['an unknown module', () => types(registryOf(true), { module: 'shpo' }), /Did you mean "shop"/],
  ['an unknown option', () => types(registryOf(true), { modules: [] }), /Did you mean "module"/],
  ['no module', () => declarationFor(registryOf(true)), /the name of a module/],
]) {
  test(`the generators refuse ${what}`, () => {
    assert.throws(call, (error) => error instanceof YangError && message.test(error.message));
  });
}
