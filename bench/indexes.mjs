import assert from 'node:assert';
import { Registry } from 'yang-ts';
import { bestMean } from './measure.mjs';

const MODULE = `module net { yang-version 1.1; namespace "urn:net"; prefix n;
  list port { key "slot id"; unique serial;
    leaf slot { type uint8; } leaf id { type uint32; } leaf serial { type uint32; } leaf speed { type uint16; } }
  list link { key name; leaf name { type string; } leaf id { type uint32; }
    leaf rate { type uint16; must ". <= /port[slot = 1][id = current()/../id]/speed"; }
    leaf boost { type uint16; when "/port[slot = 1][id = current()/../id]/speed > 10"; }
    leaf slot { type uint8; }
    leaf speed { type leafref { path "/port[slot = current()/../slot][id = current()/../id]/speed"; } } } }`;

const BATCH = 5000;

/** Milliseconds for operations that are only quick if they use an index. */
export async function measureIndexes(scale, runs) {
  const size = Math.max(Math.round(20_000 * scale), 100);
  const registry = new Registry({ strict: true });
  registry.parse(MODULE);
  const ports = Array.from({ length: size }, (_, id) => ({ slot: 1, id, serial: id, speed: 100 }));
  const links = [{ name: 'a', slot: 1, id: size - 1 }];
  const store = registry.decode(JSON.stringify({ 'net:port': ports, 'net:link': links }));
  const write = (path, value) => (call) => store.in(path).set(value(call)).commit();
  const actions = {
    'an edit under `unique`': write("/net:port[slot='1'][id='5']/serial", (call) => size + call),
    'keys in `find`': (call) => assert.equal(store.find(`/port[id = ${call % 100} and slot = 1]/speed`).length, 1),
    'keys in `must`': write('/link/a/rate', (call) => call % 2),
    'keys in `when`': write('/link/a/boost', (call) => call % 2),
    'keys in a leafref': write('/link/a/speed', (call) => (call % 2 ? 100 : undefined)),
  };
  const times = {};
  for (const [name, action] of Object.entries(actions)) times[name] = await bestMean(runs, BATCH, action);
  return times;
}
