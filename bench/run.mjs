// Times yang-ts beside its peers. Run it with `npm run bench -- [--size SCALE] [--runs N] [SECTION...]`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { measureEditor } from './editor.mjs';
import { libyangPeer } from './libyang.mjs';
import { apart } from './measure.mjs';
import { duration, printTable, ratio, size } from './report.mjs';
import { kinds } from './scale.mjs';
import { measureCompile, measureDevices, measureLint, measureVersion } from './start-up.mjs';
import { names, prepare, shared } from './workloads.mjs';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: { type: 'string', default: '1' }, runs: { type: 'string', default: '5' } },
});
const [scale, runs] = [Number(options.size), Number(options.runs)];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

/** Our measure, its name, libyang's measure, and how many times better we mean to be. */
const BESIDE_LIBYANG = [
  ['decode', 'decode JSON', 'decode', 5],
  ['decodeXml', 'decode XML', 'decodeXml', 3],
  ['encode', 'encode JSON', 'encode', 1.5],
  ['encodeXml', 'encode XML', 'encodeXml', 2],
  ['edit', 'set and commit', 'edit', 500],
  ['lookup', 'look up', 'lookup', 1],
  ['changingLookup', 'look up changing keys', 'lookup'],
  ['megabytes', 'memory', 'megabytes', 2],
];

/** How much each measure may grow in a document ten times the size. */
const GROWTH = { decode: 12, encode: 12, megabytes: 12, edit: 2, insert: 2, delete: 2, revert: 2, lookup: 2 };

const measured = new Map();

function core(name, at) {
  if (!measured.has(name + at)) measured.set(name + at, apart('core.mjs', 'measureCore', name, at, runs));
  return measured.get(name + at);
}

function compared(label, ours, theirs, atLeast, show = duration) {
  return [...label, show(ours), show(theirs), ratio(theirs / ours, { atLeast }), atLeast ? `${atLeast}×` : ''];
}

