const assert = require('node:assert/strict');
const { test } = require('node:test');
const { contents, Registry, scratch } = require('./storage-support');

const MODULE = `module m {
  yang-version 1.1; namespace "urn:m"; prefix m;
  import ietf-yang-metadata { prefix md; }
  md:annotation tag { type string; }
  identity kind; identity one { base kind; } identity two { base kind; }
  container c {
    list rule {
      key "name kind"; ordered-by user;
      leaf name { type string; } leaf kind { type identityref { base kind; } }
      container inner { leaf-list value { type decimal64 { fraction-digits 2; } ordered-by user; } }
      choice way { leaf left { type empty; } container right { presence "on"; leaf __proto__ { type int64; } } }
    }
    list flag { key "on void"; ordered-by user; leaf on { type boolean; } leaf void { type empty; } }
    list sample { config false; leaf at { type uint8; } }
    leaf-list reading { config false; type uint8; }
    anydata blob;
  }
}`;
const METADATA = `module ietf-yang-metadata {
  namespace "urn:ietf:params:xml:ns:yang:ietf-yang-metadata"; prefix md; extension annotation { argument name; }
}`;

function generator(seed) {
  let state = seed;
  const below = (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
  const some = (items) =>
    items
      .map((item) => [below(9), item])
      .filter(([rank]) => rank > 2)
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const tag = () => ({ 'm:tag': `${below(2)}` });
  const members = (...choices) => Object.assign({}, ...some(choices));
  const values = some.bind(null, ['1.5', '2.0', '-3.25']);
  const inner = (value) =>
    value.length ? members({ value, '@value': value.map(() => (below(2) ? tag() : null)) }) : {};
  const rule = (name) => ({
    name,
    kind: below(5) ? 'm:one' : 'two',
    ...members({ '@': tag() }, { inner: inner(values()) }),
    ...[
      {},
      { left: [null] },
      { left: [null], '@left': tag() },
      { right: members({ ['__proto__']: '1' }) },
      { right: { '@': tag() } },
    ][below(5)],
  });
  return () => ({
    'm:c': {
      rule: some(['', 'a/b', 'x,y=%', 'é']).map(rule),
      flag: some([true, false]).map((on) => ({ on, void: [null] })),
      ...members(
        { sample: [{ at: below(2) }] },
        { reading: [below(2), below(2)] },
        { blob: { 'm:x': [below(2)] } },
        { '@': tag() },
      ),
    },
  });
}

for (const strict of [true, false]) {
  test(`any series of commits comes back from the log, and reaches another server (strict: ${strict})`, async (t) => {
    const registry = new Registry({ strict, sources: { 'ietf-yang-metadata': METADATA } });
    registry.parse(MODULE);
    const { open, lines } = scratch(t);
    const [writer, follower] = [await open({ registry }), await open({ registry })];
    const next = generator(strict ? 11 : 12);
    let heard = 0;
    follower.onCommit(() => heard++);
    for (let round = 0; round < 40; round++) {
      for (let step = 0; step < 4; step++) {
        const wanted = registry.decode(JSON.stringify(next()), { force: true });
        await writer.write((store) => store.patch(store.diff(wanted), { force: true }));
      }
      const expected = await contents(writer);
      assert.deepEqual(await contents(follower), expected);
      const reopened = await open({ registry });
      assert.deepEqual(await contents(reopened), expected);
      await reopened.close();
    }
    assert.deepEqual([heard, lines], [writer.version, []]);
  });
}
