// Runs every command of an installed package. A command that has no case here or in peers.mjs fails the check.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { COMMANDS_WITH_PEERS } from './peers.mjs';
import { binIn, root, run, runWith } from './run.mjs';

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const table = transformSync(read('src/cli/table.ts'), { loader: 'ts' }).code;
const { COMMANDS } = await import(`data:text/javascript,${encodeURIComponent(table)}`);

/** The arguments, what must be printed, and the standard input. They run in this order, among test/cli/files. */
const CASES = {
  lint: ['router.yang ietf-inet-types', /^$/],
  format: ['-', /^module m \{\n {2}namespace/, 'module m{namespace urn:m;prefix m;}'],
  compat: ['--json router.yang router.yang', /"changes": ?\[\]/],
  validate: ['router site.json site.xml site.yaml', /^$/],
  convert: ['-f yaml router site.xml', /country: "no"/],
  tree: ['router', /\+--rw port\* \[name\]/],
  sample: ['router', /"mtu": \d+/],
  paths: ['router', /port\/mtu/],
  search: ['mtu router', /\/mtu\n +rw leaf uint16/],
  doc: ['--title Routers router', /<title>Routers<\/title>/],
  find: ['count(//port) router site.json', /^2\n$/],
  diff: ['-o change.json router site.json site.xml', /^$/],
  patch: ['router site.json change.json', /"mtu": 1500/],
  types: ['router', /mtu: number/],
  'json-schema': ['router', /2020-12/],
  compose: ['site.json', /key name;/],
  'hash-password': ['', /^\$scrypt\$/, 'open sesame\n'],
};

function checkYang(folder) {
  assert.deepEqual([...Object.keys(CASES), ...COMMANDS_WITH_PEERS].sort(), Object.keys(COMMANDS).sort());
  const cwd = path.join(folder, 'samples');
  fs.cpSync(path.join(root, 'test/cli/files'), cwd, { recursive: true });
  assert.match(run(cwd, binIn(folder, 'yang'), '--version'), /^\d+\.\d+/);
  for (const [command, [line, expected, input]] of Object.entries(CASES)) {
    const args = line.split(' ').filter(Boolean);
    assert.match(runWith({ cwd, input }, binIn(folder, 'yang'), command, ...args), expected);
  }
}

/** Composes a core, and runs it once its sources are gone. */
function checkComposer(folder, library) {
  const sources = path.join(folder, 'core-sources');
  fs.mkdirSync(path.join(sources, 'm/rpc'), { recursive: true });
  const imports = 'import ietf-inet-types { prefix inet; }';
  const rpc = 'rpc port { output { leaf port { type inet:port-number; } } }';
  fs.writeFileSync(path.join(sources, 'm.yang'), `module m { namespace urn:m; prefix m; ${imports} ${rpc} }`);
  fs.writeFileSync(path.join(sources, 'm/rpc/port.mjs'), 'export default () => ({ port: 830 });');
  run(sources, binIn(folder, 'ycc'), '-o', '../m.core', 'm');
  fs.rmSync(sources, { recursive: true });
  const script = `require('${library}/composer').load('m.core').eval().do('/m:port').then(({ port }) => console.log('%s', port))`;
  assert.equal(run(folder, process.execPath, '-e', script), '830\n');
}

const PROGRAMS = { yang: checkYang, ycc: checkComposer };

export function checkCommands(folder, library = 'yang-ts') {
  assert.deepEqual(Object.keys(PROGRAMS), Object.keys(JSON.parse(read('package.json')).bin));
  for (const check of Object.values(PROGRAMS)) check(folder, library);
}
