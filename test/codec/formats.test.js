const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { detectFormat, FORMATS, withFormat } = require('#engine');

const MODULE = `module m {
  yang-version 1.1; namespace "urn:m"; prefix m;
  container top {
    leaf name { type string; mandatory true; }
    container inner { leaf size { type uint8; } leaf on { type boolean; } leaf-list tag { type string; } }
  }
}`;

function registryOf() {
  const registry = new Registry({ strict: true, sources: { m: MODULE } });
  registry.import('m');
  return registry;
}

/** Reads lines such as `m:top/inner/size = 7`, and notes where each member begins. */
function readLines({ text, offsets }) {
  const top = {};
  for (const { 0: line, index } of text.matchAll(/.+/g)) {
    const [, path, value] = /^(\S+) = (.+)$/.exec(line) ?? [];
    if (!path) throw offsets.malformed(index, 'malformed-lines', 'Expected a path, " = " and a value.');
    const names = path.split('/');
    names.reduce((owner, name, depth) => {
      if (Object.hasOwn(owner, name)) return owner[name];
      offsets.note(owner, name, index);
      if (depth === names.length - 1) return (owner[name] = JSON.parse(value));
      offsets.note((owner[name] = {}), undefined, index);
      return owner[name];
    }, top);
  }
  return top;
}

function linesOf(branch, above) {
  return branch[0].layout.children.flatMap((shape) => {
    const [held, path] = [branch[shape.slot], above + shape.member];
    if (held === undefined) return [];
    return shape.isTerminal ? [`${path} = ${JSON.stringify(held)}\n`] : linesOf(held, `${path}/`);
  });
}

/** A toy format for containers and values, which shares no code with the others. */
const lines = {
  name: 'lines',
  extensions: ['lines'],
  recognizes: (text) => /^\S+ = /.test(text),
  firstName: (text) => /:([\w-]+)/.exec(text)?.[1],
  reader: (source) => ({ read: () => readLines(source) }),
  writer() {
    const written = [];
    return { branch: (branch) => written.push(...linesOf(branch, '')), text: () => written.join('') };
  },
};

const TEXT = 'm:top/name = "a"\nm:top/inner/size = 7\nm:top/inner/on = true\nm:top/inner/tag = ["x","y"]\n';
const DATA = { 'm:top': { name: 'a', inner: { size: 7, on: true, tag: ['x', 'y'] } } };

test('a new format takes a document there and back', () => {
  const store = registryOf().decode(TEXT, withFormat({}, lines));
  assert.deepEqual(JSON.parse(store.encode()), DATA);
  assert.equal(store.encode(withFormat({}, lines)), TEXT);
});

for (const [name, format] of Object.entries(FORMATS)) {
  test(`a new format converts to and from ${name}`, () => {
    const registry = registryOf();
    const text = registry.decode(TEXT, withFormat({}, lines)).encode({ format: name });
    assert.equal(detectFormat(text, [...Object.values(FORMATS), lines]), format);
    assert.equal(registry.decode(text).encode(withFormat({}, lines)), TEXT);
  });
}

test('a new format is found in a table by its text', () => {
  assert.equal(detectFormat(TEXT, [...Object.values(FORMATS), lines]), lines);
});

test('a new format gets the checks of the others, with its own positions', () => {
  const decode = (text) => registryOf().decode(text, withFormat({ file: 'a.lines' }, lines));
  const fault = { code: 'invalid-value', path: '/m:top/inner/size', file: 'a.lines', line: 2, column: 1 };
  assert.throws(() => decode(TEXT.replace('7', '700')), fault);
  assert.throws(() => decode('\nm:top/inner/size = 7'), { code: 'mandatory', line: 2 });
  assert.throws(() => decode(`${TEXT}nonsense`), { code: 'malformed-lines', line: 5 });
});

test('the public option takes only the public names', () => {
  for (const format of ['yaml', 'toString', lines]) {
    assert.throws(() => registryOf().decode(TEXT, { format }), { code: 'bad-option', message: /"json".*"xml"/ });
  }
});
