const assert = require('node:assert/strict');
const { test } = require('node:test');
const engine = require('#engine');
const { registryOf, start } = require('../server/support');
const { data, entriesOf, hasBothQuotes, keysIn, lists, modules } = require('./keys');

const { cursorOf, dataPathOfError, printIdentifier, printResourcePath, printRestPath } = engine;

/** A path as its names and the texts of its keys, in which the number 7 and the string "007" differ. */
const outline = (path) => path.map(({ shape, values }) => [shape.member, ...values.map(String)]);

function readRestPath(root, text) {
  const steps = [...engine.restSteps(root, text, (parent, name) => parent.layout.find(name))];
  return steps.map((step, index) => engine.readUriStep(step, index === steps.length - 1, text));
}

for (const strict of [true, false]) {
  const dialect = strict ? 'strict' : 'default';
  const registry = registryOf({ modules, strict });

  for (const list of lists) {
    const given = entriesOf(list);
    const entriesIn = (store) => {
      const entries = store.find(`/m:c/${list}`);
      assert.equal(entries.length, given.length);
      return entries.entries();
    };

    test(`each spelling of a path in the list "${list}" is read back as that path (${dialect})`, () => {
      const store = registry.decode(data);
      const root = cursorOf(store).shape;
      for (const [v, entry] of entriesIn(store)) {
        for (const { path } of [cursorOf(entry), cursorOf(entry.in('v'))]) {
          assert.deepEqual(outline(engine.parseResourcePath(root, printResourcePath(path))), outline(path));
          assert.deepEqual(outline(readRestPath(root, printRestPath(path))), outline(path));
          const { steps, refusal } = engine.readIdentifier(root, printIdentifier(path), {});
          // RFC 7950 14: a literal has no escapes.
          if (hasBothQuotes(given[v])) assert.match(refusal.expected, /^an instance identifier, but/);
          else assert.deepEqual(outline(steps), outline(path));
        }
      }
    });

    test(`the paths of each entry of the list "${list}" lead back to it (${dialect})`, () => {
      const store = registry.decode(data);
      const whole = store.in(`/m:c/${list}`);
      const names = [...whole.children.keys()];
      for (const [v, entry] of entriesIn(store)) {
        for (const path of [entry.identifier, `${entry.path}`, entry.uri]) {
          assert.equal(store.in(path), entry, path);
          assert.equal(store.get(`${path}/v`), v, path);
        }
        assert.deepEqual(store.evaluate(entry.identifier), [entry], entry.identifier);
        assert.equal(store.resource(entry.resourcePath), entry, entry.resourcePath);
        assert.equal(whole.data[names[v]].v, v, names[v]);
      }
    });

    test(`a diff edits the right entry of the list "${list}" (${dialect})`, async () => {
      const [store, wanted] = [registry.decode(data), registry.decode(data)];
      for (const [v, entry] of entriesIn(wanted)) {
        entry.merge({ v: 100 + v }).move({ where: 'first' });
        await store.patch(JSON.stringify(store.diff(wanted)));
        assert.equal(store.encode(), wanted.encode());
      }
    });

    test(`an instance identifier points at each entry of the list "${list}" in JSON and XML (${dialect})`, () => {
      // XML has only text, so RFC 7950 9.12 makes the number 7 of "007". It cannot hold both entries.
      const inXml = registry.decode(data);
      inXml.in('/m:c').merge({ union: null, mixed: null });
      const inJson = registry.decode(data);
      for (const [v, entry] of entriesIn(inJson)) {
        const pointer = `${entry.identifier}/v`;
        const point = (at) => at.merge({ 'm:pointer': pointer });
        if (hasBothQuotes(given[v])) {
          assert.throws(() => point(inJson), { code: 'invalid-value' });
          continue;
        }
        assert.equal(point(inJson).evaluate('number(deref(/m:pointer))'), v, pointer);
        if (list === 'union' || list === 'mixed') continue;
        const again = registry.decode(point(inXml).encode({ format: 'xml' }));
        assert.equal(again.get('/m:pointer'), pointer);
        assert.equal(again.evaluate('number(deref(/m:pointer))'), v, pointer);
      }
    });
  }

  test(`REST and RESTCONF read, write and blame each entry by its own path (${dialect})`, async (t) => {
    const { request } = await start(t, { registry, data, store: ':memory:' });
    const store = registry.decode(data);
    for (const list of lists) {
      for (const [v, entry] of store.find(`/m:c/${list}`).entries()) {
        const given = entriesOf(list)[v];
        const [rest, restconf] = [printRestPath(cursorOf(entry).path), `/restconf/data${entry.resourcePath}`];
        assert.deepEqual((await request('GET', restconf)).json, { [`m:${list}`]: [given] }, restconf);
        const put = await request('PUT', rest, { body: { v: 100 + v } });
        assert.deepEqual(put.json, { [`m:${list}`]: { ...given, v: 100 + v } }, rest);
        assert.equal(put.headers['content-location'], rest);
        const refused = await request('PUT', `${restconf}/v`, { body: { 'm:v': 300 } });
        const blamed = hasBothQuotes(given) ? '/m:c' : `${entry.identifier}/v`;
        assert.equal(refused.json['ietf-restconf:errors'].error[0]['error-path'], blamed);
      }
    }
  });
}

