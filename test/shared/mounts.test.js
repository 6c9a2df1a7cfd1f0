// Schema mount with the published modules, and our verdicts beside those of `yanglint -x`.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { needsYanglint } = require('../registry/yanglint');
const { folderWith } = require('../support/files');
const { SUITES } = require('./mount-cases');

const IETF = path.join(__dirname, '../../../shared/corpus/ietf');

test('the router with VRFs is loaded, edited, refused for a dangling reference, and reverted', () => {
  const script = path.join(__dirname, '../../examples/vrfs/index.js');
  const { stdout, stderr } = spawnSync(process.execPath, [script, IETF], { encoding: 'utf8' });
  assert.equal(stderr, '');
  const lines = stdout.trimEnd().split('\n');
  const [refusal] = lines.splice(3, 1);
  assert.match(refusal, /^Refused \(instance-required\): .*\[name='red'\]\/vrf-root.*outgoing-interface: .*"eth1"/);
  assert.deepEqual(lines, [
    'red: 0.0.0.0/0 via eth0',
    'blue: 0.0.0.0/0 via eth2',
    'Committed a route through eth1.',
    'After the refusal, eth1 is in red.',
    'With an edit that is pending:',
    'red: 0.0.0.0/0 via eth1, 192.0.2.0/24 via eth1',
    'blue: 0.0.0.0/0 via eth2',
    'Reverted:',
    'red: 0.0.0.0/0 via eth0, 192.0.2.0/24 via eth1',
    'blue: 0.0.0.0/0 via eth2',
  ]);
});

/** Whether yanglint takes a document, unless it crashes. It must have come as far as the document. */
function yanglintTakes(folder, modules, file) {
  const fileOf = (name) => [folder, IETF].map((place) => path.join(place, `${name}.yang`)).find(fs.existsSync);
  const flags = ['-y', '-e', '-t', 'config', '-p', folder, '-p', IETF, '-x', path.join(folder, 'mounts.xml')];
  const { status, signal, stderr } = spawnSync('yanglint', [...flags, ...modules.map(fileOf), file], {
    encoding: 'utf8',
  });
  if (signal === 'SIGSEGV') return { takes: undefined, stderr };
  assert.ok(status === 0 || /Failed to (parse|validate)/.test(stderr), stderr);
  return { takes: status === 0, stderr };
}

for (const { name, files = {}, modules, mounts, cases } of SUITES) {
  test(name, needsYanglint, async (t) => {
    const folder = folderWith(t, { ...files, 'mounts.xml': mounts });
    const registry = new Registry({ strict: true, search: [folder, IETF] });
    registry.import(modules);
    registry.mountFrom(mounts);
    for (const [what, data, code, difference] of cases) {
      await t.test(
        `${what} is ${code ? 'refused' : 'valid'}${difference ? `, unlike in yanglint: ${difference}` : ''}`,
        (one) => {
          assert.equal(registry.check(data)[0]?.code, code);
          const texts = { json: JSON.stringify(data) };
          // A document can be written as XML if only its constraints are at fault.
          if (!code || registry.check(data, { partial: true }).length === 0)
            texts.xml = registry.decode(texts.json, { partial: true }).encode({ format: 'xml' });
          for (const [format, text] of Object.entries(texts)) {
            if (code) assert.throws(() => registry.decode(text), { code });
            else registry.decode(text);
            // Our XML has an order of its own, on which a difference may depend.
            if (difference && format === 'xml') continue;
            const file = path.join(folder, `data.${format}`);
            fs.writeFileSync(file, text);
            const { takes, stderr } = yanglintTakes(folder, modules, file);
            if (takes === undefined && mounts.includes('parent-reference'))
              one.skip('yanglint 2.1.30 crashes on a parent reference');
            else assert.equal(takes, difference ? Boolean(code) : !code, `${format}: ${stderr}`);
          }
        },
      );
    }
  });
}
