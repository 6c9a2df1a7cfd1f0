// Reads list entries over loopback. Each server runs in a thread of its own, and gets a fixed number of requests.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import express from 'express';
import { Registry } from 'yang-ts';
import { createServer } from 'yang-ts/server';
import { best } from './measure.mjs';

const KINDS = ['alone', 'mounted', 'express', 'busy'];
const CONNECTIONS = 8;
const REQUESTS = 4000;
const MODULE = `module lab { namespace "urn:lab"; prefix lab;
  list host { key id; leaf id { type uint32; } leaf name { type string; } leaf address { type string; }
    leaf cores { type uint8; default 2; } leaf up { type boolean; default true; } } }`;

function registryOfHosts() {
  const registry = new Registry({ sources: { lab: MODULE }, strict: true });
  registry.import('lab');
  return registry;
}

const dataOf = (size) => ({
  'lab:host': Array.from({ length: size }, (_, id) => ({ id, name: `host-${id}`, address: `192.0.2.${id % 256}` })),
});

function changeHosts(store) {
  for (const host of store['lab:host']) if (host.id % 10 === 0) host.cores = 4;
}

async function serve({ kind, size, store }) {
  const data = dataOf(size);
  const app = express();
  if (kind === 'express') {
    app.get('/host/:id', (request, response) => response.json({ 'lab:host': data['lab:host'][request.params.id] }));
  } else {
    const server = await createServer({ registry: registryOfHosts(), store, data, bindingTimeout: 3_600_000 });
    // This transaction has changed every tenth entry, and stays open for as long as the server runs.
    if (kind === 'busy') void server.write((store) => new Promise(() => changeHosts(store)));
    if (kind !== 'mounted') return (await server.listen({ port: 0 })).port;
    app.use(server);
  }
  const listener = app.listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return listener.address().port;
}

/** A client of `node:http` would cost more than the servers do, and hide their difference. */
function read(port, count, size) {
  return new Promise((resolve, reject) => {
    const socket = net.connect(port, '127.0.0.1').setEncoding('latin1').on('error', reject);
    let [left, reply] = [count, ''];
    const ask = () => socket.write(`GET /host/${(left * 7919) % size} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
    socket.setTimeout(10_000, () => socket.destroy(new Error('The server does not answer.')));
    socket.on('connect', ask).on('data', (text) => {
      reply += text;
      if (!reply.endsWith('}}')) return;
      if (!reply.startsWith('HTTP/1.1 200')) return void socket.destroy(new Error(reply));
      reply = '';
      if (--left > 0) ask();
      else socket.end(resolve);
    });
  });
}

/** Requests a second: of the server alone, mounted in Express, of a bare Express route, and during a transaction. */
export async function measureReads(scale, runs) {
  const size = Math.ceil(2000 * scale);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-http-'));
  const workers = KINDS.map(
    (kind) =>
      new Worker(new URL(import.meta.url), {
        workerData: { kind, size, store: path.join(folder, kind) },
        execArgv: [],
      }),
  );
  try {
    const ports = await Promise.all(workers.map(async (worker) => (await once(worker, 'message'))[0]));
    const rates = KINDS.map(() => 0);
    // The servers take turns, so that a busy moment of the machine does not fall on one of them alone.
    for (let run = 0; run <= runs; run++) {
      for (const [index, port] of ports.entries()) {
        const load = () =>
          Promise.all(Array.from({ length: CONNECTIONS }, () => read(port, REQUESTS / CONNECTIONS, size)));
        rates[index] = Math.max(rates[index], (REQUESTS * 1000) / (await best(1, load)));
      }
    }
    return rates;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
    fs.rmSync(folder, { recursive: true });
  }
}

/** The megabytes that a large served store holds, before and after a read has needed the committed version. */
export async function measureVersions(scale) {
  const held = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed / 2 ** 20;
  };
  const registry = registryOfHosts();
  const start = held();
  const server = await createServer({ registry, store: ':memory:', data: dataOf(Math.ceil(200_000 * scale)) });
  const idle = held() - start;
  let release;
  const writing = server.write(() => new Promise((resolve) => (release = resolve)));
  while (!release) await server.read(() => {});
  await server.read(() => {});
  const reading = held() - start;
  release();
  await writing;
  await server.close();
  return [idle, reading];
}

if (!isMainThread) parentPort.postMessage(await serve(workerData));
