// Random XML data in the many forms that devices write, most of it valid.
const { registryOf } = require('./modules');

const BODIES = {
  'ietf-yang-metadata': 'extension annotation { argument name; }',
  ids: `import ietf-yang-metadata { prefix md; } md:annotation owner { type string; }
    identity kind; identity one { base kind; } identity two { base kind; } leaf top { type uint8; }`,
  m: `import ids { prefix i; } import ietf-yang-types { prefix yang; }
    identity own { base i:kind; }
    container c {
      leaf s { type string; } leaf n { type int16 { range "-5..2000"; } default 7; } leaf wide { type uint64; }
      leaf on { type boolean; default true; } leaf e { type empty; } leaf id { type identityref { base i:kind; } }
      leaf old { status obsolete; type string; } leaf seen { config false; type uint32; }
      leaf query { type yang:xpath1.0; } leaf link { type instance-identifier { require-instance false; } }
      leaf either { type union { type leafref { path "../n"; } type string; } }
      leaf-list tag { type string; default a; } leaf-list port { type uint16; }
      choice how { leaf left { type uint8; default 1; } leaf right { type uint8; } }
      list row {
        key "a b"; leaf a { type uint8; } leaf b { type string; } leaf id { type identityref { base i:kind; } }
        container in { leaf n { type uint8; default 7; } list row { key a; leaf a { type uint8; } } }
      }
      container p { presence "Set."; leaf s { type string; mandatory true; } }
      anydata any;
    }`,
  more: 'import m { prefix m; } augment "/m:c" { leaf s { type uint8; } }',
};

const STRINGS = [
  'a',
  'b',
  '',
  ' a ',
  'a long value, which repeats',
  'é',
  'è',
  '😀',
  'a&amp;b',
  '&#x41;',
  'a>b',
  'x]',
  'a\r\nb',
];
const NUMBERS = ['1', '7', '0', '007', '+2', ' 3 ', '42', '199'];
const RARE_VALUES = ['-0', '1234567890', '', '1.0', ']]>', '&', '\u0001', '<z/>'];
const IDENTITIES = ['i:one', 'i:two', 'own'];

/** For each name, its values or its children. A name that ends in `*` repeats, and one that ends in `!` is always there. */
const ROW = { 'a!': NUMBERS, 'b!': STRINGS, id: IDENTITIES, in: { n: NUMBERS, 'row*': { 'a!': NUMBERS } } };
const TOP = {
  'm/c!': {
    s: STRINGS,
    n: NUMBERS,
    wide: NUMBERS,
    on: ['true', 'false'],
    e: [''],
    id: IDENTITIES,
    old: STRINGS,
    query: ['/i:top', '1 + 1'],
    link: ['/i:top'],
    either: NUMBERS,
    'tag*': STRINGS,
    'port*': NUMBERS,
    left: NUMBERS,
    'row*': ROW,
    p: { 's!': STRINGS },
    any: { 'ids/top': NUMBERS, 'far/away': STRINGS },
    'more/s': NUMBERS,
  },
  'ids/top': NUMBERS,
};
const STRAYS = Object.entries({ 'far/s': STRINGS, nope: { x: STRINGS }, seen: NUMBERS, right: NUMBERS });
const ATTRIBUTES = [
  ' i:owner="ops"',
  " i:owner='a>b'",
  ' xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0" wd:default="true"',
  ' xmlns:v="urn:far" v:changed="12"',
  ' xmlns:i="urn:m"',
  ' xmlns:é="urn:ids"',
  ' ',
];
const NETCONF = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const WARNING = '<rpc-error><error-severity>warning</error-severity></rpc-error>';
const ENVELOPES = [
  (data) => data,
  (data) => `<?xml version="1.0" encoding="UTF-8"?>\n${data}\n`,
  (data) => `<config>${data}</config>`,
  (data) => `<rpc-reply ${NETCONF} message-id="1">\n<data>${data}</data>\n</rpc-reply>]]>]]>`,
];
const RARE_ENVELOPES = [
  (data) => `<rpc-reply ${NETCONF}><data>${data}</data>${WARNING}</rpc-reply>`,
  (data) => `<rpc-reply ${NETCONF}>${data}${WARNING}</rpc-reply>`,
  (data) => `<data ${NETCONF}>${data}</data>${data}`,
  (data) => `<data ${NETCONF}/>${data}`,
];

function randomDocument({ below, chance, pick }) {
  const oddness = pick([0, 0.01, 0.04]);
  const [gap, usesPrefixes, density] = [pick(['', '\n  ', '\r\n\t']), chance(0.2), pick([0.2, 0.6])];
  const between = () => (chance(oddness) ? pick(['<!-- c -->', '<?p i?>', '&#32;', '<![CDATA[ ]]>', 'text']) : gap);

  function value(values) {
    const text = pick(chance(oddness) ? RARE_VALUES : values);
    return chance(oddness) ? pick([`<![CDATA[${text}]]>`, `${text}<!---->`, `<!---->${text}`]) : text;
  }

  function element([spec, content], outer) {
    const [, module = outer, local] = /^(?:(\w+)\/)?(\w+)/.exec(spec);
    const name = usesPrefixes ? `${module}:${local}` : local;
    const own = module === outer ? '' : ` xmlns${usesPrefixes ? `:${module}` : ''}="urn:${module}"`;
    const start = name + own + (outer ? '' : ' xmlns:i="urn:ids"') + (chance(3 * oddness) ? pick(ATTRIBUTES) : '');
    const inside = Array.isArray(content) ? value(content) : children(content, module);
    return inside === '' && chance(0.5) ? `<${start}/>` : `<${start}>${inside}</${name}${chance(oddness) ? ' ' : ''}>`;
  }

  function children(specs, module) {
    const chosen = Object.entries(specs)
      .filter(([spec]) => (spec.endsWith('!') ? !chance(oddness) : chance(density)))
      .flatMap((entry) => Array(entry[0].endsWith('*') ? 1 + below(2) : 1).fill(entry));
    const insert = (entry) => chosen.splice(below(chosen.length + 1), 0, entry);
    if (chance(4 * oddness)) insert(pick(STRAYS));
    if (chance(4 * oddness) && chosen.length > 0) insert(chance(0.5) ? pick(chosen) : chosen.pop());
    return chosen.map((entry) => between() + element(entry, module)).join('') + between();
  }

  return pick(chance(0.1) ? RARE_ENVELOPES : ENVELOPES)(children(TOP, ''));
}

const OPTIONS = [{}, { partial: true }, { unknown: 'drop' }, { content: 'all', partial: true, unknown: 'drop' }];

module.exports = {
  OPTIONS,
  randomDocument,
  registries: () => [true, false].map((strict) => registryOf(BODIES, { strict })),
};
