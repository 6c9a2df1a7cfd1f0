const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { startEditor } = require('../support/lsp');

const FILES = {
  'base.yang': `module base {
  yang-version 1.1; namespace "urn:base"; prefix b;
  include base-part;
  feature fast;
  extension note { argument text; }
  identity medium;
  identity fibre { base medium; }
  typedef speed { type uint32; units "Mbit/s"; description "How <b>fast</b>
     it is."; }
  grouping settings {
    leaf name { type string; }
    leaf mtu { type uint16; must ". > ../../floor"; }
    container extras;
  }
  container ports {
    list port {
      key "name";
      unique "config/mtu floor";
      leaf name { type leafref { path "../config/name"; } }
      leaf floor { type uint16; }
      leaf kind { type identityref { base medium; } default fibre; }
      container config { uses settings { refine mtu { default 1500; } augment extras { leaf spare { type empty; } } } }
      choice mode { default plain; leaf plain { type empty; } case tagged { leaf vlan { type vlan-id; } } }
    }
  }
  rpc reset {
    input { leaf delay { type uint8; } leaf hard { when "../delay = 0"; type empty; } }
    output { leaf delay { type uint8; } }
  }
  rpc stop;
  augment /stop/input { leaf now { type empty; } leaf hard { when "../now"; type empty; } }
}`,
  'base-part.yang': `submodule base-part {
  yang-version 1.1; belongs-to base { prefix own; }
  typedef vlan-id { type uint16; }
  leaf uplink { type leafref { path "/own:ports/own:port/own:name"; } }
}`,
  'more/site.yang': `module site {
  yang-version 1.1; namespace "urn:site"; prefix s;
  import base { prefix x; }
  import ietf-yang-types { prefix yang; }
  augment "/x:ports/x:po" + 'rt' {
    when "derived-from-or-self(x:kind, 'x:fibre') and x:vlan != 1";
    if-feature "not x:fast";
    x:note "About x:ports.";
    leaf floor { type x:speed; }
    leaf peer { type leafref { path "/x:ports/x:port[x:name = current()/../x:name]/" + "s:floor"; } }
    leaf seen { type yang:counter32; must "deref(../x:name)/../x:extras/x:spare or ../x:kind = \\"x:fibre\\""; }
  }
  deviation /x:ports/x:port/x:mode/x:tagged/x:vlan { deviate add { must "../x:floor"; } }
}`,
};
const [BASE, PART, SITE] = Object.keys(FILES);

async function open(t, files = FILES, capabilities = undefined) {
  const editor = await startEditor(t, files, undefined, capabilities);
  for (const name of Object.keys(files).filter((file) => file.endsWith('.yang'))) await editor.edit(name);
  return editor;
}

const lineOf = ({ uri, range }) => `${path.basename(uri, '.yang')} ${range.start.line + 1}`;

/** The texts after a rename. */
function applied({ changes }, editor) {
  const edited = Object.entries(FILES).map(([name, text]) => {
    const offset = ({ line, character }) =>
      text.split('\n').slice(0, line).join('\n').length + Math.sign(line) + character;
    const edits = (changes[editor.uriOf(name)] ?? []).toSorted((a, b) => offset(b.range.start) - offset(a.range.start));
    const edit = (all, { range, newText }) =>
      all.slice(0, offset(range.start)) + newText + all.slice(offset(range.end));
    return [/module (\S+)/.exec(edits.reduce(edit, text))[1], edits.reduce(edit, text)];
  });
  return Object.fromEntries(edited);
}

test('a name leads to its definition', async (t) => {
  const editor = await open(t);
  for (const [file, place, ...expected] of [
    [SITE, 'import ba|se', 'base 1'],
    [BASE, 'include |base-part', 'base-part 1'],
    [PART, 'belongs-to base|', 'base 1'],
    [SITE, '|x:speed', 'site 3'],
    [SITE, 'x:|speed', 'base 8'],
    [BASE, 'type vlan|-id', 'base-part 3'],
    [BASE, 'uses |settings', 'base 10'],
    [SITE, 'not x:|fast', 'base 4'],
    [SITE, 'x:no|te', 'base 5'],
    [SITE, "'x:|fibre'", 'base 7'],
    [SITE, '\\"x:fibre|\\"', 'base 7'],
    [BASE, 'default |fibre', 'base 7'],
    [BASE, 'default |plain', 'base 23'],
    [BASE, 'key "|name', 'base 19'],
    [BASE, 'config/|mtu', 'base 12'],
    [BASE, 'mtu |floor', 'base 20'],
    [BASE, 'config/|name', 'base 11'],
    [BASE, '../../|floor', 'base 20'],
    [BASE, 'refine |mtu', 'base 12'],
    [BASE, 'augment |extras', 'base 13'],
    [BASE, '../|delay', 'base 27'],
    [BASE, '../|now', 'base 31'],
    [PART, 'own:|name', 'base 19'],
    [SITE, "'r|t'", 'base 16'],
    [SITE, 'x:|vlan !=', 'base 23'],
    [SITE, '[x:|name', 'base 19'],
    [SITE, 'current()/../x:|name', 'base 19'],
    [SITE, 's:|floor', 'site 9'],
    [SITE, '../x:|floor', 'base 20'],
    [SITE, 'x:|spare', 'base 22'],
    [SITE, 'x:|tagged', 'base 23'],
    [SITE, 'About x:|ports'],
    [BASE, 'type |string'],
  ])
    assert.deepEqual((await editor.ask('definition', file, place)).map(lineOf), expected, place);
});

