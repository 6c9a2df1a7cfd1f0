const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bodies, configurations, contentOf } = require('../../codec/edits');
const { registryOf } = require('../../support/modules');

const registry = registryOf(bodies);

for (const defaultOperation of ['merge', 'none']) {
  test(`the edit-config of diff(a, b) turns a into b, under the default operation ${defaultOperation}`, async () => {
    for (let seed = 0; seed < 500; seed++) {
      const next = configurations(seed);
      const [a, b] = [registry.decode(next()), registry.decode(next())];
      const edit = a.diff(b, { format: 'edit-config', space: seed % 3 });
      assert.deepEqual(registry.check(edit, { content: 'edit' }), [], `seed ${seed}`);
      await a.edit(edit, { defaultOperation });
      assert.deepEqual(contentOf(a), contentOf(b), `seed ${seed}`);
      assert.equal(a.diff(b, { format: 'edit-config' }), '', `seed ${seed}`);
    }
  });
}

test('the XML of b, under the default operation replace, turns a into b', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const next = configurations(seed);
    const [a, b] = [registry.decode(next()), registry.decode(next())];
    await a.edit(b.encode({ format: 'xml' }), { defaultOperation: 'replace' });
    assert.deepEqual(contentOf(a), contentOf(b), `seed ${seed}`);
  }
});

test('the YANG Patch of diff(a, b) turns a into b, also where only JSON tells the keys of a union apart', async () => {
  for (let seed = 0; seed < 500; seed++) {
    const marks = (shift) => [shift ? 7 : '7', '007', '+7', shift ? 'true' : true, 0, '-0', 'x'];
    const [a, b] = [0, 1].map((side) => registry.decode(configurations(2 * seed + side, marks(side && seed % 2))()));
    await a.patch(JSON.stringify(a.diff(b)));
    assert.deepEqual(contentOf(a), contentOf(b), `seed ${seed}`);
  }
});
