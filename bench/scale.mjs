// How time and memory grow with each thing that a schema or its data can have many of.
import { Registry } from 'yang-ts';
import { best, retained } from './measure.mjs';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const moduleOf = (name, body) =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
const LEAVES = times(20, (index) => `leaf a${index} { type string; }`).join(' ');

/** Gives the job of importing `names` from these module bodies, and then decoding `data`. */
function job(bodies, data, names = Object.keys(bodies)) {
  const sources = Object.fromEntries(Object.entries(bodies).map(([name, body]) => [name, moduleOf(name, body)]));
  const text = JSON.stringify(data);
  return () => {
    const registry = new Registry({ sources, strict: true });
    for (const name of names) registry.import(name);
    return registry.decode(text);
  };
}

/** The usual size of each, and its job at a size. */
const KINDS = {
  modules: [100, (count) => job(Object.fromEntries(times(count, (i) => [`m${i}`, `container c { ${LEAVES} }`])), {})],
  'list entries': [
    20_000,
    (count) =>
      job(
        { m: 'list l { key k; unique v; leaf k { type string; } leaf v { type uint32; } }' },
        { 'm:l': times(count, (v) => ({ k: `k${v}`, v })) },
      ),
  ],
  'leaf-list values': [
    20_000,
    (count) => job({ m: 'leaf-list v { type string; }' }, { 'm:v': times(count, (i) => `v${i}`) }),
  ],
  enums: [
    2000,
    (count) =>
      job(
        { m: `leaf-list v { type enumeration { ${times(count, (i) => `enum e${i};`).join(' ')} } }` },
        { 'm:v': times(count, (i) => `e${i}`) },
      ),
  ],
  identities: [
    2000,
    (count) => {
      const derived = times(count, (i) => `identity i${i} { base b; }`).join(' ');
      const m = `identity b; ${derived} leaf-list v { type identityref { base b; } }`;
      return job({ m }, { 'm:v': times(count, (i) => `m:i${i}`) });
    },
  ],
  'imports in a chain': [
    19,
    (count) => {
      const link = (i) =>
        i > 0 ? `import m${i - 1} { prefix p; } typedef t { type p:t; }` : 'typedef t { type int8; }';
      const bodies = times(count, (i) => [`m${i}`, `${link(i)} container c { leaf t { type t; } ${LEAVES} }`]);
      return job(Object.fromEntries(bodies), {}, [`m${count - 1}`]);
    },
  ],
};

export const kinds = Object.keys(KINDS);

/** The count, milliseconds and megabytes of one kind, at its usual size and at ten times that. */
export async function measureScale(kind, runs) {
  const [usual, jobOf] = KINDS[kind];
  const results = [];
  // The larger goes first, so that the smaller is not timed on cold code.
  for (const count of [10 * usual, usual]) {
    const run = jobOf(count);
    results.unshift({ count, time: await best(runs, run), megabytes: retained(run) });
  }
  return results;
}
