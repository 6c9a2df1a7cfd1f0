import assert from 'node:assert';
import { Registry } from 'yang-ts';
import { best, bestMean } from './measure.mjs';

const BATCH = 1000;

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function registryOf(body) {
  const registry = new Registry({ strict: true });
  registry.parse(`module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`);
  return registry;
}

const storeOf = (body, data) => registryOf(body).decode(JSON.stringify(data));

const TAGS = 'container c { leaf-list tag { type string; ordered-by user; } }';
const tagsOf = (size) => storeOf(TAGS, { 'm:c': { tag: many(size, (index) => `t${index}`) } });

const ports = (must = '') => `list port { key id; ${must} leaf id { type uint32; } leaf speed { type uint32; } }`;
const portsOf = (size) => many(size, (id) => ({ id, speed: 1 }));

/** A store in which each port has a link with these statements, and with the members that `membersOf` gives. */
function linked(size, statements, membersOf) {
  return storeOf(`${ports()} list link { key id; leaf id { type uint32; } ${statements} }`, {
    'm:port': portsOf(size),
    'm:link': many(size, (id) => ({ id, ...membersOf?.(id) })),
  });
}

const speeding = (store) => (call) =>
  store
    .in(`/port[id = ${call % 100}]/speed`)
    .set(call + 2)
    .commit();

/** Adds a port and deletes it again, in two commits. */
const passing = (store, size) => async () => {
  await store.in('/port').create({ id: size }).commit();
  await store.in(`/port[id = ${size}]`).delete();
  await store.commit();
};

function onTags(edit) {
  return (size) => {
    const store = tagsOf(size);
    const { tag } = store.get('/c');
    return (call) => edit(tag, store, call);
  };
}

/** Each gives, for a size, one edit whose cost must not follow that size. */
const EDITS = {
  'leaf-list: `push`, `pop` and commits': onTags(async (tag, store) => {
    tag.push('new');
    await store.commit();
    tag.pop();
    await store.commit();
  }),
  'leaf-list: `push` and revert': onTags((tag, store) => tag.push('new') && store.revert()),
  'leaf-list: `push` and its stored change': (size) => {
    const store = tagsOf(size);
    store.persistWith((patch) => assert.equal(patch['ietf-yang-patch:yang-patch'].edit.length, 1));
    const { tag } = store.get('/c');
    return (call) => tag.push(`new${call}`) && store.commit();
  },
  'leaf-list: `includes`': onTags((tag, _, call) => assert.ok(!tag.includes(`new${call}`))),
  'an edit that a keyed `must` reads': (size) => speeding(linked(size, 'must "/port[id = current()/id]/speed > 0";')),
  'an edit that a keyed `when` reads': (size) =>
    speeding(linked(size, 'leaf up { when "/port[id = current()/../id]/speed > 0"; type uint8; }', () => ({ up: 1 }))),
  'an edit that a keyed leafref reads': (size) => {
    const leafref = 'leaf speed { type leafref { path "/port[id = current()/../id]/speed"; } }';
    const store = linked(size, leafref, () => ({ speed: 1 }));
    return async (call) => {
      for (const speed of [2, 1]) {
        for (const list of ['port', 'link']) store.in(`/${list}[id = ${call % 100}]/speed`).set(speed);
        await store.commit();
      }
    };
  },
  'a delete beside instance-identifiers': (size) => {
    const store = linked(size, 'leaf to { type instance-identifier; }', (id) => ({ to: `/m:port[id='${id}']` }));
    return passing(store, size);
  },
  'a new entry under `count(../port) < N`': (size) =>
    passing(storeOf(ports('must "count(../port) < 1000000";'), { 'm:port': portsOf(size) }), size),
};

function patching(operation, sizeBefore, valuesAfter) {
  return (size) => {
    const [store, wanted] = [tagsOf(sizeBefore(size)), storeOf(TAGS, { 'm:c': { tag: valuesAfter(size) } })];
    const patch = JSON.stringify(store.diff(wanted));
    assert.ok(patch.includes(operation));
    return () => store.patch(patch);
  };
}

function decoding(must) {
  return (size) => {
    const [registry, text] = [registryOf(ports(`must "${must}";`)), JSON.stringify({ 'm:port': portsOf(size) })];
    return () => registry.decode(text);
  };
}

function refusing(format, textOf) {
  return (size) => {
    const [registry, text] = [
      registryOf('list host { key id; leaf id { type string; } leaf-list port { type uint8; } }'),
      textOf(size),
    ];
    return () => assert.throws(() => registry.decode(text, { format }), { code: 'invalid-value' });
  };
}

/** Each gives, for a size, work on that many items, whose cost may follow the size and no more. */
const BULK = {
  'a patch that adds leaf-list values': patching(
    'insert',
    () => 1,
    (size) => many(size, (index) => `t${index}`),
  ),
  'a patch that deletes leaf-list values': patching(
    'delete',
    (size) => size,
    () => ['t0'],
  ),
  'an edit-config that adds leaf-list values': (size) => {
    const store = tagsOf(1);
    const edit = store.diff(tagsOf(size), { format: 'edit-config' });
    return () => store.edit(edit);
  },
  'decoding under `count(../port) < N`': decoding('count(../port) < 1000000'),
  'decoding under `speed <= sum(../port/speed)`': decoding('speed <= sum(../port/speed)'),
  'the faults of a JSON document': refusing('json', (size) =>
    JSON.stringify({ 'm:host': many(size, (id) => ({ id: `h${id}`, port: [256] })) }),
  ),
  'the faults of an XML document': refusing('xml', (size) =>
    many(size, (id) => `<host xmlns="urn:m"><id>h${id}</id><port>256</port></host>`).join(''),
  ),
  'a thousand faults under one long key': refusing('json', (size) =>
    JSON.stringify({ 'm:host': [{ id: 'h'.repeat(10 * size), port: many(1000, (index) => 256 + index) }] }),
  ),
};

/** Milliseconds for single edits, and for work on all the items, beside lists of a size that `scale` sets. */
export async function measureLists(scale, runs) {
  const size = Math.max(Math.round(3000 * scale), 100);
  const [edits, bulk] = [{}, {}];
  for (const [name, prepare] of Object.entries(EDITS)) edits[name] = await bestMean(runs, BATCH, prepare(size));
  for (const [name, prepare] of Object.entries(BULK))
    bulk[name] = await best(
      runs,
      (work) => work(),
      () => prepare(size),
    );
  return { edits, bulk };
}
