const { attempt, json, SHOP, shopData } = require('../support');

const ids = (list) => list.map(({ id }) => id);
const fields = (node) => [node.name, node.key, node.kind, `${node.path}`, node.uri];

/** Each script gets the shop's data object and its model. */
const SCRIPTS = {
  toJSON: (_, model) => model.toJSON(),
  'tagged toJSON': (_, model) => [
    model.in('/shop/owner').toJSON(true),
    model.in('/shop/name').toJSON(true),
    Object.keys(model.toJSON(true)),
  ],
  'toJSON without state': (shop, model) => {
    shop.merge({ visits: 3 }, { force: true });
    return [shop.visits, model.toJSON(false, false)['m:shop'].visits];
  },
  keys: (shop) => Object.keys(shop).sort(),
  'keys of an entry': (shop) => Object.keys(shop.item[0]).sort(),
  'in operator': (shop) => ['name' in shop, 'nope' in shop],
  'in operator for an absent child': (shop) => 'visits' in shop,
  assign: (shop) => {
    shop.owner.age = '41';
    return shop.owner.age;
  },
  'refused assignment': (shop) => [attempt(() => (shop.owner.age = 300)), shop.owner.age],
  'assign to state': (shop) => attempt(() => (shop.visits = 1)),
  'assign an absent container': (shop) => {
    shop.item[1].size = { w: '2' };
    return json(shop.item[1]);
  },
  'assign an unknown member': (shop) => {
    shop.extra = 1;
    return shop.extra;
  },
  'replace a container': (shop) => {
    shop.owner = {};
    return json(shop.owner);
  },
  'assign a data object': (shop) => {
    shop.item[1].size = shop.item[0].size;
    shop.item[1].size.w = 6;
    return json(shop.item);
  },
  'delete a leaf': (shop) => {
    delete shop.name;
    return [shop.name, 'name' in json(shop)];
  },
  'assign null': (shop) => {
    shop.name = null;
    return shop.name ?? 'gone';
  },
  'delete a leaf with a default': (shop) => {
    shop.floors = 2;
    delete shop.floors;
    return shop.floors;
  },
  merge: (shop) => {
    shop.merge({ name: 'x', owner: { age: 1 } });
    return [shop.name, shop.owner.age, shop.tags];
  },
  'merge null': (shop) => {
    shop.merge({ owner: null });
    return shop.owner ?? 'gone';
  },
  'merge a leaf-list': (shop) => {
    shop.merge({ tags: ['z'] });
    return shop.tags;
  },
  'merge by path': (shop) => {
    shop.merge({ 'owner/age': 3 });
    return shop.owner.age;
  },
  'merge with replace': (shop) => {
    shop.item[0].merge({ id: 'a', price: 4 }, { replace: true });
    return json(shop.item[0]);
  },
  'shallow merge': (shop) => {
    shop.merge({ item: [{ id: 'z' }] }, { deep: false });
    return ids(shop.item);
  },
  'refused merge': (shop) => [attempt(() => shop.merge({ name: 'x', owner: { age: 300 } })), shop.name],
  'merge into a list': (shop, model) => {
    model.in('/shop/item').merge([{ id: 'a', price: 9 }, { id: 'c' }]);
    return json(shop.item);
  },
  'merge one entry': (shop) => {
    shop.item.merge({ id: 'c' });
    return ids(shop.item);
  },
  'merge with createOnly': (shop) => attempt(() => void shop.item.merge({ id: 'a' }, { createOnly: true })),
  'merge into the model': (shop, model) => {
    model.merge({ 'm:shop': { name: 'x' } });
    return [shop.name, shop.owner.age];
  },
  'set the model': (_, model) => {
    model.set({ 'm:shop': { name: 'x' } });
    return model.get('/shop/name');
  },
  create: (shop) => {
    shop.item.create({ id: 'c' });
    return ids(shop.item);
  },
  'list is an array': (shop) => [
    Array.isArray(shop.item),
    shop.item.length,
    shop.item.filter((x) => x.price > 1).length,
  ],
  'key form in get': (shop) => [
    shop.item.get('key(a)').price,
    shop.shelf.get('key(a,10)').load,
    shop.item.get('key(z)'),
  ],
  'key form as an index': (shop) => [shop.item['key(b)'].price, 'key(b)' in shop.item, shop.item['key(z)']],
  'key form in delete': (shop) => {
    delete shop.item['key(a)'];
    return ids(shop.item);
  },
  'key form assigned': (shop) => {
    shop.item['key(a)'] = { id: 'a', price: 7 };
    return shop.item[0].price;
  },
  'delete an entry': (shop) => {
    shop.item[0].delete();
    return ids(shop.item);
  },
  'change a key': (shop) => {
    shop.item[0].id = 'z';
    return ids(shop.item).sort();
  },
  'change a key to one in use': (shop) => attempt(() => (shop.item[0].id = 'b')),
  '@key': (shop) => [shop.item[0]['@key'], shop.shelf[0]['@key']],
  'replace a list': (shop) => {
    shop.item = [{ id: 'z' }];
    return ids(shop.item);
  },
  'refused list': (shop) => [attempt(() => (shop.item = [{ id: 'z' }, { id: 'z' }])), ids(shop.item)],
  'filter a list': (shop) => {
    shop.item = shop.item.filter(({ id }) => id === 'b');
    return json(shop.item);
  },
  'push an entry': (shop) => {
    shop.item.push({ id: 'c' });
    return ids(shop.item);
  },
  'splice a list': (shop) => {
    shop.item.splice(0, 1);
    return ids(shop.item);
  },
  'push a value': (shop) => {
    shop.tags.push('z');
    return shop.tags;
  },
  'push a repeated value': (shop) => attempt(() => shop.tags.push('x')),
  underscore: (shop, model) => [shop._ === model.in('/shop'), shop._name, shop.item._kind, shop._context.name],
  'property symbol': (shop) => shop[Symbol.for('property')].name,
  'inspect on data': (shop) => shop.owner.inspect(),
  'fields of the model': (_, model) => fields(model),
  'fields of a container': (_, model) => fields(model.in('/shop')),
  'fields of a leaf': (_, model) => fields(model.in('/shop/owner/age')),
  'fields of a list': (shop) => fields(shop.item._),
  'fields of an entry': (shop) => [...fields(shop.shelf[0]._), shop.shelf[0]._keys, shop.item[1]._pos],
  'fields in an entry': (shop) => fields(shop.item[0].in('price')),
  'parent and root': (shop, model) => [
    shop.owner._parent.name,
    shop.item[0]._parent.name,
    shop.item[0]._root === model,
  ],
  flags: (shop) =>
    ['name', 'visits']
      .map((name) => shop._.children.get(name))
      .map((p) => [p.active, p.mutable, p.enumerable, p.attached, p.private, p.external]),
  'schema fields': (shop) => [
    shop.in('floors').tag,
    shop.in('floors').type.tag,
    shop.in('floors').default.tag,
    shop.locate('owner').kind,
  ],
  props: (shop) => [shop._props.map(({ name }) => name), shop.item._props.length, [...shop.item._children.keys()]],
  'data setter': (shop) => {
    shop._.children.get('visits').data = 4;
    return shop.visits;
  },
  inspect: (shop) => shop.in('name').inspect(),
  equals: (shop) => [shop.in('name').equals('a', 'a'), shop.in('tags').equals(['a', 'b'], ['b', 'a'])],
  'error fields': (shop) => {
    try {
      shop.owner.age = 300;
    } catch (error) {
      return [error instanceof Error, error.uri, error.src.name, error.ctx];
    }
  },
};