const SECTIONS = {
  libyang() {
    const [json, xml] = ['json', 'xml'].map((format) => libyangPeer(shared, scratch, format));
    const rows = names.flatMap((name) => {
      const workload = prepare(name, scale);
      const { registry, text } = workload;
      const inXml = xml(workload, registry.decode(text).encode({ format: 'xml' }), runs);
      const theirs = { ...json(workload, text, runs), decodeXml: inXml.decode, encodeXml: inXml.encode };
      const ours = { ...core(name, scale), ...apart('core.mjs', 'measureXml', name, scale, runs) };
      return BESIDE_LIBYANG.map(([measure, label, peer, target]) =>
        compared([name, label], ours[measure], theirs[peer], target, measure === 'megabytes' ? size : duration),
      );
    });
    printTable('Beside libyang', ['Workload', 'Measure', 'yang-ts', 'libyang', 'Better by', 'Target'], rows);
  },

  growth() {
    const grown = (measure, atMost) =>
      names.map((name) => ratio(core(name, 10 * scale)[measure] / core(name, scale)[measure], { atMost }));
    const rows = Object.entries(GROWTH).map(([measure, atMost]) => [measure, ...grown(measure, atMost), `${atMost}×`]);
    printTable('At ten times the size', ['Measure', ...names, 'At most'], rows);
    const [usual, larger] = [scale, 10 * scale].map((at) => apart('indexes.mjs', 'measureIndexes', at, runs));
    const indexed = Object.entries(usual).map(([name, time]) => [
      name,
      duration(time),
      ratio(larger[name] / time, { atMost: 2 }),
      '2×',
    ]);
    printTable('Indexes', ['Measure', 'Time', 'At ten times the size', 'At most'], indexed);
  },

  lists() {
    const [usual, larger] = [scale, 10 * scale].map((at) => apart('lists.mjs', 'measureLists', at, runs));
    const rowsOf = (kind, atMost) =>
      Object.entries(usual[kind]).map(([name, time]) => [
        name,
        duration(time),
        ratio(larger[kind][name] / time, { atMost }),
        `${atMost}×`,
      ]);
    const rows = [...rowsOf('edits', 2), ...rowsOf('bulk', 15)];
    printTable('Beside long lists', ['Measure', 'Time', 'At ten times the size', 'At most'], rows);
  },

  scale() {
    const rows = kinds.map((kind) => {
      const [usual, larger] = apart('scale.mjs', 'measureScale', kind, runs);
      const growth = (measure) => ratio(larger[measure] / usual[measure], { atMost: 15 });
      return [
        `${usual.count} ${kind}`,
        duration(usual.time),
        growth('time'),
        size(usual.megabytes),
        growth('megabytes'),
        '15×',
      ];
    });
    printTable('Ten times as many', ['Of', 'Time', 'Growth', 'Memory', 'Growth', 'At most'], rows);
  },

  async command() {
    const [version, empty] = await measureVersion(runs);
    const { time, faults } = measureLint();
    printTable(
      'The command line',
      ['Measure', 'Time', 'Beside an empty Node program', 'At most'],
      [
        ['yang --version', duration(version), ratio(version / empty, { atMost: 2 }), '2×'],
        [`yang lint of the corpus (${faults} faults)`, duration(time), '', ''],
      ],
    );
  },

  async devices() {
    const [, empty] = await measureVersion(runs);
    // Nothing is kept between runs, so one time answers both targets.
    const rows = (await measureDevices(runs, scratch)).map(({ name, time, megabytes }) => [
      name,
      duration(time),
      ratio(time / empty, { atMost: 100 }),
      ratio(time / empty, { atMost: 25 }),
      `${size(megabytes)}${megabytes > 300 ? ' MISSED' : ''}`,
    ]);
    const header = ['Modules', 'Time', 'First run, at most 100×', 'Second run, at most 25×', 'Memory, at most 300 MB'];
    printTable('yang validate of a small file, beside an empty Node program', header, rows);
  },

  http() {
    const [ours, mounted, express, busy] = apart('http.mjs', 'measureReads', scale, runs);
    const rate = (perSecond) => `${Math.round(perSecond)}/s`;
    const row = (label, own) => [label, rate(own), rate(express), ratio(own / express, { atLeast: 0.5 }), '0.5×'];
    printTable(
      'Reading one entry over HTTP',
      ['Server', 'Rate', 'A bare Express route', 'Ratio', 'At least'],
      [row('alone', ours), row('mounted in Express', mounted)],
    );
    const [idle, reading] = apart('http.mjs', 'measureVersions', scale);
    printTable(
      'While a transaction is open',
      ['Measure', 'With it', 'Without it', 'Ratio', 'At most'],
      [
        ['reading one entry', rate(busy), rate(ours), ratio(ours / busy, { atMost: 2 }), '2×'],
        ['the memory of the store', size(reading), size(idle), ratio(reading / idle, { atMost: 2 }), '2×'],
      ],
    );
  },

  store() {
    const rows = apart('store.mjs', 'measureStore', scale, runs).map(([database, small, large]) => [
      database,
      duration(small),
      duration(large),
      ratio(large / small, { atMost: 2 }),
      '2×',
    ]);
    const sizes = [2000, 200_000].map((entries) => `${Math.ceil(entries * scale)} entries`);
    printTable('A durable write over HTTP', ['Database', ...sizes, 'Growth', 'At most'], rows);
  },

  access() {
    const rows = [true, false].flatMap((held) => {
      const [ours, theirs] = apart('javascript.mjs', 'measureAccessors', held, scale, runs);
      return Object.entries({ read: 2, write: 4 }).map(([measure, atMost]) => [
        `${measure} item.stock.count, ${held ? 'with the entry held' : 'from the top'}`,
        duration(ours[measure]),
        duration(theirs[measure]),
        ratio(ours[measure] / theirs[measure], { atMost }),
        `${atMost}×`,
      ]);
    });
    printTable('Beside a Proxy that only forwards', ['Measure', 'yang-ts', 'Proxy', 'Ratio', 'At most'], rows);
  },

  modules() {
    const rows = apart('modules.mjs', 'measureModules', runs).map(([measure, few, many]) => [
      measure,
      duration(few),
      duration(many),
      ratio(many / few, { atMost: 1.5 }),
      '1.5×',
    ]);
    printTable('With many modules loaded', ['Measure', '100 modules', '1,000 modules', 'Growth', 'At most'], rows);
  },

  mounts() {
    const [mounted, flat] = [true, false].map((isMounted) =>
      apart('mounts.mjs', 'measureMounts', isMounted, scale, runs),
    );
    const rows = Object.entries(mounted).map(([name, time]) => [
      name,
      duration(time),
      duration(flat[name]),
      ratio(time / flat[name], { atMost: 3 }),
      '3×',
    ]);
    printTable('Schema mount', ['Measure', 'Mounted', 'In one schema', 'Ratio', 'At most'], rows);
  },

  async editor() {
    const rows = (await measureEditor(runs)).map(([name, edit, linted, cold]) => [
      name,
      duration(edit),
      duration(cold),
      ratio(cold / edit, { atLeast: 5 }),
      '5×',
      duration(linted),
    ]);
    const header = ['Edited', 'Errors after an edit', 'Cold compile', 'Better by', 'Target', 'Lint warnings after'];
    printTable('In an editor', header, rows);
  },

  async peers() {
    const casts = ['yang-ts', 'yang-js'].map((library) => apart('javascript.mjs', 'measureCast', library, scale, runs));
    const [ours, theirs] = ['yang-ts', 'yang-js'].map((name) =>
      apart('javascript.mjs', 'measureContainer', name, runs),
    );
    printTable(
      'Beside other peers',
      ['Measure', 'Peer', 'yang-ts', 'Peer', 'Better by', 'Target'],
      [
        compared(['compile in a new process', 'yanglint'], ...(await measureCompile(runs)), 2),
        compared(['cast the inventory', 'yang-js'], ...casts, 20),
        compared(['new Container', 'yang-js'], ours[0], theirs[0], 0.1),
        compared(['new Container and set', 'yang-js'], ours[1], theirs[1], 0.1),
        compared(['check the inventory', 'Ajv'], ...apart('javascript.mjs', 'measureCheck', scale, runs), 0.5),
      ],
    );
  },
};

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}. Best of ${runs}.`);
for (const section of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  if (!Object.hasOwn(SECTIONS, section)) throw new Error(`The sections are ${Object.keys(SECTIONS).join(', ')}.`);
  await SECTIONS[section]();
}