const registry = registryOf({ modules });
const entryWith = (store, list, ...keys) =>
  store.find(`/m:c/${list}`)[
    entriesOf(list).findIndex((entry) => JSON.stringify(keysIn(entry)) === JSON.stringify(keys))
  ];

for (const [list, keys, short, identifier, resource] of [
  ['text', ['plain'], "['plain']", "[k0='plain']", '=plain'],
  ['text', ['a,b'], "['a,b']", "[k0='a,b']", '=a%2Cb'],
  ['pair', ['x', 'y'], "['x,y']", "[k0='x'][k1='y']", '=x,y'],
  ['pair', ['x,y', 'z'], "[k0='x,y'][k1='z']", "[k0='x,y'][k1='z']", '=x%2Cy,z'],
  ['union', ['007'], "['007']", "[k0='007']", '=007'],
]) {
  test(`the keys ${JSON.stringify(keys)} are written as ${short}, ${identifier} and ${resource}`, () => {
    const entry = entryWith(registry.decode(data), list, ...keys);
    assert.deepEqual(
      [`${entry.path}`, entry.identifier, entry.resourcePath],
      [short, identifier, resource].map((end) => `/m:c/${list}${end}`),
    );
  });
}

test('a joined key that fits one entry finds it, and one that fits two is refused', () => {
  const store = registry.decode(data);
  const pairs = store.in('/m:c/pair');
  for (const find of [() => store.in("/m:c/pair['x,y,z']"), () => store.get('/m:c/pair/x,y,z/v')]) {
    assert.throws(find, { code: 'ambiguous-key', path: '/m:c/pair' });
  }
  assert.equal(pairs.has('x,y,z'), true);
  entryWith(store, 'pair', 'x,y', 'z').delete();
  assert.equal(store.get('/m:c/pair/x,y,z/v'), 2);
});

test('a point that is an array of keys keeps them apart', () => {
  const store = registry.decode(data);
  store.in('/m:c/pair').insert({ k0: 'new', k1: '', v: 99 }, { where: 'after', point: ['x', 'y,z'] });
  assert.deepEqual(store.get('/m:c/pair/v').slice(0, 4), [0, 1, 2, 99]);
});

test('a key that is not canonical still finds its entry, unless it is a key in its own right', () => {
  const store = registry.decode(data);
  assert.equal(store.resource('/m:c/small=007'), entryWith(store, 'small', 7));
  assert.equal(store.resource('/m:c/union=07'), undefined);
});

test('a value of a union in a leaf-list is found by its text, whichever member it has', () => {
  const values = 'leaf-list l { type union { type uint8; type string; } }';
  const store = registryOf({ modules: { m: values } }).decode('{"m:l":["7","007",8]}');
  assert.deepEqual(
    ['7', '007', '8', '08'].map((text) => store.resource(`/m:l=${text}`)?.data),
    ['7', '007', 8, undefined],
  );
});

test('an error carries its parsed path, out of sight of logs', () => {
  const entry = entryWith(registry.decode(data), 'pair', 'x,y', 'z');
  assert.throws(
    () => entry.merge({ v: 300 }),
    (error) => {
      assert.deepEqual(outline(dataPathOfError(error)), [['m:c'], ['pair', 'x,y', 'z'], ['v']]);
      assert.doesNotMatch(Object.keys(error).join(), /dataPath/);
      return true;
    },
  );
});
