const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const source = require('../support/source');
const { shapeOf } = require('../syntax/support');
const { Registry } = require('yang-ts');

const { scan } = source('syntax/scanner');

const corpus = path.join(__dirname, '../../../shared/corpus');
const files = fs
  .readdirSync(corpus, { recursive: true })
  .filter((name) => name.endsWith('.yang'))
  .sort();
const registryFor = (file) => new Registry({ search: [path.join(corpus, file.split(path.sep)[0]), corpus] });

for (const file of files) {
  test(`${file} survives YANG and YIN round trips`, () => {
    const full = path.join(corpus, file);
    const written = shapeOf(scan(fs.readFileSync(full, 'utf8')));
    const registry = registryFor(file);
    const module = registry.import(full);
    assert.deepEqual(shapeOf(scan(module.toString())), written);
    // A text that differs from the held one takes its place, so any difference shows.
    assert.deepEqual(shapeOf(scan(registry.parse(module.toYIN(), { file: full }).toString())), written);
  });
}

const hasYanglint = spawnSync('yanglint', ['--version']).status === 0;

for (const name of [
  'ietf-interfaces',
  'ietf-ip',
  'ietf-system',
  'ietf-netconf-acm',
  'ietf-netconf',
  'ietf-yang-patch',
  'ietf-routing',
  'ietf-origin',
]) {
  test(`yanglint and we read each other's YIN of ${name}`, { skip: !hasYanglint }, (t) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-yin-'));
    t.after(() => fs.rmSync(folder, { recursive: true }));
    const module = registryFor('ietf').import(name);
    const lint = (suffix, text, format) => {
      const file = path.join(folder, `${name}.${suffix}`);
      fs.writeFileSync(file, text);
      const run = spawnSync('yanglint', ['-D', '-p', path.join(corpus, 'ietf'), '-f', format, file], {
        encoding: 'utf8',
      });
      fs.rmSync(file);
      assert.equal(run.status, 0, run.stderr);
      return run.stdout;
    };
    assert.equal(lint('yin', module.toYIN(), 'yin'), lint('yang', module.toString(), 'yin'));
    // yanglint 2.1 writes the <text> of an annotation's description outside it, which is not YIN.
    if (name === 'ietf-origin') return;
    const [ours, theirs] = [module.toString(), lint('yang', module.toString(), 'yin')].map((text) => {
      const registry = registryFor('ietf');
      registry.parse(text);
      return registry
        .paths()
        .map((row) => JSON.stringify(row))
        .sort();
    });
    assert.deepEqual(theirs, ours);
  });
}
