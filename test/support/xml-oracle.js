// Second opinions on XML: saxes on what is well formed, and the general reader on what the quick one builds.
const assert = require('node:assert/strict');
const { SaxesParser } = require('saxes');
const source = require('./source');

const { DEFAULT_LIMITS } = source('base/limits');
const { Offsets } = source('base/offsets');
const { readXml } = source('syntax/xml-parser');

const DECLARATION = /^[ \t\r\n]*<\?xml version="1\.0"( encoding="UTF-8")?\?>/;
const LIMITS = { ...DEFAULT_LIMITS, dataDepth: Infinity };

/**
 * Where saxes is no guide. It takes a lone high surrogate, and a target that runs into a "?", which XML forbids. As a
 * reader of fragments it refuses every declaration, of which only the usual ones are cut off for it.
 */
function isBeyondSaxes(text) {
  return /[\ud800-\udbff](?![\udc00-\udfff])|<\?[^\s?]+\?(?!>)|^\s*<\?xml\s/.test(text.replace(DECLARATION, '<!---->'));
}

/** Namespaces in XML 1.0, section 4. This throws for a name that has no meaning in its scope. */
function expand(qualified, scope, isAttribute) {
  const [, prefix = '', name] = /^(?:([^:]+):)?([^:]+)$/.exec(qualified) ?? assert.fail('This is no name.');
  assert.ok(scope.has(prefix));
  return `{${isAttribute && !prefix ? '' : scope.get(prefix)}}${name}`;
}

function bySaxes(text) {
  const scope = new Map(Object.entries({ '': '', xml: 'http://www.w3.org/XML/1998/namespace' }));
  const open = [{ scope, node: { children: [] } }];
  const parser = new SaxesParser({ fragment: true });
  const addText = (more) => {
    if (open.length > 1) open.at(-1).node.text += more;
    else assert.match(more, /^[ \t\r\n]*$/);
  };
  parser.on('opentag', (tag) => {
    const parent = open.at(-1);
    const scope = new Map(parent.scope);
    const given = Object.entries(tag.attributes).filter(([name, value]) => {
      if (!/^xmlns(:|$)/.test(name)) return true;
      assert.ok(value || name === 'xmlns');
      scope.set(name.slice('xmlns:'.length), value);
      return false;
    });
    const attributes = given.map(([name, value]) => [expand(name, scope, true), value]);
    assert.equal(new Map(attributes).size, attributes.length);
    const after = parent.node.text?.length ?? 0;
    const node = { name: expand(tag.name, scope, false), attributes, after, text: '', children: [] };
    parent.node.children.push(node);
    open.push({ scope, node });
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(text.replace(DECLARATION, '')).close();
    return open[0].node.children;
  } catch {
    return undefined;
  }
}

function byOurParser(text) {
  const expanded = ({ namespace, name }) => `{${namespace}}${name}`;
  const plain = (element) => ({
    name: expanded(element),
    attributes: element.attributes.map((attribute) => [expanded(attribute), attribute.value]),
    after: element.after,
    text: element.text,
    children: element.children.map(plain),
  });
  try {
    return readXml(text, new Offsets(text), LIMITS).children.map(plain);
  } catch (error) {
    if (!['malformed-xml', 'doctype'].includes(error.code)) throw error;
    assert.ok(error.line >= 1 && error.column >= 1);
    return undefined;
  }
}

/** Throws unless saxes reads the same elements from a text as we do, or both refuse it. It answers whether it was read. */
function compareWithSaxes(text) {
  const ours = byOurParser(text);
  if (!isBeyondSaxes(text)) assert.deepEqual(ours, bySaxes(text), `The parsers differ on ${JSON.stringify(text)}.`);
  return ours !== undefined;
}

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (!error.errors) throw error;
    return { faults: error.errors.map(({ message }) => message) };
  }
}

/**
 * Throws unless a text gives the same data, warnings and faults when it is loaded straight into branches as when it is
 * parsed into elements first, which any other spelling of `at: '/'` brings about. It answers whether the text was valid.
 */
function compareReaders(registry, text, options) {
  const [quick, general] = ['/', '/restconf/data'].map((at) =>
    outcomeOf(() => {
      const store = registry.decode(text, { ...options, format: 'xml', at });
      return {
        data: store.toJSON(),
        warnings: store.warnings.map(({ message }) => message),
        xml: outcomeOf(() => store.encode({ format: 'xml' })),
      };
    }),
  );
  assert.deepEqual(quick, general, `The readers differ on ${JSON.stringify(text)} with ${JSON.stringify(options)}.`);
  return !quick.faults;
}

module.exports = { compareReaders, compareWithSaxes };
