const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { workplace } = require('../cli/run');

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
