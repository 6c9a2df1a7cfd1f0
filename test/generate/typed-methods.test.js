const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { types } = require('yang-ts/generate');
const { compile } = require('./compiler');

const sources = {
  base: 'module base { namespace urn:base; prefix b; container site { leaf city { type string; } } }',
  dock: `module dock { yang-version 1.1; namespace urn:dock; prefix d; import base { prefix b; }
    grouping part {
      leaf size { type uint8; }
      container inner { when "../size"; uses part; }
      list spare { when "../size"; key size; uses part; }
    }
    container dock {
      leaf name { type string; }
      container office { leaf clerk { type string; } leaf-list key-ring { type string; } container safe { leaf code { type uint16; } } }
      container tug-boat { presence afloat; leaf crew { type uint8; } }
      list crate {
        key id;
        leaf id { type string; }
        leaf kg { type uint16; default 1; }
        leaf owner { type string; mandatory true; }
        leaf-list tag { type string; }
        container lid { choice fix { leaf nails { type uint8; } leaf glue { type string; } } }
        action weigh { output { leaf kg { type uint16; mandatory true; } } }
        notification dropped { leaf metres { type uint8; mandatory true; } }
      }
      list berth { key "quay number"; leaf quay { type string; } leaf number { type uint8; } leaf ship { type string; } }
      list crane { key number; leaf number { type uint8; } leaf reach { type uint8; } }
      list log { config false; leaf text { type string; } }
      anydata notes;
      container shed { uses part; }
    }
    leaf crates { config false; type uint32; }
    rpc ship { input { leaf id { type string; mandatory true; } } output { leaf days { type uint8; mandatory true; } } }
    notification closed { leaf reason { type string; } }
  }`,
  tax: `module tax { namespace urn:tax; prefix t; import dock { prefix d; }
    augment /d:dock/d:crate { leaf duty { type uint8; default 0; } } }`,
};
const registry = new Registry({ sources });
for (const name of ['dock', 'tax']) registry.import(name);

const PRELUDE = `
import Yang, { type Model, type Property, Registry, type Store, XPath, type YangError } from 'yang-ts';
import type { StandardSchemaV1 } from './standard';
import type { Crate, Datastore, DockModule, Office } from './types';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(...proof: Same<A, B> extends true ? [] : [never]): void };
declare const text: string, count: number, a: Crate, b: Crate;
const schema = Yang.import<DockModule>('dock'), model = schema(), store = new Registry().eval<Datastore>();
const dock = model.get('/dock'), list = dock.crate;`;

/** Each call, and the type that it must have exactly. */
const TYPED = [
  ["model.get('/dock/name')", 'string | undefined'],
  ["model.get('/dock:dock/d:crate/c1/kg')", 'number'],
  ["store.get('dock/crate/key(c1)/owner')", 'string'],
  ["model.get('/dock/crate/c1')", 'Crate'],
  [`model.get("/dock/crate[id='a/b']/kg")`, 'number'],
  [`model.get('/dock/crate[d:id = "a"]/tax:duty')`, 'number'],
  [`model.get("/dock/crate['c1']/t:duty")`, 'number'],
  ["model.get('/dock/crate[1]/duty')", 'number'],
  [`model.get("/dock/berth[quay='a'][number=1]/number")`, 'number'],
  [`model.get("/dock/berth[quay='a']/number")`, 'number | number[] | undefined'],
  [`model.get("/dock/crate[id='a' or id='b']/kg")`, 'number | number[] | undefined'],
  ["model.get('/dock/crate[kg > 8]/id')", 'string | string[] | undefined'],
  ["model.get('/dock/crate/id')", 'string | string[] | undefined'],
  ["model.get('/dock/berth/a,1/ship')", 'string | undefined'],
  [`model.get(\`/dock/crate/\${text}/kg\`)`, 'number'],
  [`model.get(\`/dock/crane/\${count}/number\`)`, 'number'],
  [`model.get(\`/dock/crate[id='\${text}']/kg\`)`, 'number'],
  ["a.get('kg')", 'number'],
  ["a.get('/crates')", 'number | undefined'],
  ["list.get('c1/./kg')", 'number'],
  ["model.in('/dock').in('crate/c1').get('kg')", 'number'],
  ["model.in('/dock/crate/c1/kg').set(2).get()", 'number'],
  ["list['key(c1)']", 'Crate'],
  ["model.get<Date>('/dock/name')", 'Date'],
  ["model.get<string>('/dock/crate/kg')", 'string'],
  ["model.in<Property[]>('/dock/crate/kg')", 'Property[]'],
  ["model.evaluate('1')", 'Property[] | string | number | boolean'],
  ["model.evaluate<number>('1')", 'number'],
  ['model.in(text)', 'Property'],
  ...[
    'text',
    "new XPath('/dock')",
    `\`/dock/\${text}\``,
    "'//kg'",
    "'count(/dock/crate)'",
    "'/dock/name | /crates'",
    "'/dock/*'",
    "'/dock/office/../name'",
    "'/dock/crate[tag[1]]/kg'",
    "'/dock/notes/any/thing'",
    "'/dock/shed/inner/inner/inner/size'",
    "'/dock/shed/spare/1/spare/2/size'",
    "'/site/city'",
    "'/dock/later:leaf'",
  ].map((path) => [`model.get(${path})`, 'any']),
  ["(await model.do('/ship', { id: 'a' })).days", 'number'],
  ["(await store.do('/dock/crate/c1/weigh')).kg", 'number'],
  ["(await model.in('/d:ship').do({ id: 'a' })).days", 'number'],
  ["await model.do<Date>('/ship', { id: 'a' })", 'Date'],
  ['await model.do(text, 1)', 'any'],
  ["model.toJSON()['dock:dock']?.crate?.[0].kg", 'number | undefined'],
  ['a.toJSON().tag', 'string[] | undefined'],
  ['list.toJSON()[0].kg', 'number'],
  ['a.snapshot().tag', 'readonly string[] | undefined'],
  ["store.snapshot()['dock:crates']", 'number | undefined'],
  ["schema({ dock: {} })['dock:dock'].name", 'string | undefined'],
  ["schema.eval({ 'dock:dock': {} })['dock:dock'].crate[0]", 'Crate'],
  ["model['base:site']", 'any'],
  ['{} as StandardSchemaV1.InferInput<typeof schema>', "DockModule['data']"],
  ['{} as StandardSchemaV1.InferOutput<typeof schema>', "DockModule['value']"],
];

