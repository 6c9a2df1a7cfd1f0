const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText } = require('../support/modules');

const leaf = (name, body = '', type = 'string;') => `leaf ${name} { type ${type} ${body} }`;
const when = (expression) => leaf('x', `when "${expression}";`);
const must = (expression) => leaf('x', `must "${expression}";`);
const refers = (path, body) => leaf('r', body, `leafref { path "${path}"; }`);

const LIBRARY = {
  b: moduleText(
    'b',
    `identity medium; identity fibre { base medium; } feature far;
     extension mount-point { argument label; }
     container top { ${leaf('name')} container state { config false; ${leaf('up')} } }
     grouping needs-mode { ${when('../mode')} }
     grouping own-slip { ${leaf('n', '', 'uint8;')} ${when("../n = 'x'")} }`,
  ),
};
const B = 'import b { prefix b; }';
/** A container with leaves of many types, and one more statement. */
const site = (statement) => `${B} identity copper { base b:medium; } container site {
  ${leaf('mode', '', 'enumeration { enum routed; enum bridged; }')} ${leaf('mtu', '', 'uint16 { range 68..9000; }')}
  ${leaf('on', '', 'boolean;')} ${leaf('flag', '', 'empty;')} ${leaf('medium', '', 'identityref { base b:medium; }')}
  ${leaf('opts', '', 'bits { bit fast; }')} ${leaf('either', '', 'union { type uint8; type enumeration { enum all; } }')}
  ${leaf('word', '', "string { pattern '[a-z]+'; }")} ${leaf('ratio', '', 'decimal64 { fraction-digits 2; }')}
  ${leaf('uptime', 'config false;')} anydata blob; container host { b:mount-point h; }
  list port { key id; ${leaf('id')} ${leaf('speed', '', 'uint8;')} } ${leaf('main', '', 'leafref { path "../port/id"; }')}
  ${leaf('same-mode', '', 'leafref { path "../mode"; }')} choice how { case one { ${leaf('inner')} } }
  ${statement} }`;

function warningsOf(body, options) {
  const registry = new Registry({ strict: true, sources: LIBRARY, ...options });
  registry.parse(moduleText('a', body));
  return registry.warnings;
}

