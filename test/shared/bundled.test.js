const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { nacmFolder } = require('yang-ts/server');
const { compareWithPublished, definitions } = require('../product/bundled/compare');

const CORPUS = path.join(__dirname, '../../../shared/corpus/ietf');
const REVISIONS = {
  'ietf-yang-types': '2013-07-15',
  'ietf-inet-types': '2013-07-15',
  'iana-crypt-hash': '2014-08-06',
  'ietf-yang-library': '2016-06-21',
};
const published = Object.fromEntries(
  Object.entries(REVISIONS).map(([name, date]) => [
    name,
    readFileSync(path.join(CORPUS, `${name}@${date}.yang`), 'utf8'),
  ]),
);

for (const name of Object.keys(published)) compareWithPublished(name, published);

const entry = { name: 'a', revision: '2020-01-01', namespace: 'urn:a', 'conformance-type': 'implement' };
const { namespace: _, ...withoutNamespace } = entry;

for (const [behaviour, modules, isValid] of [
  ['accepts a full entry', [{ ...entry, feature: ['f'], submodule: [{ name: 's', revision: '' }] }], true],
  ['accepts two revisions of a module', [entry, { ...entry, revision: '' }], true],
  ['refuses a repeated entry', [entry, entry], false],
  ['refuses an entry with no namespace', [withoutNamespace], false],
  ['refuses an unknown conformance type', [{ ...entry, 'conformance-type': 'some' }], false],
]) {
  test(`ietf-yang-library ${behaviour}, as the published copy does`, () => {
    const data = { 'ietf-yang-library:modules-state': { 'module-set-id': '1', module: modules } };
    for (const sources of [undefined, published]) {
      const registry = new Registry({ strict: true, sources });
      registry.import('ietf-yang-library');
      assert.equal(registry.check(data, { content: 'all' }).length === 0, isValid);
    }
  });
}

const ACM = 'ietf-netconf-acm';

test(`${ACM} has the published definitions`, () => {
  const { scan } = require('../support/source')('syntax/scanner');
  const [ours, theirs] = [
    readFileSync(path.join(nacmFolder, `${ACM}.yang`), 'utf8'),
    readFileSync(path.join(CORPUS, `${ACM}@2018-02-14.yang`), 'utf8'),
  ].map((text) => definitions(scan(text)).children.filter(({ argument }) => argument !== '2012-02-22'));
  assert.deepEqual(ours, theirs);
});
