const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { startEditor } = require('../support/lsp');

const brief = (diagnostics) => diagnostics.map(({ range, code }) => `${range.start.line + 1} ${code}`);
const module_ = (name, body) =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name};\n${body}\n}\n`;

const LAB = module_(
  'lab',
  `  leaf first {
    type strin;
  }
  container host {
    description
      "A machine
       in the lab.";
    must "cores > 0" {
      error-message "It needs a core.";
    }
    leaf cores {
      type uint8;
      units 'cores';
    }
    leaf name { type string; }
    leaf owner {
      type string;
      description "Who it's for.";
    }
  }
  uses nothing;`,
);

test('a syntax error is one diagnostic, and hides no other fault', async (t) => {
  const editor = await startEditor(t, { 'lab.yang': LAB });
  const [before, after] = brief(await editor.edit('lab.yang'));
  assert.deepEqual([before, after], ['3 unknown-typedef', '22 unknown-grouping']);
  for (const [right, wrong, line] of [
    ['uint8;', 'uint8', 13],
    ['lab.";', 'lab."', 8],
    ['lab.";', 'lab.;', 7],
    ['"A machine', 'A machine', 7],
    ['0" {', '0 {', 9],
    ['a core."', 'a "core"."', 10],
    ["'cores'", "'cores", 14],
    ["'cores';\n    }", "'cores';\n", 12],
    ["'cores';\n    }", "'cores'; }\n    }", 15],
    ['string; }', 'string;', 16],
    ['string; }', 'string }', 16],
    ['leaf cores {', 'leaf cores', 12],
    ['for.";\n    }\n  }', 'for.";\n    }\n', 5],
    ["units 'cores';", 'uni', 14],
    ["units 'cores';", '/* units', 14],
    ["units 'cores';", 'units a b;', 14],
    ["'cores';", "'cores' +;", 14],
  ]) {
    const found = await editor.edit('lab.yang', LAB.replace(right, wrong));
    assert.deepEqual(brief(found), [before, `${line} syntax`, after], wrong);
  }
  assert.deepEqual(await editor.edit('lab.yang', ''), []);
});

test('a missing import is one fault, and the rest is still checked', async (t) => {
  const text = module_('a', 'import gone { prefix g; }\nleaf x { type g:t; }\nlist y { leaf z { type string; } }');
  const editor = await startEditor(t, { 'a.yang': text });
  const found = await editor.edit('a.yang');
  assert.deepEqual(brief(found), ['2 module-not-found', '4 missing-key']);
  assert.deepEqual(found[0].range, { start: { line: 1, character: 0 }, end: { line: 1, character: 11 } });
  const refreshed = editor.diagnostics('a.yang');
  await editor.edit('gone.yang', module_('gone', 'typedef t { type string; }'));
  assert.deepEqual(brief(await refreshed), ['4 missing-key']);
});

test('an unsaved edit reaches the open files that import it, at any distance', async (t) => {
  const files = {
    'a.yang': module_('a', 'import b { prefix b; }\nleaf x { type b:t; default 200; }'),
    'b.yang': module_('b', 'import c { prefix c; } typedef t { type c:t; }'),
    'deep/c.yang': module_('c', 'typedef t { type uint8; }'),
  };
  const editor = await startEditor(t, files);
  assert.deepEqual(await editor.edit('a.yang'), []);
  const afterEdit = async (from, to) => {
    const refreshed = editor.diagnostics('a.yang');
    await editor.edit('deep/c.yang', files['deep/c.yang'].replace(from, to));
    return refreshed;
  };
  assert.deepEqual(brief(await afterEdit('uint8', 'int8')), ['3 invalid-default']);
  const [broken, ...others] = await afterEdit('uint8;', 'uint8');
  assert.deepEqual([brief([broken]), others], [['2 syntax'], []]);
  assert.match(broken.message, /^In c.yang, line 2: /);
  assert.equal(broken.relatedInformation[0].location.uri, editor.uriOf('deep/c.yang'));
  assert.deepEqual(await afterEdit('uint8', 'uint16'), []);

  fs.writeFileSync(path.join(editor.folder, 'b.yang'), module_('b', ''));
  const refreshed = editor.diagnostics('a.yang');
  editor.connection.sendNotification('workspace/didChangeWatchedFiles', {
    changes: [{ uri: editor.uriOf('b.yang'), type: 2 }],
  });
  assert.deepEqual(brief(await refreshed), ['3 unknown-typedef']);
});

test('what is legal and wrong is a warning', async (t) => {
  const editor = await startEditor(t, {
    'a.yang': module_('a', 'leaf mode { type string; }\nleaf x { when "../mdoe"; type string; }'),
  });
  const found = await editor.edit('a.yang');
  assert.deepEqual([brief(found), found[0].severity], [['3 xpath-unknown-node'], 2]);
});

test('in a large module errors come at once beside the old warnings, and new warnings at a pause', async (t) => {
  const text = module_('a', `leaf x { when "../y"; type string; }\n/* ${'x'.repeat(200_000)} */`);
  const editor = await startEditor(t, { 'a.yang': text });
  assert.deepEqual(brief(await editor.edit('a.yang')), ['2 xpath-unknown-node']);
  const first = await editor.edit(
    'a.yang',
    text.replace('\n', '\nleaf y { type strin; }\nleaf z { when "../w"; type string; }\n'),
  );
  assert.deepEqual(brief(first), ['2 unknown-typedef', '4 xpath-unknown-node']);
  assert.deepEqual(brief(await editor.diagnostics('a.yang')), ['2 unknown-typedef', '3 xpath-unknown-node']);
});

test('a missing brace is placed by the grammar in a text without indentation', async (t) => {
  const flat = LAB.replace(/^ +/gm, '');
  const editor = await startEditor(t, {});
  for (const wrong of [flat.replace("'cores';\n}", "'cores';\n"), flat.replace('cores {', 'cores')])
    assert.deepEqual(brief(await editor.edit('lab.yang', wrong)), [
      '3 unknown-typedef',
      '12 syntax',
      '22 unknown-grouping',
    ]);
});

test('a submodule is checked as a part of its module', async (t) => {
  const part =
    'submodule part { yang-version 1.1; belongs-to a { prefix a; }\nleaf x { type t; }\nleaf y { type u; } }';
  const editor = await startEditor(t, {
    'a.yang': module_('a', 'include part; typedef t { type string; }'),
    'part.yang': part,
  });
  assert.deepEqual(brief(await editor.edit('part.yang')), ['3 unknown-typedef']);
  assert.deepEqual(brief(await editor.edit('a.yang')), ['2 unknown-typedef']);
  assert.deepEqual(brief(await editor.edit('part.yang', part.replace('belongs-to a', 'belongs-to b'))), [
    '1 module-not-found',
  ]);
});

test('the outline has definitions and nodes, even past a syntax error', async (t) => {
  const editor = await startEditor(t, { 'lab.yang': LAB.replace('uint8;', 'uint8') });
  await editor.edit('lab.yang');
  const lines = ({ name, detail, children }) => [
    `${detail} ${name}`,
    ...children.flatMap(lines).map((line) => ` ${line}`),
  ];
  assert.deepEqual((await editor.ask('documentSymbol', 'lab.yang')).flatMap(lines), [
    'module lab',
    ' leaf strin first',
    ' container host',
    '  leaf uint8 cores',
    '  leaf string name',
    '  leaf string owner',
    ' uses nothing',
  ]);
});

test('formatting keeps comments, and refuses a text with a syntax error', async (t) => {
  const editor = await startEditor(t, { 'a.yang': 'module a { // why\nprefix a; }' });
  const format = () => editor.ask('formatting', 'a.yang', '|', { options: { tabSize: 2, insertSpaces: true } });
  await editor.edit('a.yang');
  const [{ newText }] = await format();
  assert.equal(newText, 'module a { // why\n  prefix a;\n}\n');
  await editor.edit('a.yang', newText);
  assert.deepEqual(await format(), []);
  await editor.edit('a.yang', 'module a {');
  await assert.rejects(format(), /has no closing "}"/);
});
