const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const Yang = require('yang-ts');
const { moduleText } = require('../support/modules');

const sources = {
  x: moduleText(
    'x',
    'extension flag; extension tag { argument id; } extension note { argument text { yin-element true; } }',
  ),
};
const parse = (text) => new Yang.Registry({ strict: true, sources }).parse(text, { file: 'm.yin' });
const yin = (body, name = 'm') => `<module name="${name}" xmlns="urn:ietf:params:xml:ns:yang:yin:1" xmlns:other="urn:x">
<namespace uri="urn:${name}"/><prefix value="${name}"/>
${body}</module>`;
const IMPORT = '<import module="x"><prefix value="x"/></import>';

for (const body of [
  'description "a < b & \\"c\\"\\n\\td  ";',
  'leaf a { type string; default "\\t<\\n"; must "1 < 2" { error-message ""; } }',
  'rpc r { input { leaf a { type empty; } } }',
  'x:flag { x:flag; } x:tag one { x:flag; description d; }',
  'x:note "" { x:flag; } x:note " "; x:note text { x:note inner; }',
]) {
  test(`YIN keeps ${body}`, () => {
    const module = parse(moduleText('m', `import x { prefix x; } ${body}`));
    for (const space of [0, 2]) assert.equal(parse(module.toYIN({ space })).toString(), module.toString());
    assert.equal(module.toString({ format: 'yin' }), module.toYIN());
  });
}

test('the definition of an extension decides how its argument is written', () => {
  const text = parse(moduleText('m', 'import x { prefix x; } x:tag a; x:note b;')).toYIN({ space: 0 });
  assert.match(text, /<x:tag id="a"\/><x:note><x:text>b<\/x:text><\/x:note>/);
});

test('an extension is known by its namespace, whatever its XML prefix', () => {
  const text = parse(yin(`${IMPORT}<other:tag id="a"/><flag xmlns="urn:x"/>`)).toString({ space: 0 });
  assert.match(text, /x:tag a; x:flag;/);
});

test('a lone statement is read and written', () => {
  const leaf = Yang.parse(Yang.parse('leaf a { type uint8; }').toYIN());
  assert.throws(() => leaf({ a: 300 }), /255/);
});

for (const [text, message, line, column] of [
  [yin('  <leaf name="a"><type name="nope"/></leaf>'), /no typedef/, 3, 18],
  [yin('<leaf nam="a"/>'), /attribute "nam"/, 3, 1],
  [yin('<description>d</description>'), /Found the text/, 3, 1],
  [yin('<lief name="a"/>'), /not a YANG keyword/, 3, 1],
  [yin('<other:flag/>'), /namespace "urn:x"/, 3, 1],
  [yin(`${IMPORT}\n<other:note text="a"/>`), /the element "text"/, 4, 1],
  [yin('<leaf>'), /not well formed/, 3, 15],
  [yin('<container name="c">'.repeat(300) + '</container>'.repeat(300)), /nest/, 3, 4001],
  ['<module name="m"/>', /no namespace/, 1, 1],
  ['<!-- nothing -->', /0 top elements/, 1, 1],
]) {
  test(`YIN is refused with ${message}`, () => {
    assert.throws(() => parse(text), { name: 'ExpressionError', message, file: 'm.yin', line, column });
  });
}

test('YIN files are found and required, and YANG is preferred', (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-ts-yin-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  write('top.yin', yin('<import module="low"><prefix value="l"/></import><anyxml name="a"/>', 'top'));
  write('low.yin', yin('', 'low'));
  write('both.yin', '<broken');
  write('both.yang', moduleText('both', ''));
  const registry = new Yang.Registry({ search: folder });
  assert.deepEqual(
    ['top', 'both'].map((name) => registry.import(name).tag),
    ['top', 'both'],
  );
  assert.equal(require(path.join(folder, 'top.yin')).locate('a').kind, 'anyxml');
  assert.equal(new Yang.Registry({ sources: { 'low.yin': yin('', 'low') } }).import('low').tag, 'low');
});
