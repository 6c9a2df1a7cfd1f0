const fs = require('node:fs');
const path = require('node:path');
const { Registry } = require('yang-ts');

const shopText = fs.readFileSync(path.join(__dirname, 'shop.yang'), 'utf8');

const shopData = {
  'shop:shop': {
    title: 'saw',
    open: false,
    sale: [null],
    total: '-90',
    logo: 'AAEC',
    days: 'mon tue',
    size: 'big',
    host: 'fe80::1',
    query: '/shop:shop/item[1]',
    best: 'saw',
    link: "/shop:shop/item[name='saw']/stock",
    tag: ['a', 'b/c'],
    item: [
      { name: 'saw', kind: 'shop:tool', stock: 3, price: '9.5', box: { depth: 1 } },
      { name: 'a,b', stock: 4 },
    ],
    shelf: [{ row: 1, code: 'ab1' }],
    card: 'visa',
    extra: { 'shop:shop': { tag: ['x'] } },
    raw: { a: 'b' },
  },
};

function shopRegistry(strict) {
  const registry = new Registry({ strict, sources: { shop: shopText } });
  registry.import('shop');
  return registry;
}

module.exports = { shopData, shopRegistry, shopText };
