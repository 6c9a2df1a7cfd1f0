const assert = require('node:assert/strict');
const { test } = require('node:test');
const { registryOf } = require('../support/modules');

const bodies = {
  m: `import ietf-yang-types { prefix yang; }
    grouping old { leaf brought { type string; } }
    container c {
      list row { key id; leaf id { type uint8; } leaf note { type string; } }
      leaf speed { type uint8; default 3; } leaf-list modes { type string; default a; default b; }
      choice how { leaf slow { type uint8; default 1; } leaf fast { type empty; } }
      leaf query { type yang:xpath1.0; } leaf either { type union { type uint8; type yang:xpath1.0; } }
      container gone { status obsolete; leaf x { status obsolete; type string; } }
      uses old { status obsolete; } }`,
};
const registry = registryOf(bodies);
const lenient = registryOf(bodies, { strict: false });
const drop = { unknown: 'drop' };
const inC = (xml, attributes = '') => `<c xmlns="urn:m"${attributes}>${xml}</c>`;
const dataOf = (store, options) => JSON.parse(store.encode(options))['m:c'];

for (const [dialect, each] of Object.entries({ strict: registry, default: lenient })) {
  test(`the ${dialect} dialect drops unknown nodes, modules and attributes, and names each`, () => {
    const xml = `${inC('\n<row v:at="1"><id>1</id>\n<ntoe v:at="1">x</ntoe></row>', ' xmlns:v="urn:v"')}\n<far xmlns="urn:far"/>`;
    const json = '{"m:c":{"row":[\n{"@":{"v:at":1},"id":1,\n"ntoe":"x","@ntoe":{"v:at":1}}]},\n"far:far":{}}';
    for (const text of [xml, json]) {
      const store = each.decode(text, drop);
      assert.deepEqual(dataOf(store), { row: [{ id: 1 }] });
      const messages = store.warnings.map(({ message }) => message).sort();
      assert.equal(messages.length, 3);
      for (const [index, pattern] of [
        /^2:.*:at".*dropped/,
        /^3:.*"ntoe".*dropped.*"note"/,
        /^4:.*far.*dropped/,
      ].entries())
        assert.match(messages[index], pattern);
      assert.throws(
        () => each.decode(text, { unknown: 'error' }),
        ({ errors }) => errors.length >= 3,
      );
    }
  });
}

test('the default dialect warns of the members that it keeps', () => {
  const data = { 'm:c': { sped: 1 } };
  for (const store of [lenient.decode(JSON.stringify(data)), lenient.eval(data)]) {
    assert.equal(store.toJSON()['m:c'].sped, 1);
    assert.deepEqual(
      store.warnings.map(({ path }) => path),
      ['/m:c/sped'],
    );
  }
  assert.match(lenient.decode('<x xmlns="urn:far"/>').warnings[0].reason, /^No module has the namespace "urn:far"\.$/);
  assert.throws(() => lenient.decode(inC('', ' stamp="1"')).encode(), /"stamp".*unknown: 'drop'/);
});

test('a known node with a wrong qualifier is refused, not dropped', () => {
  assert.throws(() => registry.decode('{"m:c":{"m:speed":1}}', drop), { code: 'unknown-member' });
});

test('many warnings of one kind are counted, and hide no other', () => {
  const row = Array.from({ length: 50 }, (_, id) => ({ id, extra: 1 }));
  const { warnings } = registry.eval({ 'm:c': { row, other: 1 } }, drop);
  assert.equal(warnings.length, 11);
  assert.match(warnings[9].message, /40 more/);
  assert.match(warnings[10].message, /"other"/);
});

test('onWarning hears of warnings where there is no store to ask', () => {
  const heard = [];
  const options = { ...drop, onWarning: ({ path }) => heard.push(path) };
  assert.deepEqual(registry.check({ 'm:c': { a: 1 } }, options), []);
  assert.throws(() => registry.decode('{"m:c":{"b":1,"speed":-1}}', options), { code: 'invalid-value' });
  assert.deepEqual(heard, ['/m:c/a', '/m:c/b']);
});

test('data for an obsolete node draws one warning, at the outermost', () => {
  const { warnings } = registry.decode('{"m:c":{"gone":{"x":"a"},\n"brought":"b"}}');
  assert.deepEqual(warnings.map(({ code, path, line }) => `${code} ${path} ${line}`).sort(), [
    'obsolete /m:c/brought 2',
    'obsolete /m:c/gone 1',
  ]);
  assert.deepEqual(registry.decode('{"m:c":{"speed":1}}').warnings, []);
});

const WD = ' xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0"';
const TAG = { 'ietf-netconf-with-defaults:default': true };

test('defaults are written with their tags, and read back as not set', async () => {
  const tagged = { defaults: 'report-all-tagged' };
  for (const each of [registry, lenient]) {
    const store = each.decode('{"m:c":{"slow":1}}');
    assert.deepEqual(dataOf(store, tagged), {
      speed: 3,
      '@speed': TAG,
      modes: ['a', 'b'],
      '@modes': [TAG, TAG],
      slow: 1,
    });
    assert.deepEqual(dataOf(store, { defaults: 'all-tagged' })['@slow'], TAG);
    assert.ok(store.encode({ ...tagged, format: 'xml' }).includes(`<speed${WD} wd:default="true">3</speed>`));
    assert.equal(await store.in('/c').retrieve(tagged), store.encode(tagged));
    for (const format of ['json', 'xml'])
      assert.deepEqual(dataOf(each.decode(store.encode({ ...tagged, format }))), { slow: 1 });
  }
});

test('a tagged value stays if the schema would not give it back', () => {
  const read = (xml) => registry.decode(inC(xml, WD));
  assert.deepEqual(dataOf(read('<speed wd:default="0">3</speed><slow wd:default="1">1</slow>')), { speed: 3, slow: 1 });
  const store = read('<speed wd:default="true">4</speed>');
  assert.deepEqual([dataOf(store), store.warnings[0].code], [{ speed: 4 }, 'not-default']);
  assert.throws(() => read('<speed wd:default="yes">3</speed>'), { tag: 'bad-attribute' });
});

for (const [part, json, xml] of [
  ['variables', '/m:c/row[id = $USER or id = $m:x]/note', '/mp:c/mp:row[mp:id = $USER or mp:id = $mp:x]/mp:note'],
  ['attributes', '/m:c/row[@k and attribute::j]', '/mp:c/mp:row[@k and attribute::j]'],
  ['functions and axes', 'm:f(/m:c/child::row)', 'mp:f(/mp:c/child::mp:row)'],
]) {
  test(`an XPath value keeps the namespaces of its ${part}`, () => {
    for (const leaf of ['query', 'either']) {
      const text = inC(`<${leaf} xmlns:mp="urn:m">${xml}</${leaf}>`);
      assert.equal(registry.eval({ 'm:c': { [leaf]: json } }).encode({ format: 'xml' }), text);
      assert.equal(dataOf(registry.decode(text))[leaf], json);
    }
  });
}

test('an XPath value whose namespace no module has is refused, or dropped with a warning', () => {
  const text = inC('<speed>1</speed><query xmlns:m="urn:far">/m:c</query>');
  assert.throws(() => registry.decode(text), { code: 'unknown-namespace', message: /urn:far/ });
  const store = registry.decode(text, drop);
  assert.deepEqual([dataOf(store), store.warnings[0].path], [{ speed: 1 }, '/m:c/query']);
  assert.throws(() => registry.eval({ 'm:c': { query: '/far:c' } }).encode({ format: 'xml' }), { code: 'unencodable' });
});
