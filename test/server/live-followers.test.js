const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { cursorOf } = require('#engine');
const { follow, followablePath, storedSelection: selectionAt } = require('../support/source')('server/live/followers');

const registry = new Registry({ strict: true });
registry.parse(`module m { yang-version 1.1; namespace urn:m; prefix m;
  container net {
    leaf mtu { type uint16; default 1; }
    list host { key name; leaf name { type string; } leaf load { type int64; }
      leaf seen { config false; type uint8; }
      leaf-list tag { type string; ordered-by user; }
      container link { choice kind { leaf wire { type uint8; } leaf radio { type uint8; } } }
      list port { key "id side"; ordered-by user; leaf id { type uint8; } leaf side { type string; } leaf up { type boolean; } }
    }
  }
  leaf note { type string; } }`);
registry.parse(`module x { yang-version 1.1; namespace urn:x; prefix x; import m { prefix m; }
  augment /m:net/m:host { container more { leaf size { type uint8; } } } }`);
const top = cursorOf(registry.decode('{}')).shape;
const storedSelection = (store, filter) => selectionAt(cursorOf(store), filter);

function randomData(next) {
  const maybe = (members) => (next(3) > 0 ? members : {});
  const some = (items) =>
    items
      .flatMap((item) => (next(4) > 0 ? [[next(9), item]] : []))
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const host = (name) => ({
    name,
    ...maybe({ load: `${next(4)}` }),
    ...maybe({ seen: next(2) }),
    ...maybe({ tag: some(['p', 'q,', 'r']) }),
    ...maybe({ link: next(2) ? { wire: next(2) } : { radio: next(2) } }),
    ...maybe({ port: some([1, 2, 3]).map((id) => ({ id, side: 'a', ...maybe({ up: next(2) > 0 }) })) }),
    ...maybe({ 'x:more': { size: next(2) } }),
  });
  const net = { ...maybe({ mtu: next(3) }), ...maybe({ host: some(['a', 'b/é,=', 'c']).map(host) }) };
  return { ...maybe({ 'm:net': net }), ...maybe({ 'm:note': `${next(2)}` }) };
}

const editsOf = (patch) => patch['ietf-yang-patch:yang-patch'].edit;
const load = (text) => registry.decode(text, { content: 'all' });

for (const [xpath, isPlain] of [
  ['/', true],
  ['/m:net', true],
  ['/m:net/mtu', true],
  ['/m:net/host', true],
  ['/net/host/name', true],
  ['/m:net/m:host/m:load', true],
  ['/m:net/host/seen', true],
  ['/m:net/host/tag', true],
  ['/m:net/host/link/wire', true],
  ['/m:net/host/port', true],
  ['/m:net/host/x:more/x:size', true],
  ["/m:net/host[name='b/é,=']", true],
  ["/m:net/host[name='a']/port[side='a'][id=2]", true],
  ["/m:net/host/port[id='2'][side='a']/up", true],
  ['/m:net/host/port/up', false],
  ['/m:net/host[load > 1]', false],
  ["/m:net/host[tag = 'p']/link | /m:note", false],
  ["//tag[. != 'r']", false],
  ['/m:net/host[load = ../mtu]/port[1]', false],
  ['//*', false],
]) {
  for (const state of [true, false]) {
    test(`the changes keep a copy of ${xpath} equal to the selection, ${state ? 'with' : 'without'} state`, async () => {
      assert.equal(followablePath(top, xpath) !== undefined, isPlain);
      let seed = 7;
      const next = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
      const filter = { xpath, state };
      const store = load(JSON.stringify(randomData(next)));
      const start = storedSelection(store, filter);
      const [follower, copy] = [follow(top, filter, start), load(start.encode('json'))];
      let edits;
      store.persistWith((patch) => (edits = editsOf(patch)));
      for (let round = 0; round < 40; round++) {
        edits = [];
        await store.patch(store.diff(randomData(next)), { force: true });
        const edit = follower.changes(edits, cursorOf(store)).map((change, id) => ({ ...change, 'edit-id': `${id}` }));
        await copy.patch({ 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } }, { force: true });
        assert.deepEqual(editsOf(copy.diff(load(storedSelection(store, filter).encode('json')))), []);
      }
    });
  }
}

test('a selection holds the chosen nodes, their ancestors and the keys of those', () => {
  const host = Array.from({ length: 20 }, (_, index) => ({ name: `h${index}`, load: `${index}`, tag: ['t'] }));
  const store = load(JSON.stringify({ 'm:net': { mtu: 9, host } }));
  assert.deepEqual(JSON.parse(storedSelection(store, { xpath: '//load[. > 9]', state: true }).encode('json')), {
    'm:net': { host: host.slice(10).map(({ name, load }) => ({ name, load })) },
  });
});

test('a change under a plain path reads only what changed', (t) => {
  const host = Array.from({ length: 30 }, (_, index) => ({ name: `h${index}`, load: '0' }));
  const store = load(JSON.stringify({ 'm:net': { host } }));
  const filter = { xpath: '/m:net/host/load', state: true };
  const follower = follow(top, filter, storedSelection(store, filter));
  const edit = { operation: 'replace', target: '/m:net/host=h7/load', value: { 'm:load': '0' } };
  const hosts = cursorOf(store.in('/m:net/host'));
  const entered = t.mock.method(hosts, 'entry');
  const everything = t.mock.method(hosts.stored, 'all');
  assert.deepEqual(follower.changes([edit], cursorOf(store)), [edit]);
  const read = entered.mock.calls.map(({ result }) => result.identifier);
  assert.deepEqual(new Set(read), new Set(["/m:net/host[name='h7']"]));
  assert.equal(everything.mock.callCount(), 0);
});
