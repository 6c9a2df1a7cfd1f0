// Lenient modules are scanned, linked and compiled only where data needs them. That must change no result.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { decode, Generator } = require('../differential/generator');
const { folderWith } = require('../support/files');
const seeded = require('../support/random');
const source = require('../support/source');

const { scan } = source('syntax/scanner');

const shared = path.join(__dirname, '../../../shared');
const LAZY = { strict: true, lenientModules: true };
const DOCUMENTS = 16;

function outcomeOf(registry, text, options) {
  const { store, errors } = decode(registry, text, options);
  if (!store) return errors.map(({ message }) => message);
  return [store.encode({ defaults: 'all' }), store.encode({ defaults: 'trim' })];
}

for (const file of fs.readdirSync(path.join(shared, 'conformance/cases'))) {
  test(`the conformance cases of ${file} have the same outcome when modules are compiled late`, () => {
    let compared = 0;
    for (const group of JSON.parse(fs.readFileSync(path.join(shared, 'conformance/cases', file), 'utf8'))) {
      const texts = (group.modules ?? []).map((text) => [/^\s*(sub)?module\s+["']?([\w.-]+)/m.exec(text), text]);
      const sources = Object.fromEntries(texts.map(([[, , name], text]) => [name, text]));
      const names = [...(group.load ?? []), ...texts.flatMap(([[, isPart, name]]) => (isPart ? [] : name))];
      const search = group.load || group.corpus ? path.join(shared, 'corpus') : [];
      const load = (rules) => {
        const registry = new Registry({ ...rules, sources, search, features: group.features });
        registry.import(names);
        return registry;
      };
      const lazy = load(LAZY);
      compared++;
      if (!group.compiles) {
        assert.notDeepEqual(lazy.warnings, [], group.name);
        continue;
      }
      const eager = load({ strict: true });
      const outcomes = (registry) =>
        group.cases.map(({ input, format, content }) => outcomeOf(registry, input, { format, content }));
      const late = outcomes(lazy);
      // Lenient modules take "^" and "$" around a pattern for anchors, and say so.
      if (lazy.warnings.some(({ message }) => message.includes('as anchors'))) continue;
      assert.deepEqual(late, outcomes(eager), group.name);
      assert.deepEqual(lazy.paths(), eager.paths(), group.name);
    }
    assert.ok(compared > 0);
  });
}

const isSame = (a, b) =>
  a.keyword === b.keyword &&
  a.argument === b.argument &&
  a.children.length === b.children.length &&
  a.children.every((child, index) => isSame(child, b.children[index]));

for (const [name, { args, valid }] of Object.entries(require(path.join(shared, 'devices/sets.json')))) {
  test(`generated documents for ${name} have the same outcome before and after all is compiled`, (t) => {
    const scratch = folderWith(t, {});
    execFileSync('tar', ['-xf', path.join(shared, 'devices', `${name}.tar.xz`), '-C', scratch]);
    const search = path.join(scratch, name);
    const load = () => {
      const given = path.join(search, args.at(-1));
      if (args.includes('--device')) return Registry.fromLibrary(fs.readFileSync(given), { ...LAZY, search });
      const registry = new Registry({ ...LAZY, search });
      registry.import(given);
      return registry;
    };
    const [lazy, whole] = [load(), load()];
    const { warnings } = whole;
    const schema = whole.compiled;
    const random = seeded(1);
    const owners = [...new Set(schema.children.filter(({ config }) => config).map(({ module }) => module.name))];
    const names = [Object.keys(valid)[0].split(':')[0], ...Array.from({ length: 8 }, () => random.pick(owners))];
    const generator = new Generator({ registry: whole, schema }, names, random);
    generator.messages = [];
    const verdicts = new Set();
    for (let index = 0; index < DOCUMENTS; index++) {
      const { text, format, content } = generator.next(index % 2 === 1);
      for (const partial of [true, false]) {
        const options = { format, content, partial };
        verdicts.add(decode(whole, text, options).errors.length === 0);
        assert.deepEqual(outcomeOf(lazy, text, options), outcomeOf(whole, text, options), text);
      }
    }
    assert.equal(verdicts.size, 2, 'some documents are valid, and some are not');
    const messagesOf = (faults) => faults.map(({ message }) => message).sort();
    assert.deepEqual(messagesOf(lazy.warnings), messagesOf(warnings));

    const texts = [...schema.modules.values()].flatMap(({ sources }) => sources.map(({ statement }) => statement));
    for (const top of texts.filter((_, index) => index % 4 === 0)) {
      assert.ok(isSame(top, scan(top.page.text)), `${top.argument} folds as it scans`);
    }
  });
}
