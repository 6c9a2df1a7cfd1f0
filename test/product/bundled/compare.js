const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { sampleIntegers, sampleStrings } = require('./samples');

const { scan } = require('../../support/source')('syntax/scanner');

const PROSE = ['description', 'reference', 'organization', 'contact'];
const SAMPLES = [...sampleStrings(20130715), ...sampleIntegers()];

/** A statement without its prose. Order counts only among statements that have the same keyword. */
function definitions({ keyword, argument, children }) {
  const kept = children.filter((child) => !PROSE.includes(child.keyword));
  return { keyword, argument, children: kept.sort((a, b) => a.keyword.localeCompare(b.keyword)).map(definitions) };
}

function descriptions({ keyword, argument, children }) {
  return keyword === 'description' ? [argument.replace(/\s+/g, ' ')] : children.flatMap(descriptions);
}

function load(name, sources) {
  const registry = new Registry({ strict: true, sources });
  return { registry, statement: scan(registry.import(name).toString()) };
}

/** Gives a function that tells whether a typedef of module `name` accepts a value. */
function probe(name, typedef, sources) {
  const registry = new Registry({ strict: true, sources });
  registry.parse(`module probe {
    namespace "urn:probe"; prefix p;
    import ${name} { prefix subject; }
    leaf value { type subject:${typedef}; }
  }`);
  return (value) => registry.check({ 'probe:value': value }).length === 0;
}

/** Tests the bundled module `name` against `published`, which has the text of it and of its imports, by name. */
function compareWithPublished(name, published) {
  test(`${name} has the published definitions, in its own words`, () => {
    const [ours, theirs] = [load(name).statement, load(name, published).statement];
    assert.deepEqual(definitions(ours), definitions(theirs));
    const publishedProse = descriptions(theirs).join(' ');
    assert.deepEqual(
      descriptions(ours).filter((text) => publishedProse.includes(text)),
      [],
    );
  });

  test(`${name} has the published nodes`, () => {
    assert.deepEqual(load(name).registry.paths(name), load(name, published).registry.paths(name));
  });

  for (const { keyword, argument: typedef } of scan(published[name]).children) {
    if (keyword !== 'typedef') continue;
    test(`${name}:${typedef} accepts the published values`, () => {
      const accepted = SAMPLES.filter(probe(name, typedef));
      assert.deepEqual(accepted, SAMPLES.filter(probe(name, typedef, published)));
      assert.ok(accepted.length > 0 && accepted.length < SAMPLES.length, 'the samples fall on both sides');
    });
  }
}

module.exports = { compareWithPublished, definitions, probe };
