const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { bin } = require('../../../package.json');
const { SAVED, SHOP, folderWith } = require('./support');

const { Registry } = Yang;
const USER = 'module user { namespace "urn:user"; prefix u; import shop { prefix s; } }';
const latin = (text) => Buffer.from(text, 'latin1');
const printed = new Registry().parse(SHOP).toString();
const yin = new Registry().parse(SHOP).toYIN();
const WINDOWS = latin(SHOP.replace('Café', '\x93Café\x94 \x80'));

for (const [form, bytes] of [
  ...SAVED.map(([form, save]) => [form, save(SHOP)]),
  ['YIN in the encoding that it declares', latin(yin.replace('UTF-8', 'ISO-8859-1'))],
]) {
  test(`a module reads the same from ${form}`, async (t) => {
    const search = folderWith(t, { 'shop.yang': bytes });
    assert.equal(Yang.parse(bytes).toString(), printed);
    for (const strict of [true, false]) {
      assert.equal(new Registry({ strict }).parse(bytes).toString(), printed);
      assert.equal(new Registry({ strict, search }).import('shop').toString(), printed);
      assert.equal((await new Registry({ strict, fetch: () => bytes }).load('shop')).toString(), printed);
    }
  });
}

for (const strict of [true, false]) {
  test(`Windows-1252 in a description gives a warning (strict: ${strict})`, async (t) => {
    for (const options of [{ search: folderWith(t, { 'shop.yang': WINDOWS }) }, { fetch: () => WINDOWS }]) {
      const registry = new Registry({ strict, ...options });
      assert.equal((await registry.load('shop')).description.tag, '“Café” €');
      const found = registry.warnings.map(({ code, line, column }) => [code, line, column]);
      assert.deepEqual(found, [['invalid-encoding', 3, 16]]);
    }
  });
}

test('UTF-8 next to Windows-1252 stays as it is', () => {
  const mixed = latin(SHOP.replace('Café', 'Caf\xc3\xa9 \x80'));
  assert.equal(new Registry().parse(mixed).description.tag, 'Café €');
});

test('the strict dialect guesses no encoding for a default', () => {
  const bytes = latin(SHOP.replace('type string;', 'type string; default "é";'));
  assert.throws(() => new Registry({ strict: true }).parse(bytes), { code: 'invalid-encoding', line: 5 });
});

test('yang lint warns of Windows-1252, and passes', (t) => {
  const cwd = folderWith(t, { 'shop.yang': WINDOWS });
  const command = [path.resolve(__dirname, '../../..', bin.yang), 'lint', 'shop.yang'];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  assert.equal(status, 0);
  assert.match(stderr, /shop.yang:3:16: warning: .*Windows-1252/);
});

for (const [file, text] of [
  ['shop.YANG', SHOP],
  ['Shop (1).yang', `// module other\n/* module other */ ${SHOP}`],
  ['download.yin', yin],
  ['mes modèles/à jour/shop.yang', SHOP],
]) {
  test(`an import is found in ${file}, beside a link in a loop`, (t) => {
    const user = path.join(path.dirname(file), 'user.yang');
    const search = folderWith(t, { [file]: text, [user]: USER });
    fs.symlinkSync(search, path.join(search, 'loop'), 'junction');
    t.after(Yang.clear);
    assert.equal(new Registry({ search, strict: true }).import('shop').toString(), printed);
    assert.equal(new Registry().import(path.join(search, user)).tag, 'user');
    assert.equal(Yang.import(path.join(search, user)).tag, 'user');
  });
}

test("a file that has the module's name comes before one that has another", (t) => {
  const search = folderWith(t, { 'a.yang': SHOP.replace('Café', 'Copy'), 'shop.yang': SHOP });
  assert.equal(new Registry({ search }).import('shop').description.tag, 'Café');
});

for (const [cause, text, message] of [
  ['curly quotes', SHOP.replace('"Café"', '“A small café”'), /curly quotes/],
  ['curly quotes around a type', SHOP.replace('type uint8', 'type “uint8”'), /curly quotes/],
  ['no-break spaces as a margin', SHOP.replace('  container', '\u00a0\u00a0container'), /no-break spaces/],
  ['a no-break space after a keyword', SHOP.replace('leaf size', 'leaf\u00a0size'), /no-break spaces/],
  ['an HTML page', '\n<!-- saved -->\n<!DOCTYPE html>\n<html><body>module</body></html>', /HTML page/],
  ['an empty file', '', /empty/],
]) {
  test(`the message for a module names ${cause}`, () => {
    for (const strict of [true, false]) assert.throws(() => new Registry({ strict }).parse(Buffer.from(text)), message);
  });
}

test('curly quotes that become part of a value give a warning', () => {
  const registry = new Registry({ strict: true });
  registry.parse(SHOP.replace('"Café"', '“Café”'));
  assert.match(registry.warnings[0].message, /part of the value.*curly/);
});