const ACCEPTED = [
  "model.merge({ dock: { name: null, crate: [{ id: 'a', kg: 2, lid: { nails: null, glue: 'x' } }] } })",
  "store.merge({ 'dock:crates': 1 }, { force: true }).set({ 'dock:dock': {} })",
  "list.merge({ id: 'a' }).create([{ id: 'b', owner: 'x' }]).set(list.filter(({ kg }) => kg > 1))",
  "a.merge({ kg: 2 }); a.merge(b); a.set(b); a.in('tag').merge('x', { append: true }).set(null)",
  "dock.merge(a.snapshot().lid ? {} : dock.snapshot()); dock.set(dock.toJSON()); dock.merge(JSON.parse(''))",
  "model.in('/ship').set(() => ({ days: 1 })); model.in('/closed').set({ reason: 'x' })",
  "model.on('change', '/dock/crate/kg', '//id', text, (node) => node.identifier).on('revert', (node) => node.name)",
  "model.on('closed', ({ reason }) => reason?.length).once('d:dropped', ({ metres }) => metres.toFixed())",
  "list.on('dock:dropped', ({ metres }) => metres.toFixed()); dock.off('dropped'); a.on('update', 'kg', (_, old) => old)",
  "model.on('error', (error: YangError) => error.code).on('commit', (nodes) => nodes.map(({ name }) => name))",
  "model.on(text, (node) => node.name).on<number>('custom', (value) => value.toFixed()).off(text)",
  "model.transaction((node) => node.get('/dock/crate/c1/kg').toFixed())",
  '[model satisfies Model, store satisfies Store, a._ satisfies Property, store.add(model)]',
  "const nodes: Property[] = model.in('/dock/crate/kg'); const office: Office | undefined = dock.office",
  "let held: DockModule['model'] = schema({ dock: {} }); held = schema()",
  "schema.bind({ '/crates': (ctx) => ctx.evaluate('count(/dock/crate)') })",
  'schema satisfies StandardSchemaV1; Yang<{ a: 1 }>(text) satisfies StandardSchemaV1<{ a: 1 }>',
  'list[0] = { ...list[0], kg: 9 }; [list[0], list[1]] = [list[1], list[0]]',
  "(dock.office ??= {}).clerk = 'kim'; ((dock.office ??= {}).safe ??= {}).code = 1; (a.lid ??= {}).nails = 1",
  "(dock['tug-boat'] ??= {}).crew = 1",
  "(a.tag ??= []).push('x')",
  'dock.shed?.inner?.inner?.size; dock.shed?.inner?.spare?.push({ size: 1 }); dock.shed?.inner?.merge({ inner: { size: 1 } })',
  'dock.subscribe(() => {})(); list.subscribe(() => {}); model.transaction((_, ctx) => ctx.path)',
  "a.tag?.commit(); a.tag?._.path; a.tag?.merge('x'); const tags: string[] = a.tag!; a.tag = tags",
  'a.tag?.map((tag) => tag.length).length; a.tag?.reduce((sum, tag) => sum + tag.length, 0); a.tag?.sort().filter(Boolean)',
  "a.tag?.find((tag) => tag === 'x')?.length; a.tag?.splice(0, 1, 'x'); a.tag![0] = 'x'; a.tag = a.snapshot().tag",
  "(dock.office!['key-ring'] ??= []).push('x')",
  "dock.office!['key-ring'] = ['x'] as const",
  "dock.office!.safe = { code: 1 }; dock.office?.merge({ clerk: 'x' }); dock.office?.get('safe/code')?.toFixed()",
  '[a.lid, b.lid] = [b.lid, a.lid]; [a.kg, b.kg] = [b.kg, a.kg]; [a.tag, b.tag] = [b.tag, a.tag]',
  "delete store['dock:dock']; delete dock.office; delete list['key(a)']; dock.crate = list.filter(Boolean)",
];