const PATHS = [
  '/m:shop/name',
  '/mp:shop/name',
  '/shop/name',
  'm:shop/name',
  '/m:shop/m:name',
  '/shop/floors',
  '/shop/tags',
  '/shop/nope',
  '/shop/visits',
  '/shop/item/price',
  '/shop/item/a/price',
  '/shop/item/key(a)/price',
  "/shop/item['b']/price",
  '/shop/shelf/a,10/load',
  '/shop/item/z',
  "/shop/item[id = 'b']/price",
  '/shop/item[price > 1]/id',
  '/shop/item[1]/id',
  '/shop/item[0]/id',
  '/shop/owner/../name',
  '/shop/owner/*',
  '/shop/item/*/price',
  '/shop/item/size/w',
  '/shop/item',
  '//age',
  '/shop/[',
];

module.exports = (Yang) => {
  const onShop = (script) => () => {
    const model = Yang.parse(SHOP)(shopData());
    return script(model.get('m:shop'), model);
  };
  return Object.fromEntries([
    ...Object.entries(SCRIPTS).map(([name, script]) => [name, onShop(script)]),
    ...PATHS.map((path) => [`get ${path}`, onShop((_, model) => json(model.get(path)))]),
    [
      'relative paths',
      onShop((shop) => [shop.owner.get('../name'), shop.item[0].get('/shop/name'), shop.owner.get('.').age]),
    ],
    [
      'parent of an entry',
      onShop((shop) => [
        shop.item[0].get('../name'),
        shop.item[0].get('../../name'),
        shop.item[0].in('price').get('../../name'),
      ]),
    ],
    [
      'find',
      onShop((_, model) => ['/shop/item/id', '/shop/item', '/shop/name'].map((path) => model.find(path).length)),
    ],
    ['find an absent node', onShop((_, model) => model.find('/shop/visits').length)],
    ['find an unknown node', onShop((shop) => attempt(() => shop.find('nope').length))],
    [
      'in',
      onShop((_, model) => [
        model.in('/shop/item/id').length,
        model.in('/shop/item').kind,
        model.in('/shop/visits')?.name,
        model.in('/nope'),
      ]),
    ],
    ['find by own path', onShop((shop, model) => model.get(`${shop.item[1].in('price').path}`))],
  ]);
};
