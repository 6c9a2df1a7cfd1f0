const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { attempt, json, moduleOf } = require('../support');

const BODY = `identity animal; identity cat { base animal; }
  typedef small { type uint8; } typedef tiny { type small; }
  grouping named { leaf name { type string; } }
  container c { uses named; leaf a { type tiny; } leaf r { type leafref { path "/mp:c/mp:a"; } } container d { leaf z; } }`;

const tagsOf = (found) => (Array.isArray(found) ? found.map(tagsOf) : found?.tag);

module.exports = (Yang) => {
  const schema = () => Yang.parse(moduleOf(BODY));
  const resolveWith = (target, files = {}) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-compat-'));
    fs.mkdirSync(path.join(folder, 'empty'));
    const all = { 'package.json': JSON.stringify({ yang: { resolve: { lib: target } } }), ...files };
    for (const [name, text] of Object.entries(all)) fs.writeFileSync(path.join(folder, name), text);
    const found = attempt(() => path.relative(folder, Yang.resolve(folder, 'lib')));
    fs.rmSync(folder, { recursive: true });
    return found;
  };

  return {
    'the scope of the registry': () => Yang.scope,
    'a static error': () => ['message', 'ctx'].map((name) => Yang.error('no', 'here')[name]),
    normalizePath: () =>
      ['/mp:c/mp:d/z', ' c / d ', '../mp:c[a = 1]/x/mp:y', '/', '{named}/name', 'leaf(a)'].map((text) =>
        schema().normalizePath(text),
      ),
    resolve: () => {
      const leaf = Yang.parse('leaf a { type string; }');
      return [leaf.resolve(), leaf.resolved, typeof leaf.construct, typeof leaf.transform];
    },
    'resolve of an extension': () => {
      const log = [];
      const leaf = Yang.parse('leaf a;');
      leaf.override(() => ({
        resolve() {
          log.push(this.tag);
        },
      }));
      leaf.resolve();
      return log;
    },
    'all of a kind': () =>
      ['c/leaf()', '/mp:c/leaf()', 'typedef()/type', 'c/container()/leaf()', 'c/a/type()', 'c/list()'].map((text) =>
        [tagsOf(schema().locate(text))].flat(3).sort(),
      ),
    'all of a kind is an array': () =>
      ['c/container()', 'c/a/type()'].map((text) => Array.isArray(schema().locate(text))),
    basetype: () => ['c/a/type', 'typedef(tiny)', 'c/r/type'].map((text) => schema().locate(text).state.basetype),
    'the restrictions of a typedef': () => {
      const typedefs =
        'typedef e { type enumeration { enum x; enum y; } } typedef f { type e; } typedef n { type uint8 { range 1..9; } }';
      const { leaf } = Yang.parse(
        moduleOf(`${typedefs} leaf a { type f; } leaf b { type n; } leaf c { type n { range 2..3; } }`),
      );
      return [tagsOf(leaf[0].type.enum), leaf[1].type.range.tag, leaf[2].type.range.tag, leaf[1].type.length];
    },
    'the identity of a base': () => schema().locate('identity(cat)/base').state.identity.tag,
    'the grouping of a uses': () => {
      const { grouping } = schema().locate('c/uses(named)').state;
      return [grouping.tag, grouping.origin.tag, tagsOf(grouping.nodes), grouping.locate('name').kind];
    },
    'children and parent by operator': () => {
      const d = schema().locate('c/d');
      return [tagsOf(d['*']), d['..'].tag, d.inspect()];
    },
    'statements that may repeat': () => {
      const { unique } = Yang.parse('list l { key k; unique "a b"; leaf k; leaf a; leaf b; }');
      return [schema().identity[1].base.tag, unique.tag];
    },
    'statements that may repeat are arrays': () => Array.isArray(schema().identity[1].base),
    'the built-in definitions': () =>
      [Yang.typedef, Yang.extension].map((all) => all.some(({ tag }) => /^(string|leaf)$/.test(tag))),
    'an action in a reply': async () => {
      const action = 'action twice { output { leaf n { type uint8; } } }';
      const body = `grouping g { leaf a { type uint8; } ${action} } rpc r { output { container c { uses g; } list l { uses g; } } }`;
      const twice = (ctx) => ({ n: ctx.get('a') * 2 });
      const reply = () => ({ c: { a: 1 }, l: [{ a: 2 }, { a: 3 }] });
      const module = Yang.parse(moduleOf(body));
      module.bind({ '/r': reply, '/r/output/c/twice': twice, '/r/output/l/twice': twice });
      const { c, l } = await module({}).in('/m:r').do();
      return [json(await c.twice()), json(await l[1].twice())];
    },
    'an anchored pattern that is no XSD': () => {
      const module = Yang.parse(moduleOf("leaf a { type string { pattern '^.+\\/.+$'; } }"));
      return ['text/plain', 'text'].map((a) => attempt(() => module({ 'm:a': a }).get('m:a')));
    },
    'the tag of a path': () => schema().locate('c/r/type').path.tag,
    'a bound extension among nodes': () => {
      const module = Yang.parse(moduleOf('extension made { argument name; } extension plain; leaf a;'));
      const before = tagsOf(module.nodes);
      module.bind({ 'extension(made)': { construct: (data) => data } });
      return [before, tagsOf(module.nodes)];
    },
    'the use of an extension among nodes': () => {
      const target = { container: '0..n' };
      const lender = Yang.parse(moduleOf('extension made { argument name; }', 'e'));
      Yang.use(lender.bind({ 'extension(made)': { target, construct: (data) => data } }));
      const user = Yang.parse(moduleOf('import e { prefix ep; } container c { ep:made x; leaf a; }'));
      return [tagsOf(user.locate('c').nodes), tagsOf(user.locate('c').attrs)];
    },
    'a grouping without data': () => [
      Yang.parse('grouping g { leaf a; }')(),
      json(Yang.parse('grouping g { leaf a; }')({})),
    ],
    'resolve an explicit target': () => resolveWith('./other.yang', { 'other.yang': '' }),
    'resolve a broken target': () =>
      ['./missing.yang', './empty', 'no-such-package'].map((target) => resolveWith(target, { 'lib.yang': '' })),
    'an unknown status': () => Yang.parse('leaf a { status planned; }').status.tag,
    'a decimal range without fraction-digits': () => {
      const leaf = Yang.parse('leaf a { type decimal64 { range "0..2.75"; } }');
      return [2.5, 3].map((a) => attempt(() => leaf({ a }).a));
    },
    'a grouping that uses itself': () => {
      const body =
        'grouping g { leaf v { type uint8; } container next { uses g { when "../v"; } } } container c { uses g; }';
      const data = (v) => ({ 'm:c': { v: 1, next: { v: 2, next: { v } } } });
      return [3, 300].map((v) => attempt(() => Yang.parse(moduleOf(body))(data(v)).get('m:c').next.next.v));
    },
    'the nodes of a uses with a when': () =>
      tagsOf(Yang.parse('container c { grouping g { leaf a; } uses g { when "1"; } }').nodes),
  };
};
