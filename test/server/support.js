const fs = require('node:fs');
const http = require('node:http');
const https = require('node:https');
const os = require('node:os');
const path = require('node:path');
const { Registry } = require('yang-ts');
const { createServer } = require('yang-ts/server');

const makeFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'yang-server-'));
const removeFolder = (folder) => fs.rmSync(folder, { recursive: true, force: true });

/** A module from its body, with the namespace `urn:<name>` and its name as prefix. Whole modules pass as they are. */
function moduleText(name, body) {
  if (/^\s*(sub)?module\s/.test(body)) return body;
  return `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
}

/** @param bind Bindings by path, or a function of the registry. */
function registryOf({ modules, bind, strict = true, features, search, limits }) {
  const sources = Object.fromEntries(Object.entries(modules).map(([name, body]) => [name, moduleText(name, body)]));
  const registry = new Registry({ sources, strict, features, search, limits });
  const names = Object.keys(sources).filter((name) => !/^\s*submodule\s/.test(sources[name]));
  const loaded = names.map((name) => registry.import(name));
  const bindings = typeof bind === 'function' ? bind(registry) : bind;
  for (const [target, binding] of Object.entries(typeof bindings === 'object' ? bindings : {})) {
    (loaded.find((module) => module.locate(target)) ?? loaded[0]).bind({ [target]: binding });
  }
  return registry;
}

/** Sends the path as it is written. A body that is not text or bytes goes as JSON. */
function requester(url, options = {}) {
  const { protocol, hostname, port, pathname } = new URL(url);
  return (method, target, { body, headers = {} } = {}) =>
    new Promise((resolve, reject) => {
      const bytes =
        body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
      const implied = bytes === undefined ? {} : { 'content-type': 'application/json' };
      if (bytes !== undefined && !headers['transfer-encoding']) implied['content-length'] = Buffer.byteLength(bytes);
      const settings = { hostname, port, method, path: pathname.replace(/\/$/, '') + target, agent: false, ...options };
      const request = (protocol === 'https:' ? https : http).request({
        ...settings,
        headers: { ...implied, ...headers },
      });
      request.setTimeout(10_000, () => request.destroy(new Error(`${method} ${target} timed out`)));
      request.on('error', reject).on('response', (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          const json = text && /json/.test(response.headers['content-type']) ? JSON.parse(text) : undefined;
          resolve({ status: response.statusCode, headers: response.headers, text, json });
        });
      });
      request.end(bytes);
    });
}

/** A server with a store of its own, not yet listening, which is closed when the test ends. */
async function create(t, { modules, bind, strict, features, search, limits, ...options }) {
  const registry = options.registry ?? registryOf({ modules, bind, strict, features, search, limits });
  const folder = makeFolder();
  let server;
  t.after(async () => {
    await server?.close();
    removeFolder(folder);
  });
  server = await createServer({ store: path.join(folder, 'data.db'), ...options, registry });
  return { server, registry };
}

/** As `create`, listening on loopback. */
async function start(t, options) {
  const { server, registry } = await create(t, options);
  const { url } = await server.listen({ port: 0 });
  return { url, request: requester(url), server, registry };
}

module.exports = { create, makeFolder, moduleText, registryOf, removeFolder, requester, start };
