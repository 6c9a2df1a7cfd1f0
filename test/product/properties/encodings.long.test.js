const assert = require('node:assert/strict');
const { test } = require('node:test');
const { shopRegistry } = require('../../fuzz/shop');
const seeded = require('../../support/random');
const { awkwardText } = require('./text');

/** Valid data for the shop module, in canonical form. */
function randomShop(random) {
  const text = () => awkwardText(random);
  const distinct = (make) => [...new Set(Array.from({ length: 1 + random.below(4) }, make))];
  const someOf = (members) => Object.fromEntries(Object.entries(members).filter(() => random.chance(0.6)));
  const item = (name, stock) => ({
    name,
    ...someOf({ kind: 'shop:tool', stock, price: `${random.below(1000)}.${1 + random.below(9)}` }),
    ...someOf({ box: someOf({ depth: random.below(256) }) }),
  });
  const members = someOf({
    title: text(),
    open: random.chance(0.5),
    sale: [null],
    total: random.pick(['-9223372036854775808', '9223372036854775807', String(random.below(1e9))]),
    logo: Buffer.from(text()).toString('base64'),
    days: random.pick(['', 'mon', 'tue', 'mon tue']),
    size: random.pick(['big', random.below(256) - 128]),
    host: random.pick([`10.0.0.${random.below(256)}`, '2001:db8::1']),
    best: text(),
    link: `/shop:shop/item[name='${text().replaceAll("'", '')}']/stock`,
    tag: distinct(text),
    item: distinct(text).map(item),
    shelf: distinct(() => random.below(256)).map((row) => ({ row, code: `a${random.below(99)}` })),
    ...random.pick([{ cash: random.below(256) }, { card: 'visa' }]),
  });
  return { 'shop:shop': { open: true, ...members } };
}

for (const strict of [true, false]) {
  for (const format of ['json', 'xml']) {
    test(`random data comes back from ${format} unchanged in the ${strict ? 'strict' : 'default'} dialect`, () => {
      const registry = shopRegistry(strict);
      for (let seed = 0; seed < 150; seed++) {
        const data = randomShop(seeded(seed));
        const options = { format, space: seed % 3 };
        const text = registry.decode(JSON.stringify(data)).encode(options);
        const again = registry.decode(text, { format });
        assert.deepEqual(JSON.parse(again.encode()), data, `seed ${seed}`);
        assert.equal(again.encode(options), text, `seed ${seed}`);
      }
    });
  }
}
