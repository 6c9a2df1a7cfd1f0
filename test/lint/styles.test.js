const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { chooseRules, lintModule } = require('#engine');

const leaf = (name, type = 'string;', body = '') => `leaf ${name} { type ${type} ${body} }`;
const must = (expression) => leaf('x', 'string;', `must "${expression}";`);
const whole = (name, body = '', { version = '1.1', namespace = `urn:${name}`, prefix = 'p' } = {}) =>
  `module ${name} { yang-version ${version}; namespace "${namespace}"; prefix ${prefix}; ${body} }`;
const old = (body) => whole('acme-a', body, { version: '1' });
const list = (body, key = 'key "k";') => `list l { ${key} ${body} }`;
const entries = (order) => `leaf-list l { type uint8; ordered-by ${order}; }`;
const pair = (config, state, more = '') =>
  `container c { container config { ${config} } container state { config false; ${state} } ${more} }`;
const versioned = (version, reference) =>
  `import openconfig-extensions { prefix e; } e:openconfig-version "${version}"; revision 2020-01-01 { reference "${reference}"; }`;

const IETF = 'urn:ietf:params:xml:ns:yang:';
const KINDS = `identity base; identity one { base base; } ${leaf('kind', 'identityref { base base; }')}`;
const COPYRIGHT = 'description "Copyright (c) 2020 IETF\n Trust. Under the Revised BSD License.";';
const KEYED = list(`${leaf('k', 'leafref { path "../config/k"; }')} container config { ${leaf('k')} }`);
const SOURCES = {
  'ietf-b': whole('ietf-b', `revision 2020-01-01; grouping g { ${leaf('y')} } container top { ${leaf('y')} }`),
  'ietf-b@2019-01-01': whole('ietf-b', 'revision 2019-01-01;'),
  'acme-part': 'submodule acme-part { yang-version 1.1; belongs-to acme-a { prefix p; } revision 2020-01-01; }',
  'openconfig-extensions': whole(
    'openconfig-extensions',
    'extension openconfig-version { argument v; } extension telemetry-atomic; extension posix-pattern { argument p; }',
  ),
};
const B = 'import ietf-b { prefix b; }';
const dated = (date, prefix = 'b') => `import ietf-b { prefix ${prefix}; revision-date ${date}; }`;
const OC = 'import openconfig-extensions { prefix e; }';
const deviation = (target) => `deviation ${target} { deviate add { must "true()"; } }`;

