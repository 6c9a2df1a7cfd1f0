// Small operations on one module's data, while many other modules are loaded.
import { Registry } from 'yang-ts';
import { bestMean } from './measure.mjs';

/** Each has top nodes, defaults, a must that applies without any data, and mandatory nodes that do not. */
const moduleText = (index) => `module m${index} {
  yang-version 1.1; namespace "urn:m${index}"; prefix m${index};
  container settings {
    must "low <= high";
    leaf low { type uint8; default 1; }
    leaf high { type uint8; default 200; }
    leaf count { type uint32; }
    leaf reason { when "../low > 100"; type string; mandatory true; }
  }
  container service { presence "It runs."; leaf port { type uint16; mandatory true; } }
  list peer { key name; leaf name { type string; } leaf address { type string; mandatory true; } }
  choice transport { leaf tcp { type empty; } leaf udp { type empty; } }
}`;

const DOCUMENT = { 'm7:settings': { count: 1 } };
const JSON_TEXT = JSON.stringify(DOCUMENT);
const XML_TEXT = '<settings xmlns="urn:m7"><count>1</count></settings>';

function operationsWith(count) {
  const registry = new Registry({ strict: true });
  for (let index = 0; index < count; index++) registry.parse(moduleText(index));
  const store = registry.decode(JSON_TEXT);
  return {
    'write a leaf': (call) => {
      store['m7:settings'].count = call;
    },
    'write a leaf and commit': (call) => {
      store['m7:settings'].low = call % 100;
      return store.commit();
    },
    'add or remove a top node and commit': (call) => store.merge({ 'm8:tcp': call % 2 ? null : [null] }).commit(),
    'decode one leaf of JSON': () => registry.decode(JSON_TEXT),
    'decode one leaf of XML': () => registry.decode(XML_TEXT),
    'check one leaf': () => registry.check(DOCUMENT),
    'evaluate one leaf': () => registry.eval(DOCUMENT),
  };
}

/** For each operation: its name, and its milliseconds with 100 modules and with 1,000. */
export async function measureModules(runs, calls = 1000) {
  const both = [100, 1000].map(operationsWith);
  const rows = [];
  for (const name of Object.keys(both[0])) {
    const times = [Infinity, Infinity];
    // They take turns, so that neither pays for warming the code up.
    for (let run = 0; run < 2 * runs; run++)
      for (const side of [0, 1]) times[side] = Math.min(times[side], await bestMean(1, calls, both[side][name]));
    rows.push([name, ...times]);
  }
  return rows;
}
