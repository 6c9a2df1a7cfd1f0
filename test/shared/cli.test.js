const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { workplace } = require('../cli/run');
const { bodies, configurations } = require('../codec/edits');
const { moduleText, registryOf } = require('../support/modules');

const corpus = path.join(__dirname, '../../../shared/corpus');
const yanglint = (cwd, ...args) => execFileSync('yanglint', ['-Q', ...args], { cwd, encoding: 'utf8' });

test('yanglint reads the XML that convert writes', (t) => {
  const { yang, cwd, read } = workplace(t);
  yang('convert -o out.xml router site.json');
  const json = yanglint(cwd, '-t', 'config', '-f', 'json', 'router.yang', 'out.xml');
  assert.equal(yang('diff router site.json -', json).stdout, '');
  assert.equal(JSON.parse(json)['router:router'].release, JSON.parse(read('site.json'))['router:router'].release);
});

for (const name of ['ietf-interfaces', 'ietf-system', 'ietf-routing', 'ietf-netconf-acm', 'ietf-hardware']) {
  test(`yanglint reads the YIN that convert writes for ${name}`, (t) => {
    const { yang, cwd } = workplace(t);
    const newest = fs.readdirSync(path.join(corpus, 'ietf')).findLast((file) => file.startsWith(`${name}@`));
    const file = path.join(corpus, 'ietf', newest);
    assert.equal(yang(['convert', '-p', corpus, '-o', `${name}.yin`, file]).status, 0);
    const treeOf = (module) => yanglint(cwd, '-p', corpus, '-f', 'tree', module);
    assert.equal(treeOf(`${name}.yin`), treeOf(file));
  });
}

test('yanglint reads the edit-config that a diff writes', (t) => {
  const registry = registryOf(bodies);
  const files = Object.fromEntries(
    Object.entries(bodies).map(([name, body]) => [`${name}.yang`, moduleText(name, body)]),
  );
  const edits = [];
  for (let seed = 0; seed < 200; seed++) {
    const next = configurations(seed);
    files[`${seed}.xml`] = registry
      .decode(next())
      .diff(registry.decode(next()), { format: 'edit-config', space: 2 * (seed % 2) });
    if (files[`${seed}.xml`] !== '') edits.push(`${seed}.xml`);
  }
  const all = Object.values(files).join();
  for (const attribute of ['"create"', '"delete"', '"merge"', '"replace"', ':key=', ':value=', '"first"', '"last"'])
    assert.ok(all.includes(attribute), attribute);
  const { cwd } = workplace(t, { ...files, 'bad.xml': '<yard xmlns="urn:yard"><gauge>wide</gauge></yard>' });
  const modules = ['-p', corpus, path.join(corpus, 'ietf/ietf-netconf@2011-06-01.yang'), 'yard.yang', 'crew.yang'];
  yanglint(cwd, '-t', 'edit', ...modules, ...edits);
  assert.throws(() => yanglint(cwd, '-t', 'edit', ...modules, edits[0], 'bad.xml'));
});
