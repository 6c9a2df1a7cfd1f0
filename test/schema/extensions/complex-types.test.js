const assert = require('node:assert/strict');
const { test } = require('node:test');
const { extended, messagesOf } = require('./support');

const TYPE = 'ietf-complex-type-instance:type';
const registry = extended(
  {
    m: `feature f;
    ct:complex-type Part { ct:abstract true; key id; leaf id { type string; } leaf mass { type uint8; } must "not(mass = 13)"; }
    ct:complex-type Fan { ct:extends Part; leaf rpm { type uint16; mandatory true; } leaf label { type string; } }
    ct:complex-type Box { ct:extends Part; leaf label { type string; } ct:instance-list part { ct:instance-type Part; } }
    ct:complex-type Odd { ct:extends Part; if-feature f; }
    ct:instance-list part { ct:instance-type Part; }
    ct:instance spare { type Fan; leaf shelf { type uint8; } }
    container rack { presence p; ct:instance fan { ct:instance-type Fan; mandatory true; } }
    leaf cooler { type instance-identifier { ct:instance-type Fan; } }`,
    n: `import m { prefix m; }
    ct:complex-type Lamp { ct:extends m:Part; refine m:mass { mandatory true; } leaf watt { type uint8; } must "not(watt > 60)"; }
    ct:instance-list lamp { ct:instance-type Lamp; }`,
  },
  { features: { m: [] } },
);
const part = (type, more) => ({ [TYPE]: [type].flat(), id: 'a', ...more });
const parts = (type, more) => ({ 'm:part': [part(type, more)] });

for (const [behaviour, data, message] of [
  ['are optional', {}, /^$/],
  ['carry inherited and own nodes', { 'm:spare': { id: 'a', mass: 1, rpm: 2, shelf: 3 } }, /^$/],
  ['have the mandatory nodes of their type', { 'm:spare': { id: 'a' } }, /"rpm" is missing/],
  ['may be mandatory', { 'm:rack': {} }, /"fan" is missing/],
  ['inherit must', { 'm:spare': { rpm: 1, mass: 13 } }, /13/],
  ['take a derived type', parts(['m:Part', 'm:Fan'], { rpm: 1, label: 'l' }), /^$/],
  ['have the mandatory nodes of a derived type', parts('m:Fan'), /"rpm" is missing/],
  ['refuse the nodes of another type', parts('m:Box', { rpm: 1 }), /rpm/],
  ['refuse an abstract type', parts('m:Part'), /abstract/],
  ['refuse two unrelated types', parts(['m:Box', 'm:Fan'], { rpm: 1 }), /unrelated/],
  ['refuse a type that is not the declared one', { 'm:spare': part('m:Box', { rpm: 1 }) }, /"m:Fan"/],
  ['refuse a type whose feature is off', parts('m:Odd'), /Odd/],
  ['inherit the key', { 'm:part': [part('m:Box'), part('m:Box')] }, /"a"|'a'/],
  ['nest', parts('m:Box', { part: [part('m:Box', { part: [part('m:Fan', { rpm: 1 })] })] }), /^$/],
  ['are checked when nested', parts('m:Box', { part: [part('m:Fan', { rpm: -1 })] }), /65535/],
  ['take a type of another module', parts('n:Lamp', { 'n:watt': 60 }), /^$/],
  ['check its must', parts('n:Lamp', { 'n:watt': 61 }), /watt > 60/],
  ['keep nodes in the namespace of their type', { 'n:lamp': [{ 'm:id': 'a', 'm:mass': 1, watt: 1 }] }, /^$/],
  ['are refined', { 'n:lamp': [{ 'm:id': 'a' }] }, /"mass" is missing/],
  ['are pointed at by type', { ...parts('m:Fan', { rpm: 1 }), 'm:cooler': "/m:part[id='a']" }, /^$/],
  ['are pointed at by declared type', { 'm:spare': { rpm: 1 }, 'm:cooler': '/m:spare' }, /^$/],
  ['are not pointed at as another type', { ...parts('m:Box'), 'm:cooler': "/m:part[id='a']" }, /instance of "m:Fan"/],
]) {
  test(`instances ${behaviour}`, () => assert.match(messagesOf(registry.check(data)), message));
}

