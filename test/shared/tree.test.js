const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { tree } = require('yang-ts/generate');

const corpus = path.join(__dirname, '../../../shared/corpus');
const files = fs.readdirSync(path.join(corpus, 'ietf')).filter((file) => file.startsWith('ietf-'));
const NODE = /^([ |]*)[+xo]--(?:(\S\S) )? ?(\S+) *(.*?) *(\{.*\}\?)?$/;

/** Prefixes are a matter of choice. In the rest, yanglint departs from RFC 8340 2.6. */
const SPELLINGS = [
  [/[\w.-]+:(?=\w)/g, ''],
  [/(:\([\w.-]+\))\?/g, '$1'],
  [/ -- /, ' ro '],
  [/ (anydata|anyxml)$/, ' <$1>'],
];

/** Each node as its path, flags and type. yanglint draws the other sections uncompiled, so they are left out. */
function nodesOf(diagram) {
  const trail = [];
  let section = '';
  const nodes = diagram.split('\n').flatMap((line) => {
    const [, indent, flags = '', label, type] = NODE.exec(line) ?? [];
    if (!label) {
      [section, trail.length] = [line.trim(), 0];
      return [];
    }
    trail.length = indent.length;
    trail.push(label);
    if (!/^(module|rpcs|notifications):/.test(section)) return [];
    const row = `${section} ${trail.filter(Boolean).join('/')} ${flags} ${type}`;
    return SPELLINGS.reduce((text, [theirs, ours]) => text.replace(theirs, ours), row);
  });
  return nodes.sort();
}

test("a tree has the nodes, flags and types of yanglint's", async (t) => {
  let compared = 0;
  for (const name of files.filter((_, index) => index % 2 === 0)) {
    const file = path.join(corpus, 'ietf', name);
    const theirs = spawnSync('yanglint', ['-Q', '-p', corpus, '-f', 'tree', file], { encoding: 'utf8' });
    if (theirs.status !== 0 || nodesOf(theirs.stdout).length === 0) continue;
    await t.test(name, () => {
      const probe = new Registry({ search: corpus });
      const { tag } = probe.import(file);
      // yanglint leaves off the features of a module that is only imported.
      const others = [...probe.compiled.modules.keys()].filter((other) => !probe.compiled.implemented.has(other));
      const registry = new Registry({
        search: corpus,
        features: Object.fromEntries(others.map((other) => [other, []])),
      });
      registry.import(file);
      assert.deepEqual(nodesOf(tree(registry, { module: tag })), nodesOf(theirs.stdout));
      compared++;
    });
  }
  assert.ok(compared >= 30, `Only ${compared} modules were compared.`);
});

for (const [base, added] of [
  ['ietf-interfaces@2018-02-20', 'ietf-ip@2018-02-22'],
  ['ietf-routing@2018-03-13', 'ietf-ipv4-unicast-routing@2018-03-13'],
  ['ietf-network@2018-02-26', 'ietf-network-topology@2018-02-26'],
]) {
  test(`the nodes that ${added} adds are drawn as yanglint draws them`, () => {
    const both = [base, added].map((name) => path.join(corpus, 'ietf', `${name}.yang`));
    const { stdout } = spawnSync('yanglint', ['-Q', '-p', corpus, '-f', 'tree', ...both], { encoding: 'utf8' });
    const registry = new Registry({ search: corpus });
    const [{ tag }] = both.map((file) => registry.import(file));
    assert.deepEqual(nodesOf(tree(registry, { module: tag })), nodesOf(stdout.split(/\n(?=module:)/)[0]));
  });
}
