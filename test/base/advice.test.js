const assert = require('node:assert/strict');
const { test } = require('node:test');
const source = require('../support/source');

const { respell, respellHint, theCall, theOption } = source('base/advice');
const { spellerFor } = source('cli/shared/advice');

const spell = spellerFor(['type', 'unknown', 'structure']);

for (const [behaviour, text, spelt] of [
  ['an option with a value', `Add ${theOption('unknown', 'drop')}.`, 'Add "--unknown drop".'],
  ['a value that has another name', `Add ${theOption('content', 'all')}.`, 'Add "-t data".'],
  ['a call', `Add ${theCall('import', 'a.b')}.`, 'Add "a.b" to the modules on the command line.'],
  ['an option that opens a sentence', 'The option structure is "x".', 'The flag --structure is "x".'],
  ['nothing in what a message quotes', 'Found "the option unknown. A".', 'Found "the option unknown. A".'],
]) {
  test(`a command spells ${behaviour}`, () => {
    assert.equal(respell(text, spell), spelt);
    assert.equal(respellHint(text, spell), spelt);
  });
}

test('advice that a command has no flag for leaves a hint, and stays in a message', () => {
  const advice = `To be sure, add ${theOption('search')}.`;
  assert.equal(respellHint(`Did you mean "a. b"? ${advice} See 7.8.`, spell), 'Did you mean "a. b"? See 7.8.');
  assert.equal(respellHint(advice, spell), undefined);
  assert.equal(respell(advice, spell), advice);
});
