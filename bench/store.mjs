import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { Registry } from 'yang-ts';
import { createServer } from 'yang-ts/server';
import { startPostgres } from '../test/support/postgres.js';
import { bestMean } from './measure.mjs';

const WRITES = 300;
const MODULE = `module m {
  namespace "urn:m"; prefix m;
  container c { list host { key name; unique id; leaf name { type string; } leaf id { type uint32; } leaf mtu { type uint16; } } }
}`;

async function serve(store, size) {
  const registry = new Registry({ strict: true });
  registry.parse(MODULE);
  const host = Array.from({ length: size }, (_, id) => ({ name: `h${id}`, id }));
  const server = await createServer({ registry, store, data: JSON.stringify({ 'm:c': { host } }) });
  const { url } = await server.listen({ port: 0 });
  const agent = new http.Agent({ keepAlive: true });
  const send = (method, target, data) =>
    new Promise((resolve, reject) => {
      const options = { method, agent, headers: { 'content-type': 'application/yang-data+json' } };
      const request = http.request(new URL(`/restconf/data/m:c${target}`, url), options, (response) => {
        if (response.statusCode >= 300) reject(new Error(`${method} ${target} gave ${response.statusCode}.`));
        response.resume().on('end', resolve);
      });
      request.on('error', reject).end(JSON.stringify(data));
    });
  let count = 0;
  /** Creates an entry, edits another, and deletes the first, in turn. */
  function write() {
    const step = count++;
    if (step % 3 === 0) return send('POST', '', { 'm:host': [{ name: 'new', id: size }] });
    if (step % 3 === 1) return send('PUT', `/host=h${(step * 7919) % size}/mtu`, { 'm:mtu': step % 65_536 });
    return send('DELETE', '/host=new');
  }
  return { write, close: () => Promise.all([agent.destroy(), server.close()]) };
}

/** The two sizes take turns, so that a slow spell of the disk falls on both. */
async function compare(stores, scale, runs) {
  const servers = await Promise.all(
    [2000, 200_000].map((size, index) => serve(stores[index], Math.ceil(size * scale))),
  );
  const times = [Infinity, Infinity];
  try {
    for (let run = 0; run <= runs; run++) {
      for (const [index, { write }] of servers.entries())
        times[index] = Math.min(times[index], await bestMean(1, WRITES, write));
    }
  } finally {
    await Promise.all(servers.map(({ close }) => close()));
  }
  return times;
}

/** For each database, the milliseconds of one write to a small store and to a large one. */
export async function measureStore(scale, runs) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-bench-'));
  let postgres;
  try {
    const files = ['small.db', 'large.db'].map((name) => path.join(folder, name));
    const rows = [['SQLite', ...(await compare(files, scale, runs))]];
    if (!fs.existsSync('/usr/lib/postgresql')) return rows;
    postgres = await startPostgres();
    const urls = [await postgres.database(), await postgres.database()];
    return [...rows, ['PostgreSQL', ...(await compare(urls, scale, runs))]];
  } finally {
    await postgres?.remove();
    fs.rmSync(folder, { recursive: true });
  }
}
