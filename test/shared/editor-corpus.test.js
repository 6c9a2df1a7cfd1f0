// The language server on published modules.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { compareParsers } = require('../fuzz/typing');
const source = require('../support/source');

const { Document } = source('lsp/document');
const { Project } = source('lsp/project');
const { ModuleLanguage } = source('lsp/modules/index');
const { parse } = source('lsp/modules/text/parser');

const corpus = path.join(__dirname, '../../../shared/corpus');
const read = (name) => new Document(path.join(corpus, name), fs.readFileSync(path.join(corpus, name), 'utf8'));
const names = fs.readdirSync(corpus, { recursive: true }).filter((name) => name.endsWith('.yang'));

test("the editor's parser reads every module as the scanner does", () => {
  for (const name of names) compareParsers(read(name));
});

test('a lost semicolon, brace or closing quote is nearly always one syntax error', () => {
  const counts = names.flatMap((name) => {
    const { file, text } = read(name);
    const statements = parse(new Document(file, text)).top?.flatten() ?? [];
    const middle = statements.slice(statements.length >> 1);
    const [simple, block] = [middle.find((one) => !one.blockStart), middle.find((one) => one.blockStart)];
    const quoted = middle.find(({ headEnd }) => text[headEnd - 1] === '"');
    const ends = [simple?.end, block?.blockStart, block?.end, quoted?.headEnd].filter(Boolean);
    return ends.map((end) => parse(new Document(file, text.slice(0, end - 1) + text.slice(end))).faults.length);
  });
  assert.ok(counts.length > 2000);
  assert.ok(counts.filter((count) => count === 1).length > 0.99 * counts.length);
});

for (const [name, place] of [
  ['openconfig-interfaces', 'list interface {'],
  ['openconfig-interfaces', 'leaf index {'],
  ['openconfig-network-instance', 'list network-instance {'],
  ['openconfig-policy-types', 'identity BGP {'],
]) {
  test(`OpenConfig loads with the same warnings after a rename of ${place} in ${name}`, () => {
    const folder = path.join(corpus, 'openconfig');
    const document = read(`openconfig/${name}.yang`);
    const language = new ModuleLanguage(
      new Project(folder, { search: [corpus] }, new Map([[document.file, document]])),
    );
    const { changes } = language.rename(document, document.text.indexOf(place) + place.length - 3, 'renamed');
    const load = (edits) => {
      const texts = fs
        .readdirSync(folder)
        .filter((file) => file.endsWith('.yang'))
        .map((file) => read(`openconfig/${file}`));
      const edited = (text) =>
        (edits[text.uri] ?? []).reduceRight((one, { range, newText }) => one.edited({ range, text: newText }), text)
          .text;
      const sources = Object.fromEntries(texts.map((text) => [path.basename(text.file), edited(text)]));
      const registry = new Registry({ strict: true, lenientModules: true, search: corpus, sources });
      registry.import(
        Object.keys(sources)
          .filter((file) => /^\s*module /m.test(sources[file]))
          .map((file) => path.basename(file, '.yang')),
      );
      return registry.warnings.map(({ file, line, code }) => `${file} ${line} ${code}`);
    };
    assert.ok(Object.values(changes).flat().length > 1);
    assert.deepEqual(load(changes), load({}));
  });
}
