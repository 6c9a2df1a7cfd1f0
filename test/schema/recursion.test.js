const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Ajv2020 } = require('ajv/dist/2020');
const { Registry } = require('yang-ts');
const { jsonSchema, openApi, tree, types } = require('yang-ts/generate');
const { start } = require('../server/support');

const moduleOf = (body) => `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`;

function load(body, options) {
  const registry = new Registry(options);
  return { registry, schema: registry.parse(moduleOf(body)) };
}

const CHAIN = `grouping link {
  leaf v { type uint8; must ". <= /limit or not(/limit)"; }
  container next { uses link { when "../v"; } }
}
leaf limit { type uint8; }
container chain { uses link; }`;

const FAMILY = `grouping person {
  leaf name { type string; }
  leaf age { type uint8; default 1; }
  leaf heir { type leafref { path "../child/name"; } }
  list child { key name; uses person { when "../age >= 18"; } }
}
container family { uses person; }`;

const chainOf = (depth, v = 1) => (depth === 1 ? { v } : { v: 1, next: chainOf(depth - 1, v) });
const lastOf = (link) => (link.next ? lastOf(link.next) : link);
const codesOf = (registry, data) => registry.check(data).map(({ code }) => code);

test('a grouping may use itself under a when, with a warning', () => {
  const { registry } = load(CHAIN);
  assert.deepEqual(
    registry.warnings.map(({ code }) => code),
    ['circular-definition'],
  );
});

for (const [behaviour, body, options] of [
  ['in the strict dialect', CHAIN, { strict: true }],
  ['without a when', 'grouping g { container c { uses g; } }'],
  ['when only another circle has one', 'grouping g { container c { uses g; } container d { uses g { when "1"; } } }'],
  ['with no node in between', 'grouping g { uses g { when "1"; } } container c { uses g; }'],
]) {
  test(`a grouping that uses itself is refused ${behaviour}`, () => {
    assert.throws(() => load(body, options), { code: 'circular-definition' });
  });
}

test('types and conditions are checked at every depth', () => {
  const { registry } = load(CHAIN);
  for (const depth of [1, 2, 3, 4, 150]) {
    assert.deepEqual(registry.check({ 'm:chain': chainOf(depth) }), []);
    const [error] = registry.check({ 'm:chain': chainOf(depth, 300) });
    assert.equal(error.path, `/m:chain${'/next'.repeat(depth - 1)}/v`);
  }
  assert.deepEqual(codesOf(registry, { 'm:chain': { v: 1, next: { v: 1, next: { next: { v: 1 } } } } }), ['when']);
});

test('data that nests past the limit is refused, and shallow data still passes', () => {
  const { registry } = load(CHAIN);
  assert.throws(() => registry.decode(JSON.stringify({ 'm:chain': chainOf(450) })), { code: 'too-deep' });
  assert.deepEqual(registry.check({ 'm:chain': chainOf(9) }), []);
});

test('a commit rechecks the deep constraints that read what changed', async () => {
  const model = load(CHAIN).schema({ 'm:chain': { v: 1 } });
  await model.commit();
  model['m:chain'] = chainOf(8, 50);
  await model.commit();
  model['m:limit'] = 20;
  await assert.rejects(model.commit(), { path: `/m:chain${'/next'.repeat(7)}/v` });
  delete model['m:chain'].next.next.next.v;
  await model.commit();
  assert.equal(model['m:chain'].next.next.next.next.v, undefined);
});

test('deep data goes through JSON and XML, and paths reach it', () => {
  const { registry, schema } = load(CHAIN);
  const store = registry.decode(JSON.stringify({ 'm:chain': chainOf(12, 7) }));
  const copy = registry.decode(store.encode({ format: 'xml' }));
  assert.equal(lastOf(copy['m:chain']).v, 7);
  assert.equal(copy.evaluate('count(//v)'), 12);
  const path = `/m:chain${'/next'.repeat(11)}/v`;
  assert.equal(copy.in(path).schema, schema.locate(path));
  assert.equal(schema.locate(path).type.tag, 'uint8');
});