test('references are found in files that are not open, and namesakes are told apart', async (t) => {
  const editor = await startEditor(t, FILES);
  await editor.edit(BASE);
  const references = async (place, includeDeclaration) =>
    (await editor.ask('references', BASE, place, { context: { includeDeclaration } })).map(lineOf);
  assert.deepEqual(await references('leaf |floor', true), ['base 12', 'base 18', 'base 20', 'site 13']);
  assert.deepEqual(await references('identity |fibre', false), ['base 21', 'site 6', 'site 11']);
  assert.deepEqual(await references('module |base', false), ['base-part 2', 'site 3']);
});

test('a rename changes every mention, and leaves the modules valid', async (t) => {
  const editor = await open(t);
  for (const [file, place, count] of [
    [BASE, 'list |port', 5],
    [BASE, 'leaf |name { type leafref', 6],
    [BASE, 'leaf |mtu', 3],
    [BASE, 'leaf |plain', 2],
    [BASE, 'container |extras', 3],
    [BASE, '../|delay', 2],
    [BASE, 'identity |fibre', 4],
    [BASE, 'grouping |settings', 2],
    [SITE, 'x:|fast', 2],
    [SITE, 'x:|note', 2],
    [SITE, 'x:|speed', 2],
    [SITE, '|x:speed', 24],
    [SITE, 'import |base', 3],
    [PART, 'submodule |base-part', 2],
  ]) {
    const sources = applied(await editor.ask('rename', file, place, { newName: 'fresh' }), editor);
    assert.equal(Object.values(sources).join().match(/fresh/g).length, count, place);
    new Registry({ strict: true, sources }).import('site');
  }
});

test('a rename is refused if it would break something', async (t) => {
  const shared = `module shared { yang-version 1.1; namespace "urn:shared"; prefix s;
    grouping g { leaf a { when "../on"; type empty; } }
    container one { leaf on { type empty; } uses g; }
    container two { leaf on { type empty; } uses g; typedef inner { type string; } }
    typedef outer { type string; } }`;
  const yin = `<module name="old" xmlns="urn:ietf:params:xml:ns:yang:yin:1"><namespace uri="urn:old"/><prefix value="o"/>
    <import module="base"><prefix value="b"/></import><leaf name="l"><type name="b:speed"/></leaf></module>`;
  const editor = await open(t, { ...FILES, 'shared.yang': shared, 'old.yin': yin });
  for (const [file, place, newName, reason] of [
    [BASE, 'leaf |mtu', '9 lives', /Expected a letter/],
    [BASE, 'leaf |mtu', 'name', /taken by the leaf in base.yang, line 11/],
    [BASE, 'leaf |vlan', 'floor', /taken by the leaf/],
    [BASE, 'leaf |floor', 'mode', /taken by the choice/],
    [BASE, 'case |tagged', 'plain', /taken/],
    [BASE, 'container |ports', 'uplink', /base-part.yang/],
    [BASE, 'typedef |speed', 'vlan-id', /taken by the typedef/],
    [BASE, 'typedef |speed', 'string', /built-in/],
    [BASE, 'typedef |speed', 'rate', /old.yin, line 2/],
    [BASE, 'module |base', 'site', /taken by the module/],
    [BASE, 'type |uint32', 'a', /no module here defines it/],
    [SITE, '|x:speed', 'yang', /taken by the prefix/],
    [SITE, 'yang:|counter32', 'a', /not a YANG file of this project/],
    ['shared.yang', 'typedef |outer', 'inner', /taken/],
    ['shared.yang', 'leaf |a', 'on', /taken/],
    ['shared.yang', 'leaf |on', 'off', /also names the leaf in shared.yang, line 4/],
  ])
    await assert.rejects(editor.ask('rename', file, place, { newName }), reason, place);
  assert.ok(await editor.ask('rename', SITE, 'leaf |peer', { newName: 'kind' }), 'another namespace is no clash');
});

