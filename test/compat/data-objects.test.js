const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { inspect } = require('node:util');
const { Model, Registry, YangError } = require('yang-ts');
const { json, moduleOf, SHOP, shopData } = require('./support');

for (const strict of [false, true]) {
  const cast = (text, data) => new Registry({ strict }).parse(text)(data);
  const onShop = (name, check) =>
    test(name, () => {
      const model = cast(SHOP, shopData());
      check(model['m:shop'], model);
    });
  const plain = { ...shopData()['m:shop'], floors: 1 };

  describe(strict ? 'strict dialect' : 'default dialect', () => {
    onShop('a module gives a Model', (_, model) => assert.ok(model instanceof Model));
    onShop('spread shows plain data with defaults', (shop) => assert.deepEqual({ ...shop }, plain));
    onShop('a data object equals plain data', (shop) => assert.deepEqual(shop, plain));
    onShop('JSON shows plain data', (shop) => assert.deepEqual(json(shop), plain));
    onShop('console.log shows plain data', (shop) => assert.equal(inspect(shop.item), inspect(plain.item)));
    onShop('lists are arrays', (shop) => assert.ok(Array.isArray(shop.item) && Array.isArray(shop.tags)));
    onShop('an absent child is invisible until assigned', ({ item: [, entry] }) => {
      assert.deepEqual(Object.keys(entry), ['id', 'price']);
      entry.size = { w: 1 };
      assert.deepEqual(Object.keys(entry), ['id', 'price', 'size']);
    });
    onShop('key forms get, index and delete', ({ shelf }) => {
      assert.equal(shelf.get('key(a,10)'), shelf['key(a,10)']);
      delete shelf['key(a,10)'];
      assert.equal(shelf.length, 0);
    });
    onShop('array methods are checked writes', (shop) => {
      assert.throws(() => shop.item.push({ id: 'a' }), YangError);
      assert.throws(() => shop.item.unshift({ id: 'c', price: 300 }), YangError);
      assert.throws(() => shop.tags.fill('x'), YangError);
      assert.deepEqual(shop, plain);
      shop.item.reverse();
      assert.deepEqual(json(shop.item), plain.item.toReversed());
    });
    onShop('find gives an array, in gives nodes and get gives data', (_, model) => {
      assert.deepEqual(model.find('/shop/name'), [model.in('/shop/name')]);
      assert.equal(model.in('/shop/item/id').length, 2);
      assert.deepEqual(model.get('/shop/item/id'), ['a', 'b']);
    });
    for (const path of ['/m:shop/item/b/price', "/mp:shop/item['b']/price", '//item[last()]/price', '//price[. > 1]']) {
      onShop(`the path ${path}`, (_, model) => assert.equal(model.get(path), 2));
    }

    test('the data below the top is copied', () => {
      const data = shopData();
      cast(SHOP, data)['m:shop'].owner.age = 1;
      assert.deepEqual(data, shopData());
    });
    test('a child hides the method of its name, and _ still has it', () => {
      const { 'm:c': c } = cast(moduleOf('container c { leaf merge { type string; } }'), { 'm:c': { merge: 'a' } });
      c._.merge({ merge: 'b' });
      assert.deepEqual([c.merge, c._context.name, c._changes.length], ['b', 'm:c', 1]);
    });
    for (const name of ['__proto__', 'constructor']) {
      test(`a node may be named ${name}`, () => {
        const text = `{"m:c":{"${name}":{"a":"x"}}}`;
        const model = cast(moduleOf(`container c { container ${name} { leaf a { type string; } } }`), JSON.parse(text));
        assert.deepEqual([model['m:c'][name].a, JSON.stringify(model), {}.a], ['x', text, undefined]);
      });
      onShop(`an unknown member ${name} reaches no prototype`, (shop) => {
        const merge = () => shop.merge(JSON.parse(`{"${name}":{"a":1}}`));
        if (strict) assert.throws(merge, YangError);
        else assert.deepEqual(Object.getOwnPropertyDescriptor(merge().toJSON(), name).value, { a: 1 });
        assert.deepEqual([shop.a, {}.a], [undefined, undefined]);
      });
    }
  });
}