test('lists keep their keys, defaults and leafrefs at every depth', () => {
  const { registry, schema } = load(FAMILY);
  const line = (depth, last) => ({ name: 'a', age: 30, ...(depth === 0 ? last : { child: [line(depth - 1, last)] }) });
  for (const depth of [0, 1, 2, 6]) {
    const codes = (last) => codesOf(registry, { 'm:family': line(depth, last) });
    assert.deepEqual(codes({ heir: 'b', child: [{ name: 'b' }] }), []);
    assert.deepEqual(codes({ heir: 'c', child: [{ name: 'b' }] }), ['instance-required']);
    assert.equal(codes({ child: [{ name: 'b' }, { name: 'b' }] }).length, 1);
  }
  const model = schema({ 'm:family': line(4, { child: [{ name: 'b' }] }) });
  assert.equal(model.get(`/family${"/child['a']".repeat(4)}/child['b']/age`), 1);
});

test('groupings may use each other, and the when may stand on the node', () => {
  const { registry } = load(`
    grouping odd { leaf o { type boolean; } container even { when "../o"; uses even; } }
    grouping even { leaf e { type uint8; } container odd { uses odd; } }
    container top { uses odd; }`);
  const data = (depth, e) => ({ o: true, even: depth === 0 ? { e } : { odd: data(depth - 1, e) } });
  assert.deepEqual(registry.check({ 'm:top': data(5, 1) }), []);
  assert.equal(registry.check({ 'm:top': data(5, 'x') }).length, 1);
});

test('the refines and augments of a recursive uses apply at every depth', () => {
  const { schema } = load(`
    grouping link {
      leaf v { type uint8; }
      container next {
        uses link { when "../v"; refine v { default 9; } augment next { leaf note { type uint8; } } }
      }
    }
    container chain { uses link; }`);
  const { chain } = schema({ chain: { v: 1, next: { next: { next: { next: { note: '4' } } } } } });
  assert.deepEqual(lastOf(chain).toJSON(), { v: 9, note: 4 });
});

test('expressions that range over endless shapes are still judged', async () => {
  const { schema } = load(`
    grouping link {
      leaf v { type uint8; default 1; when "not(../next/v = 5)"; }
      container next { uses link { when "true()"; } }
    }
    container chain { must "sum(.//v) < 20"; uses link; }`);
  const model = schema({ chain: chainOf(6) });
  await model.commit();
  lastOf(model.chain).v = 30;
  await assert.rejects(model.commit(), { code: 'must' });
});

test('what is bound in the grouping holds at every depth', async () => {
  const { schema } = load(CHAIN);
  const committed = [];
  schema.bind({ '{link}/v': { commit: (ctx) => committed.push(ctx.value) } });
  await schema({ 'm:chain': chainOf(6, 2) }).commit();
  assert.deepEqual(committed.sort(), [1, 1, 1, 1, 1, 2]);
});

test('many recursive places make a small schema, and every description of it ends', () => {
  const places = Array.from({ length: 12 }, (_, n) => `list l${n} { uses g { when "../v"; } }`).join(' ');
  const { registry, schema } = load(`grouping g { leaf v { type uint8; } ${places} } container c { uses g; }`);
  const descriptions = () => [registry.paths(), tree(registry), types(registry), openApi(registry), schema.toJSON()];
  const before = descriptions();
  assert.equal(registry.paths().length, 1 + 13 + 12 * 13);
  const data = { 'm:c': { v: 1, l3: [{ v: 1, l7: [{ v: 1, l0: [{ v: 1, l3: [{ v: 2 }] }] }] }] } };
  assert.deepEqual(registry.check(data), []);
  assert.equal(new Ajv2020({ strict: false }).compile(jsonSchema(registry))(data), true);
  assert.deepEqual(descriptions(), before);
});

test('the server reads and writes deep entries by their keys', async (t) => {
  const { request } = await start(t, { modules: { m: FAMILY }, strict: false });
  const adult = (name, ...child) => ({ name, age: 30, child });
  const body = adult('root', adult('a', adult('b', adult('c', adult('d')))));
  assert.equal((await request('PUT', '/family', { body })).status, 200);
  assert.deepEqual((await request('GET', '/family/child/a/child/b/child/c/child/d/age')).json, { 'm:age': 30 });
  const deep = await request('GET', '/restconf/data/m:family/child=a/child=b/child=c/child=d/age');
  assert.deepEqual(deep.json, { 'm:age': 30 });
});

test('a walk of the expressions ends, even if it follows each node to its origin', () => {
  const names = (expression) => expression.nodes.flatMap((node) => [node.tag, ...names(node.origin ?? node)]);
  assert.deepEqual(names(load(CHAIN).schema), ['limit', 'chain', 'v', 'next']);
});
