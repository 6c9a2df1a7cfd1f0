import assert from 'node:assert';
import { best, bestMean, retained } from './measure.mjs';
import { prepare } from './workloads.mjs';

const BATCH = 10_000;

/** For each workload, the list whose entries are added and deleted, and a new entry. In `routes`, leafrefs point into it. */
const GROWING = {
  inventory: ['/example-inventory:inventory/item', 'id', (i) => ({ id: 1e8 + i, sku: 'NEW-1' })],
  interfaces: ['/ietf-interfaces:interfaces/interface', 'name', newInterface],
  acl: [
    "/ietf-access-control-list:acls/acl[name='filter-0']/aces/ace",
    'name',
    (i) => ({ name: `new${i}`, matches: { ipv4: { ttl: 1 } }, actions: { forwarding: 'accept' } }),
  ],
  routes: ['/ietf-interfaces:interfaces/interface', 'name', newInterface],
};

function newInterface(i) {
  return { name: `new${i}`, type: 'iana-if-type:ethernetCsmacd' };
}

/** The workload's path for many different entries, spread over its largest list. */
function otherPaths(store, edit) {
  const [, list, tail] = /^(.*)\[[^\]]*\](.*)$/.exec(edit.replace(/acl\[[^\]]*\]/, 'acl'));
  const entries = store.evaluate(list);
  return Array.from({ length: BATCH }, (_, i) => entries[(i * 7919) % entries.length].identifier + tail);
}

/** Gives a function that sets a leaf to each of two values in turn, and commits. */
function changing(store, path, values) {
  return (call) =>
    store
      .in(path)
      .set(values[call % 2])
      .commit();
}

async function measureEdits({ name, registry, text, edit, values }, runs) {
  const store = registry.decode(text);
  const [list, key, entry] = GROWING[name];
  const change = changing(store, edit, values);
  const paths = otherPaths(registry.decode(text), edit);
  const lookUp = (path) => store.in(path) ?? assert.fail(`Nothing is at ${path}.`);
  return {
    encode: await best(runs, () => store.encode(), change),
    edit: await bestMean(runs, BATCH, change),
    lookup: await bestMean(runs, BATCH, () => lookUp(edit)),
    changingLookup: await bestMean(runs, BATCH, (call) => lookUp(paths[call % BATCH])),
    revert: await bestMean(runs, BATCH, (call) => {
      lookUp(paths[call % BATCH]).set(values[0]);
      return store.revert();
    }),
    insert: await bestMean(runs, BATCH / 20, (call) => store.in(list).create(entry(call)).commit()),
    delete: await bestMean(runs, BATCH / 20, (call) =>
      lookUp(`${list}[${key}='${entry(call)[key]}']`)
        .delete()
        .commit(),
    ),
  };
}

/** Milliseconds for each operation on a workload, and the megabytes that its store holds. */
export async function measureCore(name, scale, runs) {
  const { data: _unused, ...workload } = prepare(name, scale);
  const { registry, text } = workload;
  const decode = await best(runs, () => registry.decode(text));
  return { decode, megabytes: retained(() => registry.decode(text)), ...(await measureEdits(workload, runs)) };
}

/** Milliseconds to decode a workload from XML, and to encode it as XML after an edit. */
export async function measureXml(name, scale, runs) {
  const { registry, text, edit, values } = prepare(name, scale);
  const xml = registry.decode(text).encode({ format: 'xml' });
  const decodeXml = await best(runs, () => registry.decode(xml, { format: 'xml' }));
  const store = registry.decode(xml);
  const encodeXml = await best(runs, () => store.encode({ format: 'xml' }), changing(store, edit, values));
  return { decodeXml, encodeXml };
}
