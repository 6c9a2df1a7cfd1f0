const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const { moduleText } = require('../support/modules');

const root = path.join(__dirname, '../..');
const MOST_GZIPPED_BYTES = 90_000;

const host = moduleText('host', 'import ietf-inet-types { prefix inet; } leaf ip { type inet:ipv4-address; }');
const APP = `
  const registry = new Registry({ strict: true, sources: { host: ${JSON.stringify(host)} } });
  registry.import('host');
  const faults = registry.check({ 'host:ip': 'x' }).map(({ path }) => path);
  console.log(JSON.stringify([faults, registry.decode('{ "host:ip": "10.0.0.1" }')]));`;
const OUTPUT = '[["/host:ip"],{"host:ip":"10.0.0.1"}]';

/** Bundles and minifies an app for browsers, and runs it where there is no eval and no global of Node's. */
function runBundled(contents, output = OUTPUT) {
  const stdin = { contents, resolveDir: root };
  // Our tsconfig.json is ignored, since it would lead the package's name to src/ in place of dist/.
  const { outputFiles } = buildSync({
    stdin,
    tsconfigRaw: '{}',
    bundle: true,
    minify: true,
    platform: 'browser',
    write: false,
  });
  const printed = [];
  const globals = { TextDecoder, TextEncoder, atob, btoa, console: { log: (line) => printed.push(line) } };
  const names = Object.keys(globals);
  vm.runInNewContext(outputFiles[0].text, globals, { contextCodeGeneration: { strings: false } });
  assert.deepEqual(printed, [output]);
  assert.deepEqual(Object.keys(globals), names);
  return outputFiles[0].contents;
}

test('a minified app that checks a document is at most 90 kB gzipped', (t) => {
  const { length } = gzipSync(runBundled(`import { Registry } from 'yang-ts/core'; ${APP}`));
  t.diagnostic(`${length} bytes gzipped`);
  assert.ok(length <= MOST_GZIPPED_BYTES, `The app has ${length} bytes gzipped.`);
});

test('an app that requires the entry can be bundled for browsers too', () => {
  runBundled(`const { Registry } = require('yang-ts/core'); ${APP}`);
});

const XML_APP = `
  const registry = new Registry();
  const attempts = [
    () => registry.parse(${JSON.stringify(require('yang-ts').parse(host).toYIN())}),
    () => registry.decode('<ip xmlns="urn:host">10.0.0.1</ip>').encode(),
    () => registry.decode('{ "host:ip": "10.0.0.1" }').encode({ format: 'xml' }),
  ];
  const outcomeOf = (attempt) => {
    try {
      return attempt();
    } catch (error) {
      return error.message.match(/Import .*/)[0];
    }
  };
  console.log(attempts.map(outcomeOf).join('|'));`;

test('in a browser, XML and YIN take the full entry, and a refusal names it', (t) => {
  const converted = '|{"host:ip":"10.0.0.1"}|<ip xmlns="urn:host">10.0.0.1</ip>';
  const app = runBundled(`import { Registry } from 'yang-ts/core/full'; ${XML_APP}`, converted);
  t.diagnostic(`${gzipSync(app).length} bytes gzipped`);
  const refused = Array(3).fill('Import Registry from "yang-ts/core/full".').join('|');
  runBundled(`import { Registry } from 'yang-ts/core'; ${XML_APP}`, refused);
});

test('in Node, loading and using the entry changes nothing outside it', () => {
  const script = `
    const watched = [globalThis, require.extensions, process.env, Object, Error];
    watched.push(...[Object, Array, Function, String, Promise, Error].map(({ prototype }) => prototype));
    const state = () => [watched.map((object) => Reflect.ownKeys(object).map(String)), process.eventNames()];
    console.log('start');
    const before = state();
    {
      const { Registry } = require('yang-ts/core');
      ${APP}
    }
    require('node:assert').deepStrictEqual(state(), before);
    const own = Object.keys(require.cache).filter((file) => !file.includes('node_modules'));
    console.log(own.map((file) => require('node:path').basename(file)).join());`;
  const output = execFileSync(process.execPath, ['-e', `{${script}}`], { cwd: root, encoding: 'utf8' });
  assert.deepEqual(output.trim().split('\n'), ['start', OUTPUT, 'core.js,error.js']);
});

test("require and import give the same two names, and the error class is the main entry's", async () => {
  const required = require('yang-ts/core');
  assert.deepEqual(Object.keys(required), ['Registry', 'YangError']);
  assert.deepEqual({ ...(await import('yang-ts/core')) }, { ...required });
  assert.equal(required.YangError, require('yang-ts').YangError);
  assert.equal(require('yang-ts/core/full'), required);
  assert.equal(required.Registry.name, 'Registry');
});
