const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry, YangError } = require('yang-ts');
const { sample } = require('yang-ts/generate');
const { readSample } = require('../support/samples');

const corpus = path.join(__dirname, '../../../shared/corpus');
const names = fs
  .readdirSync(corpus, { recursive: true })
  .filter((name) => name.endsWith('.yang'))
  // The nodes of a submodule are in the sample of its module.
  .filter((name) => !/^\s*belongs-to\s/m.test(fs.readFileSync(path.join(corpus, name), 'utf8')));

/** The module in a file. It is absent if the strict dialect refuses it. */
function load(file) {
  const registry = new Registry({ strict: true, search: [path.dirname(file), corpus] });
  try {
    return { registry, modules: registry.import(file).tag };
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    return undefined;
  }
}

/** Adds the modules that a warning names for their identities, as a user would, and checks the sample that results. */
function isValidAfterHint(registry, modules, warnings) {
  const { hint = '' } = warnings.find(({ code }) => code === 'no-sample-value') ?? {};
  for (const module of /add the modules (.*?)"\.( |$)/.exec(hint)?.[1].match(/[\w-]{4,}/g) ?? [])
    registry.import(module);
  return registry.check(JSON.parse(sample(registry, { modules }))).length === 0;
}

test('the sample of every corpus module passes as getconfig in each format, and most pass as config', (t) => {
  const refused = [];
  let [filled, valid, validWithIdentities] = [0, 0, 0];
  for (const name of names) {
    const { registry, modules } = load(path.join(corpus, name)) ?? {};
    if (!registry) {
      refused.push(name);
      continue;
    }
    const warnings = [];
    const [json, xml, yaml] = ['json', 'xml', 'yaml'].map((format) => {
      const text = sample(registry, { modules, format, onWarning: (warning) => warnings.push(warning) });
      return readSample(registry, text, format, { partial: true });
    });
    assert.deepEqual(xml, json, name);
    assert.deepEqual(yaml, json, name);
    const isValid = registry.check(json).length === 0;
    assert.equal(
      isValid,
      warnings.every(({ code }) => code === 'no-sample-value'),
      `${name} warns if it is not valid`,
    );
    if (Object.keys(json).length === 0) continue;
    filled++;
    if (isValid) valid++;
    if (isValid || isValidAfterHint(registry, modules, warnings)) validWithIdentities++;
  }
  t.diagnostic(`${names.length} modules, ${filled} with configuration, ${valid} of those valid as a whole`);
  t.diagnostic(`${validWithIdentities} are valid once the modules of their identities are named`);
  assert.deepEqual(refused, ['ietf/ietf-template@2023-07-26.yang']);
  assert.ok(filled > 250 && valid / filled > 0.6 && validWithIdentities / filled > 0.95);
});
