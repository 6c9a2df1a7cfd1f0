const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { compareWithPublished, probe } = require('./compare');
const { sampleStrings } = require('./samples');

const NAME = 'yang-meta-types';
const text = readFileSync(path.join(__dirname, `../../../node_modules/yang-js/schema/${NAME}.yang`), 'utf8');

// XSD has no lazy quantifiers and no range that ends in \w, and its \w is not JavaScript's.
const [, contactPattern] = /typedef person-contact[^']*'([^']*)'/.exec(text);
const inXsd = contactPattern.replace('-\\w', '\\-a-zA-Z0-9_').replaceAll('+?', '+');

compareWithPublished(NAME, { [NAME]: text.replace(contactPattern, inXsd) });

test(`${NAME}:person-contact accepts what the published JavaScript pattern does`, () => {
  const published = new RegExp(`^(?:${contactPattern})$`);
  const samples = sampleStrings(20160914);
  assert.deepEqual(
    samples.filter(probe(NAME, 'person-contact')),
    samples.filter((sample) => published.test(sample)),
  );
});
