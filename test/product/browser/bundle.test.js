const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');
const { buildSync } = require('esbuild');
const inNode = require('yang-ts');

const root = path.join(__dirname, '../../..');
const script = fs.readFileSync(path.join(root, 'dist/yang.js'), 'utf8');

/** Runs a script where there is no eval, and no global of Node's. */
function runBare(code) {
  const context = vm.createContext({ TextDecoder, TextEncoder, atob, btoa }, { codeGeneration: { strings: false } });
  vm.runInContext(code, context);
  return context;
}

test("the script defines one global, and both forms have Node's names", async () => {
  const context = runBare(script);
  assert.deepEqual(Object.keys(context), [...Object.keys(runBare('')), 'Yang']);
  assert.deepEqual(Object.keys(context.Yang), Object.keys(inNode));
  const twin = await import(pathToFileURL(path.join(root, 'dist/yang.mjs')));
  assert.deepEqual(Object.keys(twin), Object.keys(await import('yang-ts')));
});

for (const file of fs.readdirSync(path.join(root, 'schemas')).filter((name) => name.endsWith('.yang'))) {
  test(`the bundled ${file} lacks only its prose`, () => {
    const { name } = path.parse(file);
    const outline = ({ kind, tag, exprs }) =>
      /^(description|reference|contact|organization)$/.test(kind)
        ? ''
        : `${kind} ${tag}{${exprs.map(outline).join('')}}`;
    assert.equal(
      outline(new (runBare(script).Yang.Registry)().import(name)),
      outline(new inNode.Registry().import(name)),
    );
  });
}

test('what needs Node is refused with a YangError', () => {
  const { Yang } = runBare(script);
  assert.throws(() => Yang.parse('leaf a;', { parser: 'yang-parser' }), { code: 'bad-option', message: /browser/ });
  assert.throws(() => Yang.import('./a.yang'), { code: 'unreadable-file', message: /"fetch"/ });
});

test('a DOCTYPE, a second XML declaration and an unknown prefix are refused as in Node', () => {
  const { Yang } = runBare(script);
  const refusal = ({ Registry }, text) => {
    try {
      new Registry().decode(text, { format: 'xml' });
    } catch ({ code, message }) {
      return { code, message };
    }
    assert.fail(`${text} was accepted`);
  };
  const declaration = '<?xml version="1.1"?>';
  for (const text of ['<!DOCTYPE a [<!ENTITY b "c">]><a/>', '<a><!DOCTYPE a></a>', '<?xml ?><a/>', '<p:a q:b="c"/>']) {
    for (const whole of [text, declaration + text, declaration + declaration + text]) {
      assert.deepEqual(refusal(Yang, whole), refusal(inNode, whole));
    }
  }
});

test('a bundler takes one instance for import, require and the generators', () => {
  const contents = `import Yang, { Registry } from 'yang-ts';
    import * as generators from 'yang-ts/generate';
    const registry = new Registry();
    registry.import('ietf-yang-library');
    globalThis.same = Yang === require('yang-ts') && Yang.Registry === Registry;
    globalThis.schemas = [generators, require('yang-ts/generate')].map((each) => each.types(registry));`;
  // Without this, the bundler would follow the project's own paths to src/.
  const options = { stdin: { contents, resolveDir: root }, tsconfigRaw: {}, bundle: true, write: false };
  const { same, schemas } = runBare(buildSync(options).outputFiles[0].text);
  assert.equal(same, true);
  assert.match(schemas[0], /module-set-id/);
  assert.equal(schemas[0], schemas[1]);
});
