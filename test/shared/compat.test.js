const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { compat } = require('yang-ts/generate');
const { folderWith } = require('../support/files');

const corpus = path.join(__dirname, '../../../shared/corpus');
const files = fs
  .readdirSync(corpus, { recursive: true })
  .filter((name) => name.endsWith('.yang'))
  .sort();
const nameOf = (file) => path.basename(file, '.yang').split('@')[0];

/** The names of the breaking changes up to a revision, as the texts show them. Other steps have none. */
const BREAKING = {
  'iana-routing-types@2025-09-03': 'enum-removed',
  'ietf-bfd-types@2022-09-22': 'if-feature-tightened',
  'ietf-inet-types@2025-12-22': 'length-narrowed pattern-narrowed',
  'ietf-interfaces@2018-02-20': 'mandatory-node-added',
  'ietf-ipfix-psamp@2016-10-26': 'when-changed',
  'ietf-routing@2018-03-13': 'made-mandatory nodes-reordered path-changed',
  'ietf-system-tacacs-plus@2026-03-31': 'default-removed made-mandatory must-added unique-added',
  'ietf-yang-library@2019-01-04': 'mandatory-node-added',
  'ietf-yang-types@2025-12-22': 'pattern-narrowed',
};
/** These were written anew, and lost nodes among much else. */
const REWRITTEN = ['ietf-dots-signal-channel@2021-09-02', 'ietf-l3vpn-svc@2018-01-19'];

function load(spec, folder = corpus) {
  const registry = new Registry({ strict: true, lenientModules: true, search: folder });
  registry.import(path.join(folder, spec));
  return registry;
}

const breakingIn = ({ changes }) =>
  [...new Set(changes.flatMap(({ name, breaking }) => (breaking ? name : [])))].sort();

for (const [index, older] of files.entries()) {
  for (const newer of files.slice(index + 1).filter((file) => nameOf(file) === nameOf(older))) {
    test(`${older} is compared with ${newer}, both ways`, () => {
      const [before, after] = [load(older), load(newer)];
      const [forth, back] = [compat(before, after), compat(after, before)];
      for (const { file, line } of [...forth.changes, ...back.changes]) {
        assert.match(fs.readFileSync(file, 'utf8').split('\n')[line - 1], /\w/);
      }
      assert.ok(breakingIn(back).includes('revision-missing'));
      const step = path.basename(newer, '.yang');
      if (REWRITTEN.includes(step)) assert.ok(breakingIn(forth).includes('node-removed'));
      else if (newer === files[index + 1]) assert.equal(breakingIn(forth).join(' '), BREAKING[step] ?? '');
    });
  }
}

test('no module of the corpus differs from itself', (t) => {
  // Texts that are the same are not compiled at all, so the copies have their namespace and prefix the other way round.
  const swapped = (text) => text.replace(/^(\s*namespace\s+["'u][^;]*;)([\s\S]*?)^(\s*prefix\s[^;]*;)/m, '$3$2$1');
  const texts = files.map((file) => [file, fs.readFileSync(path.join(corpus, file), 'utf8')]);
  assert.ok(texts.filter(([, text]) => swapped(text) !== text).length > 0.85 * files.length);
  const copy = folderWith(t, Object.fromEntries(texts.map(([file, text]) => [file, swapped(text)])));
  const isNewest = (file, index) => nameOf(files[index + 1] ?? '') !== nameOf(file);
  for (const spec of [...fs.readdirSync(corpus), ...files.filter((file, index) => !isNewest(file, index))]) {
    assert.deepEqual(compat(load(spec), load(spec, copy)).changes, [], spec);
  }
});