test('XML names the types between the nodes (RFC 6095 2.8)', () => {
  const xml = `<part xmlns="urn:m" xmlns:x="urn:m" xmlns:cti="urn:ietf:params:xml:ns:yang:ietf-complex-type-instance">
    <cti:type>x:Part</cti:type><id>a</id><cti:type>x:Fan</cti:type><rpm>9</rpm></part>`;
  const written = registry.decode(xml, { format: 'xml' }).encode({ format: 'xml' });
  const json = registry.decode(written, { format: 'xml' }).encode();
  assert.deepEqual(JSON.parse(json), parts(['m:Part', 'm:Fan'], { rpm: 9 }));
});

test('an instance is located and edited as a container', async () => {
  assert.equal(registry.import('m').locate('/spare').kind, 'container');
  assert.deepEqual(registry.import('m').locate('/part').key.tag, ['id']);
  const store = registry.eval(parts('m:Fan', { rpm: 1 }));
  store.get('/m:part')[0].rpm = 2;
  await store.commit();
  assert.equal(store.evaluate('number(/m:part/rpm)'), 2);
});

test('recursion is bounded', () => {
  const slots = [...'abcdefgh'].map((name) => `ct:instance ${name} { ct:instance-type T; }`).join(' ');
  const tangled = extended({ m: `ct:complex-type T { ${slots} } ct:instance t { ct:instance-type T; }` });
  const nest = (depth) => (depth === 0 ? {} : { a: nest(depth - 1) });
  assert.deepEqual(tangled.check({ 'm:t': nest(3) }), []);
  assert.equal(tangled.check({ 'm:t': nest(40) }).length, 1);
});

test('a derived type whose node clashes is refused in data, with a warning', () => {
  const clash = extended({
    m: `ct:complex-type A; ct:instance i { ct:instance-type A; }
    ct:complex-type B { ct:extends A; leaf x { type string; } } ct:complex-type C { ct:extends A; leaf x { type int8; } }`,
  });
  assert.match(messagesOf(clash.warnings), /"m:C" is not supported/);
  assert.match(messagesOf(clash.check({ 'm:i': { [TYPE]: ['m:C'] } })), /not supported/);
});

const A = 'ct:complex-type A { key k; leaf k { type string; } leaf v { type string; mandatory true; } }';
for (const [body, message] of [
  ['ct:complex-type B { ct:extends None; }', /no complex-type "None"/],
  [
    'ct:complex-type B { ct:extends C; } ct:complex-type C { ct:extends B; } ct:instance i { type B; }',
    /depends on itself/,
  ],
  ['ct:complex-type A;', /already defined/],
  ['ct:complex-type B { ct:extends A; ct:extends A; }', /only one/],
  ['ct:complex-type B { ct:extends A; key j; leaf j { type string; } }', /inherits a key/],
  ['ct:complex-type B { ct:extends A; ct:abstract true; }', /must be too/],
  ['ct:complex-type B { ct:abstract maybe; }', /"true" or "false"/],
  ['ct:complex-type B { ct:extends A; leaf v { type int8; } }', /has the name of/],
  ['ct:complex-type B { ct:extends A; refine v { mandatory false; } }', /only narrow/],
  ['ct:complex-type B { key none; }', /finds no "none"/],
  ['ct:complex-type B; ct:instance-list i { ct:instance-type B; }', /needs a key/],
  ['ct:instance i;', /exactly one "instance-type"/],
  ['ct:instance i { ct:instance-type A; refine v { description d; } }', /not allowed/],
  ['container c { ct:extends A; }', /not allowed/],
  ['leaf l { type string { ct:instance-type A; } }', /belongs in the type instance-identifier/],
  ['ct:complex-type B; leaf l { type instance-identifier { ct:instance-type B; } }', /needs a key/],
  [
    'ct:complex-type B { container c; } ct:instance i { type B; augment c { leaf x { type int8; mandatory true; } } }',
    /mandatory/,
  ],
  ['ct:instance i { type A; } deviation /i/k { deviate add { units u; } }', /not-supported/],
]) {
  test(`refuses ${body}`, () => assert.throws(() => extended({ m: `${A} ${body}` }), message));
}