test("a module's file is renamed with it, if the editor can do that", async (t) => {
  const editor = await open(t, FILES, { workspace: { workspaceEdit: { resourceOperations: ['rename'] } } });
  const { documentChanges } = await editor.ask('rename', SITE, 'import |base', { newName: 'core' });
  assert.deepEqual(documentChanges.at(-1), {
    kind: 'rename',
    oldUri: editor.uriOf(BASE),
    newUri: editor.uriOf('core.yang'),
  });
});

test('circles and extreme texts get an answer', async (t) => {
  const editor = await open(t);
  const circles = `import a { prefix o; } include a; typedef t { type t; }
    grouping g { uses g; choice c { case d { uses g; } } container e { uses g { augment e { uses g; } } }
      leaf l { type leafref { path "../l"; } must "deref(.)/../../e/e/l = 'x'"; } }
    uses g; augment /e/e { uses g; }`;
  for (const body of [circles, `leaf l { must "${'../e/'.repeat(9000)}e/l"; }`, `${'} a "b '.repeat(9000)} e/l`]) {
    await editor.edit('a.yang', `module a { prefix a; ${body} }`);
    const found = await editor.ask('references', 'a.yang', 'e/|l', { context: { includeDeclaration: true } });
    assert.equal(found.length, body === circles ? 3 : 0);
  }
});

test('hover shows a definition, with its description as text', async (t) => {
  const editor = await open(t);
  const hover = async (place) => (await editor.ask('hover', SITE, place))?.contents.value;
  assert.equal(
    await hover('x:|speed'),
    "```yang\ntypedef speed {\n  type uint32;\n  units 'Mbit/s';\n}\n```\n\nHow \\<b\\>fast\\</b\\>\nit is.\n\nIn base.yang, line 8.",
  );
  assert.match(await hover('|x:speed'), /module base \{\n {2}namespace urn:base;/);
  assert.match(await hover('x:|vlan !='), /Built on uint16/);
  assert.equal(await hover('aug|ment'), undefined);
});

test('completion offers what fits, in text that is half typed', async (t) => {
  const editor = await open(t);
  const head =
    'module new { yang-version 1.1; namespace "urn:new"; prefix n;\n  import base { prefix x; }\n  typedef mine { type string; }\n  ';
  for (const [body, expected, unwanted = ''] of [
    ['leaf a {\n    type string;\n    |\n  }\n}', 'default must x:note', 'type leaf key'],
    ['leaf a {\n    ty|\n    description "A.";\n  }\n}', 'type units', 'description'],
    ['list a { leaf b { type string; }|', 'key leaf', 'type import'],
    ['leaf a { type mine { |} }\n}', 'length pattern', 'range path'],
    ['leaf a { x:| }\n}', 'x:note', 'type'],
    ['leaf a {\n    type |\n    config false;\n  }\n}', 'string mine x:speed x:vlan-id x:', 'x:settings'],
    ['leaf a { type x:sp|', 'x:speed', 'string mine'],
    ['container a { uses | }\n}', 'x:settings', 'mine'],
    ['leaf a { if-feature "not |', 'x:fast'],
    ['identity a { base x:|; }\n}', 'x:medium x:fibre'],
    ['leaf a { config |', 'true false'],
    ['import |\n}', 'site ietf-inet-types', 'new'],
    ['import site { prefix |', 's'],
    ['augment "/|\n}', 'x:ports x:uplink x:'],
    ['augment "/x:ports/x:port/|" {\n  }\n}', 'x:config x:mode', 'x:vlan floor'],
    ['leaf a {\n    must "/x:ports/" + "x:port[x:|\n    description "A.";\n  }\n}', 'x:vlan x:name', 'x:mode'],
    ['container c { leaf a { type leafref { path "../|"; } } leaf b { type string; } }\n}', 'a b', 'c'],
    ['list l { key "name |"; uses x:settings; }\n}', 'mtu'],
    ['container c { uses x:settings { refine | } }\n}', 'mtu extras'],
    [`leaf a { when "derived-from(., '|`, 'x:fibre'],
    ['// ty|\n}', '', 'typedef'],
    ['description "A ty|";\n}', '', 'typedef'],
  ]) {
    await editor.edit('new.yang', head + body.replace('|', ''));
    const labels = (await editor.ask('completion', 'new.yang', head + body)).map(({ label }) => label);
    for (const label of expected.match(/\S+/g) ?? [])
      assert.ok(labels.includes(label), `${body} lacks ${label}: ${labels}`);
    for (const label of unwanted.match(/\S+/g) ?? []) assert.ok(!labels.includes(label), `${body} has ${label}`);
  }
});
