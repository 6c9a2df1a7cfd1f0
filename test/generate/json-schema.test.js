const assert = require('node:assert/strict');
const { test } = require('node:test');
const Ajv = require('ajv/dist/2020');
const { jsonSchema } = require('yang-ts/generate');
const { registryOf } = require('./fixture');

const registry = registryOf(true);
const validators = new Map();
function accepts(data, content) {
  const ajv = () => new Ajv({ strictTypes: true });
  if (!validators.has(content)) validators.set(content, ajv().compile(jsonSchema(registry, { content })));
  return validators.get(content)(data);
}
const shop = (members) => ({ 'shop:shop': { name: 'a', ...members } });

for (const [valid, data, content = 'config'] of [
  [true, {}],
  [true, shop({ coin: 'euro', takings: '+18446744073709551615', rate: '-1.500', days: 'tue  mon', logo: 'AA==' })],
  [true, shop({ coin: 'web:credit', staff: 9, 'web:url': '', address: { city: 'Éa$' }, code: 'ax', days: '' })],
  [true, shop({ cash: [null], token: [] })],
  [true, shop({ bank: 'b', item: [{ id: 1, each: [null] }] })],
  [true, shop({ visitors: 1 }), 'all'],
  [true, { 'shop:buy': { item: 1 } }, 'rpc'],
  [true, { 'shop:shop': { item: [{ id: 1, restock: { count: 1 } }] } }, 'rpc'],
  [true, { 'shop:buy': { total: 1 } }, 'reply'],
  [true, { 'shop:sold': { item: 1 } }, 'notification'],
  [false, { 'shop:shop': {} }],
  [false, { shop: { name: 'a' } }],
  [false, { 'shop:buy': {} }, 'rpc'],
  [false, { 'shop:buy': { item: 1 } }, 'reply'],
  [false, { 'shop:buy': { item: 1 } }, 'notification'],
  ...[
    { nmae: 'a' },
    { visitors: 1 },
    { size: 'huge' },
    { coin: 'credit' },
    { takings: 1 },
    { takings: '-1' },
    { rate: '1.234' },
    { days: 'montue' },
    { logo: '!' },
    { staff: 6 },
    { code: 'xa' },
    { address: { city: 'aBc' } },
    { address: { city: 'Abcdefghij' } },
    { tag: ['a', 'a'] },
    { tag: ['a', 'b', 'c'] },
    { cash: null },
    { cash: [null], bank: 'b' },
    { cash: [null], voucher: { issuer: 'i' } },
    { fee: 1 },
    { item: [{ id: 1 }] },
    { item: [{ grams: 1 }] },
  ].map((members) => [false, shop(members)]),
]) {
  test(`Ajv and the registry ${valid ? 'accept' : 'reject'} ${JSON.stringify(data)} as ${content}`, () => {
    assert.deepEqual([accepts(data, content), registry.check(data, { content }).length === 0], [valid, valid]);
  });
}

test('metadata members pass', () => {
  assert.ok(accepts(shop({ '@': { 'm:a': 1 }, '@name': { 'm:a': 1 } }), 'config'));
});

test('editors get descriptions, defaults and enums', () => {
  const { properties, $defs } = jsonSchema(registry, { content: 'all' });
  assert.equal(properties['shop:shop'].description, 'Where things are sold.');
  const { size, staff, visitors, address } = $defs.Shop.properties;
  assert.deepEqual(size, { type: 'string', enum: ['small', 'large'], default: 'small' });
  assert.deepEqual([staff.default, visitors.readOnly], [9, true]);
  assert.deepEqual(address, $defs.Item.properties.address);
});

test('a node named __proto__ is a member like any other', () => {
  assert.ok(Object.hasOwn(jsonSchema(registryOf(true, ['odd'])).$defs.Class.properties, '__proto__'));
});

test('an unknown kind of content is refused', () => {
  assert.throws(() => jsonSchema(registry, { content: 'state' }), /Expected one of "config"/);
});
