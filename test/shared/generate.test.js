const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const Ajv = require('ajv/dist/2020');
const { Registry, YangError } = require('yang-ts');
const { jsonSchema, types } = require('yang-ts/generate');
const { compile } = require('../generate/compiler');

const corpus = path.join(__dirname, '../../../shared/corpus');

test('the types of every corpus module compile', (t) => {
  const names = fs.readdirSync(corpus, { recursive: true }).filter((name) => name.endsWith('.yang'));
  const files = {};
  for (const name of names) {
    const file = path.join(corpus, name);
    if (/^\s*belongs-to\s/m.test(fs.readFileSync(file, 'utf8'))) continue;
    const registry = new Registry({ search: [path.dirname(file), corpus] });
    try {
      registry.import(file);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      t.diagnostic(`${name} does not load`);
      continue;
    }
    files[`${name}.ts`] = types(registry);
  }
  t.diagnostic(`${Object.keys(files).length} modules`);
  assert.ok(Object.keys(files).length > names.length / 2);
  const largest = Object.keys(files).find((name) => /openconfig-network-instance[@.]/.test(name));
  t.diagnostic(`${largest} has ${files[largest].length} characters`);
  assert.ok(files[largest].length < 5e6);
  files['use.ts'] = `
    import Yang from 'yang-ts';
    import type { OpenconfigNetworkInstanceModule } from ${JSON.stringify(`./${largest.replace(/ts$/, 'js')}`)};
    const schema = Yang.import<OpenconfigNetworkInstanceModule>('openconfig-network-instance');
    const entry = { name: 'a', config: { type: 'openconfig-network-instance-types:L3VRF' } } as const;
    schema({ 'openconfig-network-instance:network-instances': { 'network-instance': [entry] } });
    schema.bind({ '/network-instances/network-instance/protocols/protocol/bgp/global/state/as': () => 1 });
    // @ts-expect-error
    schema.bind({ '/network-instances/network-instance/protocols/protocol/bgp/global/state/as': () => 'a' });`;
  assert.equal(compile(files), '');
});

/** The first entry of the first list. */
function firstEntry(value) {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) return typeof value[0] === 'object' ? value[0] : undefined;
  return Object.values(value).map(firstEntry).find(Boolean);
}

for (const name of ['inventory', 'interfaces', 'acl', 'routes']) {
  test(`Ajv accepts the ${name} workload, and rejects wrong types and unknown members`, async () => {
    const { prepare } = await import('../../bench/workloads.mjs');
    const { registry, text, content } = prepare(name, 0.05);
    const validate = new Ajv({ strictTypes: true }).compile(jsonSchema(registry, { content }));
    assert.ok(validate(JSON.parse(text)), JSON.stringify(validate.errors));
    const members = Object.keys(firstEntry(JSON.parse(text)));
    for (const member of [...members, 'no-such-member']) {
      const data = JSON.parse(text);
      firstEntry(data)[member] = 0.5;
      assert.equal(validate(data), false, member);
    }
  });
}
