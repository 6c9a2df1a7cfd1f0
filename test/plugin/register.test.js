const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const project = require('./project');

function run(cwd, entry) {
  const { stdout, stderr } = spawnSync(process.execPath, ['--import', 'yang-ts/register', entry], {
    cwd,
    encoding: 'utf8',
  });
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

test('YANG and YIN files import into the default registry', (t) => {
  assert.deepEqual(run(project(t), 'src/main.mjs'), require('./app/expected.json'));
});

test('import gives the expression that require gives, and a YangError for a bad module', (t) => {
  const folder = project(t, {
    'a #1.yang': 'module a { namespace urn:a; prefix a; }',
    'bad.yang': 'module bad {\n namespace urn:b; prefix b;\n leaf a { type strnig; } }',
    'entry.mjs': `import { createRequire } from 'node:module';
      import { YangError } from 'yang-ts';
      import a from './a%20%231.yang';
      const error = await import('./bad.yang').catch((caught) => caught);
      const same = a === createRequire(import.meta.url)('./a #1.yang');
      console.log(JSON.stringify([same, error instanceof YangError, error.file.slice(-8), error.line]));`,
  });
  assert.deepEqual(run(folder, 'entry.mjs'), [true, true, 'bad.yang', 3]);
});