const REJECTED = [
  "model.get('/dock/nmae')",
  "model.get('/dcok')",
  "store.get('/dock:dcok')",
  "model.get('/dock/crate/c1/gk')",
  `model.get("/dock/crate[id='a']/gk")`,
  `model.get("/dock/crate[di='a']/kg")`,
  `model.get(\`/dock/crate/\${text}/gk\`)`,
  "model.get('/dock/crane/raech')",
  "model.get('/dock/log/txet')",
  "model.get('/dock/name/more')",
  "const wrong: string = model.get('/dock/crate/c1/kg')",
  "const lost: string = model.get('/dock/nmae')",
  "a.get('gk')",
  "a.get('/dcok')",
  "model.in('/dock').in('nmae')",
  "model.get('/dock').nmae",
  'dock.office!.clrek = text',
  'dock.office?.clrek',
  'dock.office = { clrek: text }',
  'dock.office = { clerk: 1 }',
  'dock.office.clerk',
  "a.lid = { nails: 1, glue: 'x' }",
  "model['dock:dcok'] = {}",
  "store['dock:dcok']?.name",
  "model['dock:dock'].name",
  'schema({ dcok: {} })',
  'schema({ dock: { nmae: text } })',
  'schema({ dock: { office: { clrek: text } } })',
  'model.merge({ dcok: {} })',
  "store.merge({ 'dock:dock': { nmae: text } })",
  "dock.merge({ crate: [{ id: 'a', gk: 1 }] })",
  'dock.merge({ crate: [{ kg: 1 }] })',
  "a.merge({ kg: 'x' })",
  "a.set({ id: 'a' })",
  "list.create({ id: 'a' })",
  "list.create({ id: 'a', owner: 'b', gk: 1 })",
  "model.in('/dock/name').set(1)",
  'a.tag?.merge([1])',
  '(a.tag ??= []).push(1)',
  "(dock.office!['key-ring'] ??= []).push(1)",
  'a.tag = [1]',
  'a.tag.length',
  "model.do('/shpi', { id: 'a' })",
  "model.do('/ship', { di: 'a' })",
  "model.do('/ship', { id: 'a', more: 1 })",
  "model.do('/ship')",
  "model.do('/dock')",
  "model.in('/ship').do({ id: 1 })",
  "(await model.do('/ship', { id: 'a' })).dyas",
  "model.on('chnage', () => {})",
  "model.once('colsed', () => {})",
  "model.off('chnage')",
  "a.on('closed', () => {})",
  "model.on('closed', (data) => data.raeson)",
  "model.on('change', '/dock/name', '/dock/nmae', () => {})",
  "const day: Date = model.evaluate('1')",
  'a.toJSON().gk',
  'a.snapshot().kg = 1',
  "a.snapshot().tag?.push('x')",
  "schema.bind({ '/crates': (ctx) => ctx.evaluate<string>('string(.)') })",
];

const cases = [
  ...TYPED.map(([call, type]) => [
    `${call} has the type ${type}`,
    `const value = ${call}; typeOf(value).is<${type}>()`,
  ]),
  ...ACCEPTED.map((code) => [`${code} compiles`, code]),
  ...REJECTED.map((code) => [`${code} does not compile`, code, '// @ts-expect-error']),
];
// Each case has a function of its own, so that no case narrows the types of another.
const lines = cases.flatMap(([, code, directive = '']) => [directive, `void (async () => { ${code}; });`]);
const printed = compile({
  'types.ts': types(registry),
  'standard.d.ts': require('node:fs').readFileSync(require.resolve('@standard-schema/spec').replace(/cjs$/, 'd.cts')),
  'cases.ts': [...lines, PRELUDE].join('\n'),
}).split(/\n(?=\S)/);
const caseOf = (fault) => cases[(/^cases\.ts\((\d+)/.exec(fault)?.[1] - 1) >> 1];
const isStray = (fault) => fault !== '' && !(fault.startsWith('cases.ts') && caseOf(fault));

test('the declarations compile', () => assert.deepEqual(printed.filter(isStray), []));
for (const row of cases) {
  const faults = printed.filter((fault) => fault.startsWith('cases.ts') && caseOf(fault) === row);
  test(row[0], () => assert.deepEqual(faults, []));
}

test('paths give at run time what their types say', () => {
  const crate = ['a', 'b'].map((id) => ({ id, owner: 'x' }));
  const model = registry.import('dock')({ dock: { crate, berth: [{ quay: 'a', number: 1 }] } });
  assert.deepEqual(model.get('/dock/crate/id'), ['a', 'b']);
  assert.equal(model.get("/dock/berth[quay='a']/number"), 1);
  for (const path of ["/d:dock/crate['a']/t:duty", '/dock/crate[1]/duty', '/dock/crate[d:id = "a"]/tax:duty'])
    assert.equal(model.get(path), 0);
  assert.equal(model.get('/dock/crate').get('a/./kg'), 1);
  assert.notEqual(registry.import('dock')({ dock: {} })['dock:dock'], undefined);
});
