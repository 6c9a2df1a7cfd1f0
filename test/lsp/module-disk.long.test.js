const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { startEditor } = require('../support/lsp');

test('files that come or change on disk are noticed, though the editor watches none', async (t) => {
  const text = 'module a { namespace "urn:a"; prefix a; import b { prefix b; } leaf x { type b:t; } }';
  const editor = await startEditor(t, { 'a.yang': text, 'sub/.keep': '' });
  const codes = async () => (await editor.edit('a.yang')).map(({ code }) => code);
  assert.deepEqual(await codes(), ['module-not-found']);
  for (const [body, expected] of [
    ['', ['unknown-typedef']],
    ['typedef t { type string; }', []],
  ]) {
    fs.writeFileSync(path.join(editor.folder, 'sub/b.yang'), `module b { namespace "urn:b"; prefix b; ${body} }`);
    await sleep(1100);
    assert.deepEqual(await codes(), expected);
  }
});