/** For each rule: a text that it warns of and a near miss, or several such pairs. A body stands for a module. */
const CASES = {
  'module-name': [
    whole('a'),
    whole('acme-a'),
    whole('acme-a', '', { namespace: `${IETF}a` }),
    whole('iana-a', '', { namespace: `${IETF}a` }),
  ],
  'ietf-namespace': [whole('ietf-a'), whole('ietf-a', '', { namespace: `${IETF}ietf-a` })],
  'ietf-copyright': [whole('ietf-a', 'description "A.";'), whole('ietf-a', COPYRIGHT)],
  'missing-header': [
    'organization o; description d; revision 2020-01-01;',
    'organization o; contact c; description d; revision 2020-01-01;',
  ],
  'revision-reference': ['revision 2020-01-01;', 'revision 2020-01-01 { reference r; }'],
  'revision-order': ['revision 2019-01-01; revision 2020-01-01;', 'revision 2020-01-01; revision 2019-01-01;'],
  'submodule-revision': ['include acme-part; revision 2019-01-01;', 'include acme-part; revision 2020-01-01;'],
  'file-name': [
    'revision 2021-01-01;',
    'revision 2020-01-01;',
    whole('acme-b', 'revision 2020-01-01;'),
    'revision 2020-01-01;',
  ],
  'old-yang-version': [old(''), ''],
  'import-reference': [B, 'import ietf-b { prefix b; reference r; }'],
  'import-revision': [`${B} uses b:g;`, `${dated('2020-01-01')} uses b:g;`],
  'repeated-import': [dated('2020-01-01') + dated('2019-01-01', 'c'), dated('2020-01-01')],
  'normative-example': [whole('example-a', 'description "It MUST.";'), 'description "It MUST.";'],
  'missing-description': ['feature f;', 'feature f { description d; }'],
  'enum-description': [
    leaf('y', 'bits { bit a; }'),
    `typedef t { type enumeration { enum a { description d; } } } ${leaf('y', 't { enum a; }')}`,
  ],
  'identifier-length': [leaf('y'.repeat(65)), leaf('y'.repeat(64))],
  'identifier-case': [leaf('portName'), `${leaf('port-name')} identity MD5_sum;`],
  'repeated-parent-name': [`container port { ${leaf('port-name')} }`, `container port { ${leaf('portal')} }`],
  'stated-default': [leaf('y', 'string;', 'mandatory false;'), `${B} uses b:g { refine y { mandatory false; } }`],
  'union-order': [
    'typedef t { type union { type string; type int8; } }',
    leaf('y', 'union { type string { length 1; } type int8; type string; }'),
  ],
  'local-augment': [`container c; augment /p:c { ${leaf('y')} }`, `${B} augment /b:top { ${leaf('z')} }`],
  'ietf-deviation': [whole('ietf-a', B + deviation('/b:top')), B + deviation('/b:top')],
  'repeated-deviation': [B + deviation('/b:top').repeat(2), B + deviation('/b:top') + deviation('/b:top/b:y')],
  'mandatory-top-node': [
    `container c { ${leaf('y', 'string;', 'mandatory true;')} }`,
    `container c { presence p; ${leaf('y', 'string;', 'mandatory true;')} }`,
  ],
  'conditional-key': [
    old(`feature f; ${list(leaf('k', 'string;', 'if-feature f;'))}`),
    old(`feature f; ${list(`if-feature f; ${leaf('k', 'string;', 'if-feature f;')}`)}`),
  ],
  'keys-first': [list(leaf('y') + leaf('k')), list(leaf('k') + leaf('y'))],
  'empty-type': [list(leaf('k', 'empty;')), list(leaf('k') + leaf('y', 'empty;'))],
  'avoid-anyxml': ['anyxml y;', old('anyxml y;')],
  'state-tree': [
    'container c; container c-state { config false; }',
    'container c; container c-state { config false; status deprecated; }',
  ],
  'default-prefix': [
    KINDS + leaf('y', 'identityref { base base; }', 'default one;'),
    KINDS + leaf('y', 'identityref { base base; }', 'default p:one;'),
  ],
  'path-prefix': [
    leaf('y') + leaf('z', 'leafref { path "../y"; }'),
    `${leaf('y')} grouping g { ${leaf('z', 'leafref { path "../y"; }')} }`,
  ],
  'xpath-function': [must("name(..) = 'a'"), must("local-name(..) = 'a'")],
  'xpath-axis': [must('preceding::x'), must('ancestor::*')],
  'xpath-order': ['../l[1]', '../l[position() = last()]', 'string(../l)', '../l/following-sibling::l'].flatMap(
    (expression) => ['system', 'user'].map((order) => entries(order) + must(expression)),
  ),
  'xpath-int64': [leaf('y', 'uint64;') + must('../y + 1 > 5'), leaf('y', 'uint64;') + must('../y > 5')],
  'identity-equality': [KINDS + must("../kind = 'p:one'"), KINDS + must("derived-from-or-self(../kind, 'p:one')")],
  'identity-prefix': [KINDS + must("derived-from(../kind, 'base')"), KINDS + must("derived-from(../kind, 'p:base')")],
  'when-reads-itself': [
    `container c { when "y"; ${leaf('y')} }`,
    `container c { must "y"; ${leaf('y')} }`,
    `${B} augment /b:top { when "p:z"; ${leaf('z')} }`,
    `${B} augment /b:top { when "b:y"; ${leaf('z')} }`,
  ],
  'openconfig-name': ['', whole('openconfig-a')],
  'openconfig-prefix': ['', whole('a', '', { prefix: 'oc-if-eth' })],
  'openconfig-namespace': ['', whole('a', '', { namespace: 'http://openconfig.net/yang/a' })],
  'openconfig-version': ['', versioned('1.0', '1.0'), versioned('1.1.0', '1.0.0')].flatMap((wrong) => [
    wrong,
    versioned('1.0.0', '1.0.0'),
  ]),
  'line-length': [71, 70].map((length) => whole('a', `\n${'/'.repeat(length)}\n`)),
  'enum-case': [leaf('y', 'enumeration { enum up; }'), leaf('y', 'enumeration { enum 2.5_GB; }')],
  'identity-case': ['identity fibre;', 'identity SC_FIBRE;'],
  'grouping-name': [`grouping g { ${leaf('y')} } uses g;`, `grouping g-top { ${leaf('y')} } uses g-top;`],
  'quoted-key': [list(leaf('k'), 'key k;'), list(leaf('k'))],
  'posix-pattern': [
    leaf('y', "string { pattern '\\d+'; }"),
    OC + leaf('y', "string { pattern '\\d+'; e:posix-pattern '^[0-9]+$'; }"),
    leaf('y', "string { pattern '[a-z-[x]]'; }"),
    leaf('y', "string { pattern '\\\\d[a-z]-[0-9]'; }"),
  ],
  'avoid-default': [leaf('y', 'string;', 'default a;'), leaf('y')],
  'avoid-presence': ['container c { presence p; }', 'container c;'],
  'avoid-feature': [`feature f; ${leaf('y', 'string;', 'if-feature f;')}`, leaf('y')],
  'avoid-choice': [`choice c { ${leaf('y')} }`, leaf('y')],
  'simple-xpath': [must('count(.) = 1'), must("not(current() = 'a')"), must('. + 1 = 2'), must('. > 1')],
  'relative-path': [leaf('y') + must('/p:y'), B + must('/b:top')],
  'top-grouping': ['container c;', 'grouping g { container c; } uses g;'],
  'key-reference': [list(leaf('k')), KEYED],
  'list-container': [
    KEYED,
    `grouping g { ${KEYED} }`,
    `container c { ${KEYED} ${leaf('y')} }`,
    `container c { ${KEYED} }`,
  ],
  'keyless-list': ['', 'e:telemetry-atomic;'].map(
    (mark) => `${OC} container c { config false; ${mark} ${list(leaf('k'), '')} }`,
  ),
  'config-and-state': [
    pair(leaf('y'), ''),
    pair(leaf('y'), leaf('y'), leaf('z')),
    pair('container d;', ''),
    'container state;',
    `grouping g { ${pair(leaf('y'), '')} }`,
  ].flatMap((wrong) => [wrong, pair(leaf('y'), `${leaf('y')} container counters { ${leaf('n')} }`)]),
  'list-name-clash': [`container ls { ${KEYED} } container l;`, `container l { ${KEYED} }`],
  'leaf-name-clash': [pair(leaf('y'), '', 'container y;'), KEYED],
};

