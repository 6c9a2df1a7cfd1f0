const { attempt, json, moduleOf, SHOP } = require('../support');

const words = (schema) => `${schema}`.replace(/\s+/g, ' ');

module.exports = (Yang) => ({
  'kind and tag': () =>
    [
      'leaf a;',
      'container a;',
      'grouping a;',
      'rpc a;',
      'notification a;',
      'identity a;',
      'feature a;',
      'description a;',
    ]
      .map((text) => Yang.parse(text))
      .map(({ kind, tag }) => [kind, tag]),
  'typed tags': () => {
    const list = Yang.parse('list l { key "a b"; config false; min-elements 1; leaf a { mandatory true; } leaf b; }');
    return [list.key.tag, list.config.tag, list['min-elements'].tag, list.leaf[0].mandatory.tag, list.leaf.length];
  },
  'pattern tag': () =>
    ['ab', 'xab'].map((text) => Yang.parse('type string { pattern "ab"; }').pattern[0].tag.test(text)),
  'enum values': () =>
    Yang.parse('type enumeration { enum a; enum b { value 5; } enum c; }').enum.map(({ value }) => Number(value.tag)),
  'shorthand case': () => Yang.parse('choice h { leaf a; }').case.map(({ tag }) => tag),
  'bad schemas': () =>
    [
      'leaf a {',
      'nope a;',
      'leaf a { container b; }',
      'leaf a { type nope; }',
      'container c { uses g; }',
      'list l { key k; }',
      'container c { leaf a; leaf a; }',
      'leaf a { mandatory true; default x; }',
    ].map((text) => attempt(() => Yang.parse(text).kind)),
  'bad default': () => attempt(() => Yang.parse('leaf a { type uint8; default x; }').kind),
  nodes: () =>
    Yang.parse(SHOP)
      .locate('shop')
      .nodes.map(({ tag }) => tag),
  locate: () =>
    ['/m:shop/name', '/mp:shop/item/id', 'shop/owner/..', '/shop/nope'].map(
      (path) => Yang.parse(SHOP).locate(path)?.tag,
    ),
  'locate by kind': () =>
    ['grouping(g)/a', '{g}', 'feature(f)'].map(
      (path) => Yang.parse(moduleOf('feature f; grouping g { leaf a; }')).locate(path).kind,
    ),
  'lookup and match': () => {
    const c = Yang.parse(moduleOf('typedef t { type string; } container c { leaf a; }')).locate('c');
    return [
      c.lookup('typedef', 't').kind,
      c.lookup('typedef', 'mp:t').tag,
      c.match('leaf', 'a').tag,
      c.match('typedef', 't'),
      c.root.tag,
      c.parent.kind,
    ];
  },
  'datakey and datapath': () =>
    ['shop', 'shop/item/id'].map((path) => Yang.parse(SHOP).locate(path)).map((e) => [e.datakey, e.datapath, e.uri]),
  normalizePath: () => Yang.parse(SHOP).normalizePath?.('/mp:shop/mp:name'),
  toString: () => words(Yang.parse('container c { leaf a { type string; } }')),
  'toString of quoted arguments': () => words(Yang.parse('leaf a { description "x y"; default "b c"; }')),
  toJSON: () => Yang.parse('module m { description d; container c { leaf a { type string; } leaf b; } }').toJSON(),
  valueOf: () => Yang.parse('leaf a { config false; }').config.valueOf(),
  validate: () =>
    [{ a: '1' }, { a: 'x' }].map((data) =>
      attempt(() => json(Yang.parse('container c { leaf a { type uint8; } }').validate(data))),
    ),
  extends: () => json(Yang.parse('container c { leaf a; }').extends('leaf b { type uint8; }')({ c: { b: '1' } })),
  'extends with live data': () => {
    const schema = Yang.parse('container c { leaf a; }');
    const { c } = schema({ c: { a: 1 } });
    schema.extends('leaf b { type uint8; }');
    return attempt(() => (c.b = 'x'));
  },
  merge: () => Yang.parse('container c { leaf a; }').merge('leaf b;').tag,
  compose: () => words(Yang.compose({ b: { s: 'x', n: 1, t: true } }, { tag: 'a' })),
  'compose arrays': () => words(Yang.compose({ l: [{ a: 1 }], v: [1, 2] }, { tag: 'a' })),
  'compose a module': () => [
    Yang.compose({ f() {} }, { tag: 'a' }).kind,
    Yang.compose({ b: {} }, { tag: 'a', kind: 'module' }).kind,
  ],
  'compose nothing': () => attempt(() => Yang.compose()),
  'bind to nowhere': () => attempt(() => Yang.parse(SHOP).bind({ '/nope': () => 1 }).kind),
  'bindings as an argument': () => Yang.yang('container c { leaf a; }', { a: { get: () => 1 } })({ c: {} }).c.a,
  'use and import': () => {
    Yang.use(Yang.parse(moduleOf('typedef t { type uint8; } grouping g { leaf b; }', 'lib')));
    return json(
      Yang.parse(moduleOf('import lib { prefix l; } container c { leaf a { type l:t; } uses l:g; }'))({
        'm:c': { a: '1', b: 2 },
      }),
    );
  },
  'augment of another module': () => {
    const base = Yang.use(Yang.parse(moduleOf('container c { leaf a; }')));
    Yang.parse(moduleOf('import m { prefix m; } augment /m:c { leaf b { type uint8; } }', 'n'));
    return json(base({ 'm:c': { a: 1, 'n:b': '2' } }));
  },
  submodule: () => {
    Yang.use(Yang.parse('submodule s { belongs-to m { prefix mp; } leaf a { type uint8; } }', { compile: false }));
    return json(Yang.parse(moduleOf('include s;'))({ 'm:a': '1' }));
  },
  'missing import': () => attempt(() => Yang.parse(moduleOf('import nope { prefix n; }')).kind),
  extension: () =>
    Yang.parse(moduleOf('extension e { argument v; } container c { mp:e x; }'))
      .locate('c')
      .exprs.map(({ kind, tag }) => [kind, tag]),
  'own Typedef': () => {
    Yang.use(new Yang.Typedef('upper', { construct: (value) => value.toUpperCase() }));
    return Yang.parse('leaf a { type upper; }')({ a: 'x' }).a;
  },
});
