const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry, YangError } = require('yang-ts');
const seeded = require('../support/random');

const TYPES = {
  numbers: ['type uint16;', (number) => number],
  strings: ['type string;', (number) => (number % 3 ? `v${number}` : `${number}`)],
};

/** Each makes one random edit to a live leaf-list and to the plain array that it must go on to equal. */
function editsOf(node, plain, random, valueFor) {
  const value = valueFor(random.below(300));
  const index = random.below(plain.length);
  const [member, point] = [plain[index], random.pick(plain)];
  const both = (edit) => () => assert.deepEqual(edit(node.data), edit(plain));
  const own = () => node.parent.in(`t[. = '${member}']`);
  return [
    both((array) => array.push(value)),
    both((array) => array.unshift(value, valueFor(300 + index))),
    both((array) => array.pop()),
    both((array) => array.shift()),
    both((array) => array.splice(index, 0, value)),
    both((array) => array.splice(-index, 2, value)),
    both((array) => [array.includes(value), array.indexOf(member), array.indexOf(`${member}`), array.includes(-1)]),
    () => {
      own().delete();
      plain.splice(index, 1);
    },
    () => {
      node.insert(value, { where: 'after', point });
      plain.splice(plain.indexOf(point) + 1, 0, value);
    },
    () => {
      own().move({ where: 'before', point });
      if (member !== point) plain.splice(index, 1);
      if (member !== point) plain.splice(plain.indexOf(point), 0, member);
    },
  ];
}

for (const [name, [type, valueFor]] of Object.entries(TYPES)) {
  test(`a long leaf-list of ${name} follows an array through edits, commits, reverts and a replica`, async () => {
    const registry = new Registry({ strict: true });
    registry.parse(
      `module m { namespace "urn:m"; prefix m; container c { leaf-list t { ${type} ordered-by user; } } }`,
    );
    for (let seed = 0; seed < 5; seed++) {
      const random = seeded(seed);
      let plain = Array.from({ length: 70 }, (_, number) => valueFor(number));
      const [store, replica] = [0, 1].map(() => registry.decode(JSON.stringify({ 'm:c': { t: plain } })));
      store.persistWith((patch) => replica.patch(JSON.stringify(patch)).catch(assert.ifError));
      const node = store.in('/c/t');
      let told = 0;
      node.subscribe(() => told++);
      for (let round = 0; round < 100; round++) {
        const committed = [...plain];
        for (let step = random.below(6); step >= 0; step--) {
          const [before, toldBefore] = [`${plain}`, told];
          try {
            random.pick(editsOf(node, plain, random, valueFor))();
          } catch (error) {
            if (!(error instanceof YangError) || error.code !== 'duplicate-value') throw error;
          }
          assert.equal(new Set(plain).size, plain.length);
          assert.deepEqual(node.snapshot(), plain);
          if (before !== `${plain}`) assert.ok(told > toldBefore);
        }
        assert.equal(node.changed, `${plain}` !== `${committed}`);
        if (node.changed) assert.deepEqual(node.prior, committed);
        if (random.chance(0.3)) {
          await random.pick([store, node]).revert();
          plain = committed;
        }
        await store.commit();
        assert.deepEqual([[...node.data], [...replica.get('/c/t')]], [plain, plain]);
      }
    }
  });
}

test('thousands of edits that are never committed can all be reverted', async () => {
  const registry = new Registry({ strict: true });
  registry.parse('module m { namespace "urn:m"; prefix m; container c { leaf-list t { type uint32; } } }');
  const first = Array.from({ length: 1500 }, (_, number) => number);
  const store = registry.decode(JSON.stringify({ 'm:c': { t: first } }));
  const { t } = store.get('/c');
  for (let number = 1500; number < 12_000; number++) {
    t.push(number);
    t.shift();
  }
  assert.deepEqual([t.length, t[0], t.indexOf(11_999)], [1500, 10_500, 1499]);
  assert.deepEqual(store.in('/c/t').prior, first);
  await store.revert();
  assert.deepEqual([[...t], t.indexOf(1200), t.includes(11_999)], [first, 1200, false]);
});

for (const [format, method] of [
  ['yang-patch', 'patch'],
  ['edit-config', 'edit'],
]) {
  test(`a long run of deletions in a ${format} does what each would do alone`, async () => {
    const registry = new Registry({ strict: true });
    registry.parse(`module m { namespace "urn:m"; prefix m;
      list l { key k; leaf k { type uint8; } leaf-list t { type uint16; ordered-by user; }
        leaf favourite { type leafref { path "../t"; } } } }`);
    const all = Array.from({ length: 900 }, (_, number) => number);
    const storeOf = (keeps, more) =>
      registry.decode(
        JSON.stringify({ 'm:l': [1, 2].map((k) => ({ k, t: all.filter((n) => keeps(n + k)), ...more })) }),
      );
    for (const keeps of [(number) => number % 3 === 0, () => false]) {
      const [store, replica, wanted] = [storeOf(() => true), storeOf(() => true), storeOf(keeps)];
      store.persistWith((patch) => replica.patch(JSON.stringify(patch)));
      const change = store.diff(wanted, { format });
      await store[method](change);
      assert.deepEqual([store.encode(), replica.encode()], [wanted.encode(), wanted.encode()]);
      for (const refusing of [storeOf((number) => number !== 500), storeOf(() => true, { favourite: 300 })]) {
        const before = refusing.encode();
        await assert.rejects(refusing[method](change), { tag: 'data-missing' });
        assert.equal(refusing.encode(), before);
      }
    }
  });
}
