// Inputs that are very large in one direction. Each has what it must end in: `ok`, the code of a fault, or a limit.
// `node test/limits/extremes.js [name...]` runs each in a 512 MB heap, and prints how it ended and after how long.
const { spawnSync } = require('node:child_process');
const { Registry, YangError } = require('yang-ts');

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const many = (count, make, separator = ' ') => times(count, make).join(separator);
const members = (count, name, value) => Object.fromEntries(times(count, (i) => [`${name}${i}`, value]));
const moduleOf = (body, name = 'm') =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
const leaf = (name, more = '') => `leaf ${name} { type string; ${more} }`;
const leaves = (count) => many(count, (i) => leaf(`a${i}`));
const enums = (count) => `typedef e { type enumeration { ${many(count, (i) => `enum e${i};`)} } }`;
const LIST = 'list l { key k; leaf k { type uint32; } leaf v { type uint8; } }';
const jsonList = (count, last) => `{"m:l":[${many(count, (k) => `{"k":${k},"v":1}`, ',')}${last}`;
const xmlList = (count) => many(count, (k) => `<l><k>${k}</k><v>1</v></l>`, '');
const xml = (inner) => [`<c xmlns="urn:m">${inner}</c>`, { format: 'xml' }];

const ideograph = (index) => String.fromCodePoint(0x20000 + index);
const match = (pattern, value) => load(`leaf a { type string { pattern '${pattern}'; } }`).eval({ 'm:a': value });

function load(body, strict = true) {
  const registry = new Registry({ strict });
  registry.parse(moduleOf(body));
  return registry;
}

const query = (text, count = 1) =>
  load(LIST)
    .eval({ 'm:l': times(count, (k) => ({ k })) })
    .get(text);

function loadAll(count, body) {
  const registry = load(`container c { ${leaves(200)} }`);
  for (let i = 0; i < count; i++) registry.parse(moduleOf(`import m { prefix m; } ${body(i)}`, `m${i}`));
  registry.eval();
}

