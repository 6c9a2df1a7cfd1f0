const assert = require('node:assert/strict');
const { test } = require('node:test');
const { doc } = require('yang-ts/generate');
const { registryOf } = require('../support/modules');
const source = require('../support/source');

const { unpack } = source('generate/catalog/packing');
const { addressOf, placeAt, placesIn, targetAddress } = source('generate/catalog/places');
const { spellingsOf } = source('generate/catalog/spellings');

const catalogIn = (page) => unpack(JSON.parse(/id="catalog">(.*?)<\/script>/s.exec(page)[1]));
const catalogFor = (body) => catalogIn(doc(registryOf({ m: body })));
const LISTS = `list l { key "a b"; leaf a { type string; } leaf b { type int8; } leaf x { type string; } action go { input { leaf y { type int8; } } } }
  list log { config false; leaf text { type string; } }`;

test('the page holds markup only as text', () => {
  const markup = '</script><!-- <script><b>&amp;';
  const page = doc(registryOf({ m: `leaf a { type string; description "${markup}"; }` }), { title: '</title><i>&' });
  assert.equal(catalogIn(page).children[0].description, markup);
  assert.doesNotMatch(page, /<!--|<b>|<i>/);
  assert.match(page, /<title>&lt;\/title&gt;&lt;i&gt;&amp;<\/title>/);
});

test('the page grows with the text of a module, not with the uses of its groupings', () => {
  const pageOf = (levels) => {
    const level = (_, n) => `grouping g${n + 1} { container a { uses g${n}; } container b { uses g${n}; } }`;
    const groupings = Array.from({ length: levels }, level).join(' ');
    return doc(registryOf({ m: `grouping g0 { leaf x { type string; } } ${groupings} uses g${levels};` }));
  };
  assert.ok(pageOf(10).length - pageOf(1).length < 1500);
});

test('each use of a grouping has its own access, marks, conditions, amendments and target', () => {
  const catalog = catalogFor(`feature f;
    grouping g { leaf x { type leafref { path "../t"; } } }
    container plain { uses g; leaf t { type int8; } }
    container other { uses g; leaf t { type boolean; } }
    grouping h { leaf x { type string; } }
    container bare { uses h; }
    container state { config false; uses h; }
    list keyed { key x; uses h; }
    container gated { uses h { when "1 = 1"; if-feature f; } }
    container refined { uses h { refine x { default d; } } }
    container old { uses h { status deprecated; } }`);
  const x = (parent) => placeAt(catalog, `/${parent}/x`).node;
  assert.deepEqual([x('plain').type.members[0].base, x('other').type.members[0].base], ['int8', 'boolean']);
  assert.equal(targetAddress(placeAt(catalog, '/other/x'), x('other').targets[0]), '/m:other/t');
  assert.deepEqual([x('bare').access, x('state').access], ['rw', 'ro']);
  assert.deepEqual([x('bare').marks, x('keyed').marks, x('old').marks], [[], ['key'], ['deprecated']]);
  assert.deepEqual(x('gated').facts.flat(), ['When, at parent', '1 = 1', 'If feature', 'f']);
  assert.deepEqual(x('refined').facts, [['Default', 'd']]);
});

test('a type is described with its typedefs, restrictions and values', () => {
  const [{ type }] =
    catalogFor(`typedef base { type decimal64 { fraction-digits 2; } } typedef t { type base { range 1..2.5; } }
    leaf a { type union { type t; type string { length 1..8; pattern "x.*" { modifier invert-match; } }
    type enumeration { enum up { description "Works."; } } } }`).children;
  const [number, text, named] = type.members;
  assert.deepEqual([number.name, number.through, number.base], ['m:t', ['m:base'], 'decimal64']);
  assert.deepEqual(number.restrictions.flat(), ['Range', '1.0..2.5', 'Fraction digits', '2']);
  assert.deepEqual(text.restrictions.flat(), ['Length', '1..8', 'Must not match', 'x.*']);
  assert.deepEqual(named.values, [['up', 'Works.']]);
});

test('each address leads back to its own node', () => {
  const catalog = catalogFor(`container c { choice x { case x { leaf w { type int8; } leaf y { type int8; } }
    case z { choice deep { leaf z { type int8; } } } } }`);
  const below = (parent) => placesIn(catalog, parent).flatMap((place) => [place, ...below(place)]);
  const inC = ['', '/(x)', '/(x)/(x)', '/w', '/y', '/(x)/(z)', '/(x)/(z)/(deep)', '/z'];
  assert.deepEqual(
    below().map(addressOf),
    inC.map((rest) => `/m:c${rest}`),
  );
  for (const place of below()) assert.equal(placeAt(catalog, addressOf(place)).node, place.node);
  assert.equal(placeAt(catalog, '/m:c/none'), undefined);
});

test('the paths of the page, with keys filled in, are those that the library writes', () => {
  const registry = registryOf({ m: LISTS });
  const x = registry.decode('{"m:l":[{"a":"p","b":1,"x":"v"}]}').in("/m:l[a='p'][b='1']/x");
  const spellings = spellingsOf(placeAt(catalogIn(doc(registry)), '/l/x'));
  assert.deepEqual(
    spellings.map(([, path]) => path.replace('{a}', 'p').replace('{b}', '1')),
    [x.identifier, String(x.path), x.resourcePath, '/m:l/p,1/x', '/l[a=*][b=*]/x'],
  );
});

test('a spelling that cannot name a node is left out', () => {
  const catalog = catalogFor(LISTS);
  const at = (address) => Object.fromEntries(spellingsOf(placeAt(catalog, address)));
  assert.deepEqual(Object.keys(at('/log/text')), ['Instance identifier', 'Short form', 'gNMI']);
  assert.equal(at('/log/text')['Instance identifier'], '/m:log[{position}]/text');
  assert.equal(at('/l/go').RESTCONF, '/m:l={a},{b}/go');
  assert.deepEqual(Object.keys(at('/l/go/input/y')), ['Instance identifier']);
});