const codesOf = (options) => chooseRules(options).map(({ code }) => code);
const ALL = { style: ['rfc8407', 'openconfig'] };

function warningsOf(rule, text) {
  const registry = new Registry({ strict: true, sources: SOURCES });
  const { tag } = registry.parse(/^module/.test(text) ? text : whole('acme-a', text), {
    file: 'acme-a@2020-01-01.yang',
  });
  return lintModule(registry, tag, ALL).filter(({ code }) => code === rule);
}

for (const [rule, texts] of Object.entries(CASES)) {
  test(`${rule} warns with a place and a hint, and lets a near miss pass`, () => {
    for (const [index, text] of texts.entries()) {
      const warnings = warningsOf(rule, text);
      assert.equal(warnings.length > 0, index % 2 === 0, text);
      for (const { line, column, hint } of warnings) assert.ok(line && column && hint);
    }
  });
}

test('each rule of a style has a case', () => {
  assert.deepEqual(codesOf(ALL).slice(codesOf({}).length).sort(), Object.keys(CASES).sort());
});

test('docs/lint.md lists each rule under the styles that have it', () => {
  const sections = fs.readFileSync(path.join(__dirname, '../../docs/lint.md'), 'utf8').split(/^## /m);
  const listed = (...headings) =>
    sections
      .filter((section) => headings.some((heading) => section.startsWith(heading)))
      .flatMap((section) => [...section.matchAll(/^\| `(.+?)`/gm)].map(([, rule]) => rule));
  assert.deepEqual(listed('Default').sort(), codesOf({}).sort());
  for (const style of ALL.style)
    assert.deepEqual(listed('Default', 'Both', `\`--style ${style}`).sort(), codesOf({ style: [style] }).sort());
});
