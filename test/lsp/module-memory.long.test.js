const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const v8 = require('node:v8');
const vm = require('node:vm');
const { folderWith } = require('../support/files');
const source = require('../support/source');

const { Document } = source('lsp/document');
const { Project } = source('lsp/project');
const { ModuleLanguage } = source('lsp/modules/index');

v8.setFlagsFromString('--expose-gc');
const collect = vm.runInNewContext('gc');

test('memory does not grow over thousands of edits', (t) => {
  const folder = folderWith(t, {});
  const open = new Map();
  const language = new ModuleLanguage(new Project(folder, {}, open));
  const edit = (name, body) => {
    const text = `module ${name} { namespace "urn:${name}"; prefix ${name}; ${body} /* ${'x'.repeat(10_000)} */ }`;
    const document = new Document(path.join(folder, `${name}.yang`), text);
    open.set(document.file, document);
    language.changed(document.file);
    language.hover(document, text.indexOf('b:g') + 2);
    return language.diagnostics(document).filter(({ severity }) => severity === 1);
  };
  const heapAfter = (from, to) => {
    for (let n = from; n < to; n++) {
      if (n % 10 === 0) edit('b', `grouping g { leaf l${n} { type string; } } container top;`);
      const leaf = `leaf leaf-with-a-long-name-${n} { type string { pattern "[a-z]{1,9}-number-${n}"; } must "../x${n}"${n % 2 ? ';' : ''} }`;
      assert.equal(edit('a', `import b { prefix b; } augment /b:top { uses b:g; ${leaf} }`).length, 1 - (n % 2));
    }
    collect();
    return process.memoryUsage().heapUsed;
  };
  const before = heapAfter(0, 500);
  // Keeping each text would take 20 MB.
  const growth = heapAfter(500, 2500) - before;
  assert.ok(growth < 2e6, `It grew by ${growth} bytes.`);
});