const extremes = {
  'lines in a module': ['syntax', () => load(`${'\n'.repeat(1e8)} }`)],
  'lines in JSON': ['malformed-json', () => load('').decode(`${'\n'.repeat(1e8)}x`)],
  'lines in a description': ['ok', () => load(`organization "${'\t\n'.repeat(1e7)}";`)],
  'strings on one line': ['ok', () => load(`organization "\n"${`${' '.repeat(20)}+ "\n"`.repeat(1e5)};`)],
  statements: ['inputNodes', () => load('a;'.repeat(3e7))],
  'unknown statements': ['unknown-keyword', () => load(many(1e6, (i) => `containe${i};`))],
  'a statement repeated': [
    'duplicate-statement',
    () => load(leaf('a', `${'must 1;'.repeat(1e5)} ${'config true;'.repeat(1e5)}`)),
  ],
  'steps that just fit': ['unknown-node', () => load(`augment ${'/a'.repeat(499_000)} { ${leaf('a')} }`)],
  'a long step': ['xpathSize', () => load(`deviation /${'a'.repeat(1e6)} { deviate not-supported; }`)],
  'steps of an augment': ['xpathSize', () => load(`augment ${'/a'.repeat(5e6)} { ${leaf('a')} }`)],
  'steps of a leafref': ['xpathSize', () => load(`leaf a { type leafref { path ${'/a'.repeat(5e6)}; } }`)],
  'words in a key': ['xpathSize', () => load(`list l { key "${'b '.repeat(5e6)}"; ${leaf('a')} }`)],
  'words in if-feature': ['ok', () => load(`feature f; ${leaf('a', `if-feature "f${' or f'.repeat(1e6)}";`)}`)],
  musts: ['ok', () => load(leaf('a', 'must 1;'.repeat(2e5))).check({ 'm:a': '' })],
  defaults: ['ok', () => load(`leaf-list a { type uint32; ${many(2e5, (i) => `default ${i};`)} }`).eval()],
  'a long default': ['invalid-default', () => load(`leaf a { type uint64; default 0x${'f'.repeat(3e7)}; }`)],
  refines: ['ok', () => load(`grouping g { ${leaves(5e4)} } uses g { ${many(5e4, (i) => `refine a${i};`)} }`)],
  'refines of one node': [
    'ok',
    () => load(`grouping g { ${leaf('a')} } uses g { ${'refine a { must 1; }'.repeat(5e3)} }`),
  ],
  augments: ['ok', () => load(many(5e4, (i) => `container c${i}; augment /c${i} { ${leaf('a')} }`))],
  keys: [
    'ok',
    () =>
      load(`list l { key "${many(5e4, (i) => `a${i}`)}"; ${leaves(5e4)} }`).check({ 'm:l': [members(5e4, 'a', '')] }),
  ],
  ranges: [
    'ok',
    () => {
      const range = `range "${many(1e5, (i) => 2 * i, '|')}";`;
      load(`typedef t { type uint32 { ${range} } } leaf a { type t { ${range} } }`);
    },
  ],
  'enums by number': [
    'ok',
    () => load(`${enums(5e4)} leaf-list a { type e; }`, false).eval({ 'm:a': times(5e4, (i) => i) }),
  ],
  'restrictions of enums': [
    'ok',
    () => load(`${enums(5e4)} ${many(5e4, (i) => `leaf a${i} { type e { enum e${i}; } }`)}`),
  ],
  'defaults of enums': ['ok', () => load(`${enums(5e4)} ${many(5e4, (i) => `leaf a${i} { type e; default e${i}; }`)}`)],
  identityrefs: [
    'ok',
    () => {
      const identities = many(2e4, (i) => `identity i${i} { base b; }`);
      const body = many(2e4, (i) => `leaf a${i} { type identityref { base b; } }`);
      load(`identity b; ${identities} container c { ${body} }`).eval({ 'm:c': members(2e4, 'a', 'i1') });
    },
  ],
  'a chain of identities': [
    'schemaNodes',
    () => load(`identity i0; ${many(1e5, (i) => `identity i${i + 1} { base i${i}; }`)}`),
  ],
  'heirs of a deep identity': [
    'ok',
    () => load(`identity i0; ${many(2e5, (i) => `identity i${i + 1} { base i${Math.min(i, 900)}; }`)}`),
  ],
  'a chain of typedefs': [
    'derivationDepth',
    () => load(`typedef t0 { type string; } ${many(1e5, (i) => `typedef t${i + 1} { type t${i}; }`)}`),
  ],
  'heirs of a deep typedef': [
    'schemaNodes',
    () => load(`typedef t0 { type string; } ${many(2e5, (i) => `typedef t${i + 1} { type t${Math.min(i, 900)}; }`)}`),
  ],
  'misspelt types': [
    'unknown-typedef',
    () => load(many(5e4, (i) => `typedef name${i} { type string; } leaf a${i} { type nmae${i}; }`)),
  ],
  'a long pattern': ['patternSize', () => load(`leaf a { type string { pattern "${'a'.repeat(5e7)}"; } }`)],
  'large patterns': [
    'ok',
    () => {
      const body = many(100, (i) => `leaf a${i} { type string { pattern "a{1,${90_000 + i}}"; } }`);
      load(`container c { ${body} }`).eval({ 'm:c': members(100, 'a', 'a') });
    },
  ],
  'a class that repeats a category': ['ok', () => match(`[${'\\w'.repeat(1e5)}]`, 'é')],
  'classes that share a category': [
    'ok',
    () =>
      match(
        many(2e4, (i) => `[\\w${ideograph(i)}]`, ''),
        'é'.repeat(2e4),
      ),
  ],
  'many classes and many characters': [
    'ok',
    () => match(`.*|a${many(2e4, (i) => `[a${ideograph(i)}]`, '')}`, many(4e4, ideograph, '')),
  ],
  'a large pattern for each entry': ['queryWork', () => query("/l[re-match('a', concat('a{1,90', k, '}'))]", 999)],
  'a costly match': ['queryWork', () => query(`re-match('${'a'.repeat(9e4)}', '(a?){50000}b')`)],
  'a long query': ['xpathSize', () => query(`concat(${'1,'.repeat(2e7)}1)`)],
  'a path that doubles back': ['ok', () => query(`/l${'/k/../../l'.repeat(2e4)}`)],
  'members of a container': ['ok', () => load(`container c { ${leaves(1e5)} }`).eval({ 'm:c': members(1e5, 'a', '') })],
  'leafrefs at the top': [
    'ok',
    () =>
      load(`${leaves(5e4)} ${many(5e4, (i) => `leaf r${i} { type leafref { path /a${i}; } }`)}`).eval({
        ...members(5e4, 'm:a', ''),
        ...members(5e4, 'm:r', ''),
      }),
  ],
  'misspelt members': [
    'unknown-member',
    () => load(`container c { ${leaves(5e4)} }`).eval({ 'm:c': members(1e6, 'b', '') }),
  ],
  'a merge of unknown members': [
    'ok',
    () =>
      load('container c;', false)
        .eval({ 'm:c': { a: 1 } })
        .merge({ 'm:c': members(1e5, 'b', 1) }),
  ],
  'identifiers of values': [
    'ok',
    () => {
      const registry = load('leaf-list v { type uint32; } leaf-list r { type instance-identifier; }');
      registry.eval({ 'm:v': times(1e5, (i) => i), 'm:r': times(1e5, (i) => `/m:v[.='${i}']`) });
    },
  ],
  'shared objects in anydata': [
    'inputNodes',
    () => load('anydata a;').eval({ 'm:a': times(60, () => 0).reduce((a) => ({ a, b: a }), {}) }),
  ],
  'a fault at the end of JSON': ['invalid-value', () => load(LIST).decode(jsonList(1e6, ',{"k":-1}]}'))],
  'JSON cut short': ['malformed-json', () => load(LIST).decode(jsonList(1e6, ''))],
  'JSON values': ['inputNodes', () => load('anydata a;').decode(`{"m:a":{"b":[${'{},'.repeat(4e7)}{}]}}`)],
  'JSON entries': [
    'inputNodes',
    () => load(`list l { config false; ${leaf('a')} }`).decode(`{"m:l":[${'{},'.repeat(4e7)}{}]}`, { content: 'all' }),
  ],
  'XML entries': ['ok', () => load(`container c { ${LIST} }`).decode(...xml(xmlList(5e5)))],
  'XML elements': ['inputNodes', () => load('anydata c;').decode(...xml('<a/>'.repeat(3e7)))],
  'XML attributes': ['inputNodes', () => load('anydata c;').decode(...xml(`<a ${'b="" '.repeat(2e7)}/>`))],
  'namespaces around anydata': [
    'inputSize',
    () =>
      load('anydata c;').decode(
        `<c xmlns="urn:m" ${many(2e4, (i) => `xmlns:p${i}="urn:p"`)}>${'<a/>'.repeat(2e4)}</c>`,
        { format: 'xml' },
      ),
  ],
  modules: ['ok', () => loadAll(3000, () => leaf('a'))],
  'modules that deviate': ['ok', () => loadAll(200, (i) => `deviation /m:c/m:a${i} { deviate not-supported; }`)],
};

function outcomeOf(action) {
  try {
    action();
    return 'ok';
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    return /limits\.(\w+)/.exec(error.message)?.[1] ?? error.code;
  }
}

/** Runs one input in a process of its own. */
function run(name, timeout) {
  const args = ['--max-old-space-size=512', __filename, '--child', name];
  const { stdout, stderr, signal } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout });
  return stdout || (/^.*(Error|ERROR).*$/m.exec(stderr)?.[0] ?? signal);
}

if (process.argv[2] === '--child') process.stdout.write(outcomeOf(extremes[process.argv[3]][1]));
else if (require.main === module) {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(extremes)) {
    const start = performance.now();
    const outcome = run(name, 10_000);
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(`${seconds.padStart(5)} s  ${name}: ${outcome}${outcome === extremes[name][0] ? '' : ' (unexpected)'}`);
  }
}

module.exports = { extremes, run };