/** For each rule: a module's body, and what its one warning says. */
const WARNED = {
  'xpath-unknown-node': [
    [site(when("../mdoe = 'routed'")), /finds no "mdoe" in \/site\. Did you mean "mode"/],
    [site(when('mode')), /There is one at \/site\/mode/],
    [site(when('../mode = routed')), /A value needs quotes/],
    [site(when('../../../mode')), /goes above the top level/],
    [site(when('../how/one/inner')), /"how"/],
    [site(must('../port[di = current()]')), /"di" in \/site\/port/],
    [site(must('deref(../main)/../sped')), /Did you mean "speed"/],
    [`container c { ${leaf('speed')} } ${must('count(//sped) > 0')}`, /"sped"/],
    [`container c { ${leaf('speed')} } ${must('../*/sped')}`, /"sped"/],
    [site(must('ancestor::sight')), /on the axis "ancestor"/],
    [site(must('/b:top/name')), /Write "b:name"/],
    [site(must('/b:top/b:nmae')), /Did you mean "name"/],
    [site('choice c { when "../mode"; leaf y { type string; } }'), /the top level/],
    [`${B} augment /b:top { when "b:nmae"; ${leaf('y')} }`, /"nmae"/],
    [`${B} deviation /b:top/b:name { deviate add { must "../b:nope"; } }`, /"nope"/],
    [`${B} container c { uses b:needs-mode; }`, /The when "..\/mode" of the leaf "x" finds no "mode" in \/c/],
    [`grouping g { container c { ${leaf('mode')} ${when('../mdoe')} } }`, /"mdoe"/],
    [`grouping g { ${when('../mdoe')} } container c { uses g; } container d { uses g; }`, /"mdoe"/],
    [`rpc go { input { ${leaf('a')} } output { ${when('../a')} } }`, /"a" in \/go/],
    [`rpc go { input { ${leaf('a')} } } ${when('/go/a')}`, /"go"/],
    [`feature f; ${leaf('y', 'if-feature "not f"; when "../nope";')}`, /"nope"/],
  ],
  'xpath-unknown-identity': [
    [site(when("derived-from(../medium, 'b:fiber')")), /module "b" has no identity "fiber"\. Did you mean "fibre"/],
    [site(when("derived-from-or-self(../medium, 'fibre')")), /Write "b:fibre"/],
    [site(when("derived-from(../medium, 'c:fibre')")), /the prefix "c" is not declared/],
  ],
  'config-reads-state': [
    [site(must('../uptime > 5')), /reads \/site\/uptime, which is state/],
    [`${B} augment /b:top { when "b:state/b:up"; ${leaf('y')} }`, /reads \/top\/state,/],
  ],
  'impossible-value': [
    [site(when("../mode = 'ruoted'")), /Did you mean "routed"/],
    [site(when("'ruoted' != ../same-mode")), /Did you mean "routed"/],
    [site(when("../mode = 'ap:routed'")), /Only an identity has a prefix/],
    [site(when('../mode = 1')), /enum-value/],
    [site(when('../mtu = 9001')), /68\.\.9000/],
    [site(when('../mtu = -1')), /68\.\.9000/],
    [site(when("../mtu = '0100'")), /canonical form, "100"/],
    [site(when("../on = 'yes'")), /"yes"/],
    [site(when('../on = 1')), /'true' or 'false'/],
    [site(when("../flag = 'true'")), /has no value/],
    [site(when("../word = 'A'")), /"A"/],
    [site(when("../either = 'none'")), /"none"/],
    [site(when("../medium = 'fibre'")), /Write "b:fibre"/],
    [site(when("../medium = 'b:medium'")), /A base is never a value/],
    [site(when("../medium = 'c:fibre'")), /prefix is not declared/],
    [site(when("bit-is-set(../opts, 'fats')")), /Did you mean "fast"/],
    [site(when("derived-from(../mode, 'b:medium')")), /of type "identityref"/],
    [site(when('../port[speed = 256]')), /0\.\.255/],
  ],
  'boolean-comparison': [[site(when('../on = false()')), /compare it with 'false'/]],
  'leafref-feature': [
    [`feature f; ${leaf('t', 'if-feature f;')} ${refers('/t')}`, /target \/t, which has the if-feature "f"/],
    [`feature f; grouping g { ${leaf('t')} } container c { uses g { if-feature f; } } ${refers('/c/t')}`, /"f"/],
    [`feature f; feature g; ${leaf('t', 'if-feature f;')} ${refers('/t', 'if-feature "f or g";')}`, /"f"/],
    [`feature f; choice c { case k { if-feature f; ${leaf('t')} } } ${refers('/t')}`, /"f"/],
  ],
  'wrong-prefix': [[`${B} choice c { default b:y; ${leaf('y')} ${leaf('z')} }`, /stands for module "b".*Write "y"/]],
  'unused-import': [[`${B} ${leaf('y', 'description "As b:name.";')}`, /import of "b"/]],
  'unused-typedef': [
    [
      `container c { typedef t { type string; } } container d { typedef t { type int8; } ${leaf('y', '', 't;')} }`,
      /"t"/,
    ],
  ],
  'unused-grouping': [[`container c { grouping g { ${leaf('y')} } }`, /"g"/]],
};

const brief = (body) => body.replace(site('').slice(0, -2), '').replace(/\s+/g, ' ');

for (const [rule, cases] of Object.entries(WARNED)) {
  for (const [body, expected] of cases) {
    test(`${rule} warns of ${brief(body)}`, () => {
      for (const options of [{}, { strict: false }, { lenientModules: true }]) {
        const warnings = warningsOf(body, options);
        assert.deepEqual(
          warnings.map(({ code }) => code),
          [rule],
        );
        assert.match(warnings[0].message, expected);
        assert.ok(warnings[0].hint && warnings[0].line && warnings[0].column);
      }
      assert.deepEqual(warningsOf(body, { disableRules: [rule] }), []);
    });
  }
}

