const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startEditor } = require('../support/lsp');
const { moduleText } = require('../support/modules');

const TEXT = moduleText('a', 'leaf x { when "../y"; type string; }');

async function open(t, yang) {
  const editor = await startEditor(t, { 'a.yang': TEXT, 'package.json': { yang } });
  return { codes: (await editor.edit('a.yang')).map(({ code }) => code), messages: editor.messages };
}

test('the settings style and disable choose the rules of an editor', async (t) => {
  const { codes } = await open(t, { style: 'rfc8407', disable: ['xpath-unknown-node', 'missing-header'] });
  assert.deepEqual(codes, ['module-name', 'missing-description']);
});

test('a style that does not exist is named, and costs no other rule', async (t) => {
  const { codes, messages } = await open(t, { style: 'ietf' });
  assert.deepEqual(codes, ['xpath-unknown-node']);
  assert.match(messages.join(), /"ietf" for "style"/);
});
