const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText } = require('../../support/modules');
const { extended, messagesOf } = require('./support');

const bodies = {
  m: `import far { prefix far; } feature f;
    list port { key id; leaf id { type uint8; } }
    rc:yang-data report-data { container report {
      leaf code { type uint8; mandatory true; config false; }
      leaf gated { if-feature f; type string; }
      list row { leaf n { type uint8; } }
      leaf first { type leafref { path "/report/row/n"; } }
      leaf port { type leafref { path "/port/id"; } }
      leaf size { type leafref { path "/far:size"; } }
      leaf where { type instance-identifier; }
    } }
    sx:structure book { must "not(pages = 13)"; typedef count { type uint16; } leaf pages { type count; } container cover; }`,
  n: 'import m { prefix m; } sx:augment-structure /m:book/m:cover { leaf hard { type boolean; } }',
};
const options = { features: { m: [] }, sources: { far: moduleText('far', 'leaf size { type int8; }') } };
const registry = extended(bodies, options);
const report = (more) => ({ 'm:report': { code: 1, ...more } });

for (const [behaviour, data, message] of [
  ['ignores config and if-feature, and needs no key', report({ gated: 'x', row: [{ n: 1 }, { n: 1 }] }), /^$/],
  ['demands mandatory nodes', { 'm:report': {} }, /"code" is missing/],
  ['follows a leafref inside the document', report({ row: [{ n: 1 }], first: 2 }), /No instance/],
  ['takes a leafref into the datastore by its type', report({ port: 7, size: -1 }), /^$/],
  ['refuses what that type refuses', report({ size: 200 }), /127/],
  ['takes a path into the datastore', report({ where: "/m:port[id='1']" }), /^$/],
  ['refuses a path to no node', report({ where: '/m:nothing' }), /schema has no/],
  ['demands the instance of a path into the document', report({ where: '/m:report/gated' }), /does not exist/],
  ['takes augmented nodes', { 'm:book': { cover: { 'n:hard': true } } }, /^$/],
  ['checks the must of a structure', { 'm:book': { pages: 13 } }, /13/],
  ['is no part of a datastore', { 'm:book': {}, 'm:port': [{ id: 1 }] }, /book/],
]) {
  test(`a structure ${behaviour}`, () => assert.match(messagesOf(registry.check(data)), message));
}

test('structures add no paths, and implement no module', () => {
  assert.deepEqual(
    registry.paths().map(({ path }) => path),
    ['/m:port', '/m:port/id'],
  );
});

test('the option selects a structure', () => {
  assert.match(messagesOf(registry.check({}, { structure: 'm:report-data' })), /"code" is missing/);
  assert.throws(() => registry.check({}, { structure: 'm:bok' }), /"m:book"/);
});

test('a document is decoded, edited and encoded', async () => {
  const store = registry.decode(JSON.stringify(report({ where: "/m:port[id='1']" })));
  store.get('/m:report').code = 2;
  assert.throws(() => store.merge(report({ code: 300 })), /255/);
  await store.commit();
  const again = registry.decode(`<!-- <a> -->${store.encode({ format: 'xml' })}`, { format: 'xml' });
  assert.deepEqual(JSON.parse(again.encode()), report({ code: 2, where: "/m:port[id='1']" }));
});

test('a top node that two structures have needs the option', () => {
  const twins = extended({ m: 'rc:yang-data a { container c; } rc:yang-data b { container c; }' });
  assert.equal(twins.check({ 'm:c': {} }).length, 1);
  assert.deepEqual(twins.check({ 'm:c': {} }, { structure: 'm:b' }), []);
});

for (const path of ['rc:yang-data(report-data)', 'yang-data(report-data)', 'report-data', '/m:report-data']) {
  test(`the expression at ${path} evaluates and validates`, () => {
    const expression = registry.import('m').locate(path);
    const data = expression(report());
    assert.throws(() => Object.assign(data['m:report'], { code: 300 }), /255/);
    assert.deepEqual(expression.validate(report()), report());
    assert.equal(expression.check({}).length, 1);
  });
}

test('the nodes of a structure are expressions', () => {
  const module = registry.import('m');
  assert.equal(module.locate('sx:structure(book)')({ 'm:book': { pages: 2 } })['m:book'].pages, 2);
  assert.throws(() => module.locate('sx:structure(book)/pages').validate(-1), /65535/);
  assert.deepEqual(module.locate('report-data/report').validate({ code: 3 }), { code: 3 });
  assert.match(messagesOf(module.check({ 'm:book': { pages: 13 } })), /13/);
});

for (const [body, message] of [
  ['rc:yang-data d { leaf a { type string; } }', /exactly one container/],
  ['rc:yang-data d { container a; container b; }', /exactly one container/],
  ['rc:yang-data d { container a { uses none; } }', /no grouping "none"/],
  ['sx:structure s { leaf a { type uint8; default 300; } }', /does not fit/],
  ['sx:structure s { leaf a { type leafref { path "../b"; } } }', /finds no "b"/],
  ['sx:structure s { container a; container a; }', /has the name of/],
  ['sx:structure s { presence p; }', /not allowed/],
  ['sx:structure s; sx:structure s;', /already defined/],
  ['container c { sx:structure s; }', /not allowed/],
  ['sx:augment-structure /none { container a; }', /Expected a structure/],
  ['sx:structure s; sx:augment-structure /s/none { container a; }', /finds no "none"/],
]) {
  test(`refuses ${body}`, () => assert.throws(() => extended({ m: body }), message));
}