for (const body of [
  site(when("../mode = 'routed' and ../inner and ../port[id = current()/../main]/speed > 1")),
  site(when('../blob/any/thing or ../host/mounted or ../*/speed or //speed or ancestor::site or ../mode/text()')),
  site(when("/b:top/b:name and derived-from(../medium, 'b:fibre') and derived-from-or-self(../medium, 'copper')")),
  site(when("../medium = 'b:fibre' or ../medium = 'copper' or ../medium = 'ap:copper'")),
  site(when("../mtu = 68 or ../mtu = '68' or ../ratio = 1 or ../either = 'all' or ../either = 3 or ../word = 5")),
  site(when("../mode != '' and ../on = 'true' and ../flag = true() and bit-is-set(../opts, 'fast')")),
  site(when("../port/* = 'anything'")),
  site(leaf('y', 'config false; when "../uptime";')),
  site('action go { input { must "a or ../uptime"; leaf a { type string; } } }'),
  site(`notification n { ${leaf('a')} ${when('../a and ../../uptime and /site/n/a')} }`),
  `${B} augment /b:top { when "name or b:name"; ${leaf('y')} }`,
  `${B} container c { ${leaf('mode')} uses b:needs-mode; }`,
  `${B} uses b:own-slip;`,
  `${B} identity i { base b:medium; }`,
  `${B} container c { b:mount-point m; }`,
  `grouping g { ${when('../../outside/mode or ../beside or /bare')} } typedef t { type string; }`,
  `grouping g { ${when('../a or ../z')} } container c { ${leaf('a')} uses g; } container d { ${leaf('z')} uses g; }`,
  `container c { typedef t { type string; } grouping g { ${leaf('y', '', 'ap:t;')} } container d { uses g; } }`,
  `feature f; container c { if-feature f; ${leaf('t')} ${refers('../t')} }`,
  `feature f; feature g { if-feature f; } ${leaf('t', 'if-feature f;')} ${refers('/t', 'if-feature g;')}`,
  `feature f; feature g; ${leaf('t', 'if-feature "f or g";')} ${refers('/t', 'if-feature g;')}`,
  `choice c { default ap:y; ${leaf('y')} ${leaf('z')} }`,
]) {
  test(`no rule warns of ${brief(body)}`, () => assert.deepEqual(warningsOf(body), []));
}

test('a 1.0 submodule must itself include what it uses (RFC 6020 5.1)', () => {
  const codesWith = (includes) => {
    const part = (name, body) => `submodule ${name} { belongs-to m { prefix m; } ${body} }`;
    const sources = {
      m: 'module m { namespace "urn:m"; prefix m; include east; include middle; include west; }',
      east: part('east', 'typedef t { type uint8; } feature f; extension e; container c;'),
      middle: part('middle', 'include east;'),
      west: part('west', `${includes} augment /m:c { leaf y { type t; if-feature f; m:e; } }`),
    };
    const registry = new Registry({ strict: true, sources });
    registry.import('m');
    return registry.warnings.map(({ code, hint }) => `${code} ${hint}`);
  };
  assert.deepEqual(codesWith('include middle;'), Array(4).fill('missing-include Add "include east;".'));
  assert.deepEqual(codesWith('include east;'), []);
});

test('what a fault costs a lenient module is not blamed on those who name it', () => {
  const body = `container c { ${leaf('mode', '', 'nothing;')} ${when("../mode = 'a'")} } container d { uses gone; ${when('../y')} }`;
  const codes = warningsOf(body, { lenientModules: true }).map(({ code }) => code);
  assert.deepEqual(codes.sort(), ['unknown-grouping', 'unknown-typedef']);
});

test('warnings follow neither the features that are on nor the deviations of other modules', () => {
  const body = `feature f; ${leaf('y', 'if-feature f;')} ${leaf('z')} ${when('../y or ../z')}`;
  const registry = new Registry({ strict: true, features: { a: [] } });
  registry.parse(moduleText('a', body));
  registry.parse(moduleText('d', 'import a { prefix a; } deviation /a:z { deviate not-supported; }'));
  assert.deepEqual(registry.warnings, []);
});

test('a module that is only imported is not judged, and a new text is judged anew', () => {
  const registry = new Registry({ strict: true, sources: LIBRARY });
  registry.parse(moduleText('a', B));
  assert.deepEqual(
    registry.warnings.map(({ code }) => code),
    ['unused-import'],
  );
  registry.parse(moduleText('a', `${B} identity i { base b:medium; }`));
  assert.deepEqual(registry.warnings, []);
  registry.import('b');
  assert.deepEqual(
    registry.warnings.map(({ code }) => code),
    ['impossible-value'],
  );
});

test('disableRules refuses a name that no rule has', () => {
  assert.throws(() => new Registry({ disableRules: ['unused-imports'] }), {
    code: 'bad-option',
    hint: /"unused-import"/,
  });
});

test('the rules pass over what lenient modules keep without understanding it', () => {
  const registry = new Registry({ lenientModules: true });
  registry.parse('module m { namespace "urn:m"; prefix m; a { default; } description; }');
  assert.deepEqual(registry.warnings.map(({ code }) => code).sort(), ['missing-argument', 'unknown-keyword']);
});
