const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { compat } = require('yang-ts/generate');

const OTHER = `module other { yang-version 1.1; namespace urn:other; prefix o;
  feature far; identity thing; extension mark { argument text; }
  container top { leaf size { type uint8; } list item { key id; leaf id { type string; } } }
}`;

const moduleOf = (body, revisions = 'revision 2020-01-01;') =>
  `module m { yang-version 1.1; namespace urn:m; prefix m; import other { prefix o; } ${revisions}\n${body}\n}`;
const nextOf = (body) => moduleOf(body, 'revision 2021-01-01; revision 2020-01-01;');

/** @param texts The text of the module `m`, or an object of texts by name. */
function registryOf(texts, options) {
  const sources = { other: OTHER, ...(typeof texts === 'string' ? { m: texts } : texts) };
  const registry = new Registry({ strict: true, sources, ...options });
  registry.import('m');
  return registry;
}

const changesOf = (before, after) => compat(registryOf(before), registryOf(after), { module: 'm' }).changes;

/** The two texts that one stands for, in which `«old→new»` marks each difference. */
const split = (text) => ['$1', '$2'].map((side) => text.replace(/«([^→]*)→([^»]*)»/g, side));

/** The changes between two revisions of a module with this body. */
function changesIn(body) {
  const [before, after] = split(body);
  return changesOf(moduleOf(before), nextOf(after));
}

/** The names of changes, with `!` before those that break and `?` after those that are not certain. */
const namesOf = (changes) =>
  changes.map(({ name, breaking, certain }) => `${breaking ? '!' : ''}${name}${certain ? '' : '?'}`).join(' ');

function testRows(rows) {
  for (const [title, body, expected] of rows) test(title, () => assert.equal(namesOf(changesIn(body)), expected));
}

module.exports = { changesIn, changesOf, moduleOf, namesOf, nextOf, registryOf, split, testRows };
