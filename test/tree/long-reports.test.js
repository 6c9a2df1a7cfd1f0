const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');

const registry = new Registry({ strict: true });
registry.parse(`module m { yang-version 1.1; namespace "urn:m"; prefix m;
  list host { key name; leaf name { type string; } leaf-list port { type uint8; }
    list disk { key id; unique serial; leaf id { type uint16; } leaf serial { type uint8; } } } }`);

const many = (make) => Array.from({ length: 900 }, (_, index) => make(index));

for (const [code, members] of [
  ['invalid-value', { port: many((index) => 256 + index) }],
  ['not-unique', { disk: many((id) => ({ id, serial: 1 })) }],
]) {
  test(`faults of the kind ${code} that all repeat a huge key are listed only in part, and the list says so`, () => {
    const faultsUnder = (name) => registry.check({ 'm:host': [{ name, ...members }] });
    const faults = faultsUnder('n'.repeat(200_000));
    assert.deepEqual([faults[0].code, faults.at(-1).code], [code, 'too-many-errors']);
    assert.ok(faults.reduce((sum, { message }) => sum + message.length, 0) < 5_000_000);
    assert.ok(faultsUnder('n'.repeat(1000)).every((fault) => fault.code === code));
  });
}
