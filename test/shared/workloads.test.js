const assert = require('node:assert/strict');
const { test } = require('node:test');

/** The object that holds the leaf which an instance identifier names in plain data, and the leaf's name. */
function holderOf(data, identifier) {
  const steps = [...identifier.matchAll(/\/([^/[]+)((?:\[[^=]+='[^']*'\])*)/g)];
  let holder = data;
  for (const [, name, predicates] of steps.slice(0, -1)) {
    const keys = [...predicates.matchAll(/\[([^=]+)='([^']*)'\]/g)];
    holder = holder[name];
    if (keys.length > 0) holder = holder.find((entry) => keys.every(([, key, value]) => `${entry[key]}` === value));
  }
  return [holder, steps.at(-1)[1]];
}

for (const name of ['inventory', 'interfaces', 'acl', 'routes']) {
  test(`the ${name} workload decodes, commits one edit, reverts another and encodes`, async () => {
    const { prepare } = await import('../../bench/workloads.mjs');
    const { registry, text, data, edit, values } = prepare(name);
    const store = registry.decode(text);
    assert.deepEqual(JSON.parse(store.encode()), data);

    await store.in(edit).set(values[0]).commit();
    store.in(edit).set(values[1]);
    assert.equal(store.get(edit), values[1]);
    await store.revert();

    const [holder, leaf] = holderOf(data, edit);
    holder[leaf] = values[0];
    assert.deepEqual(JSON.parse(store.encode()), data);
  });
}
