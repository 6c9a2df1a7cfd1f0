const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { cursorOf } = require('#engine');
const { storedSelection } = require('../support/source')('server/live/followers');

const registry = new Registry({ strict: true });
registry.parse(`module m { yang-version 1.1; namespace urn:m; prefix m;
  container net { list host { key name; leaf name { type string; } } } }`);

test('an expression that would run for hours is stopped', () => {
  const store = registry.decode(
    JSON.stringify({ 'm:net': { host: Array.from({ length: 300 }, (_, at) => ({ name: `${at}` })) } }),
  );
  const xpath = '//*[count(following::*[count(preceding::*[count(following::*) > 0]) > 0]) > 0]';
  assert.throws(() => storedSelection(cursorOf(store), { xpath, state: true }), { code: 'too-costly' });
});
