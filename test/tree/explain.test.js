const assert = require('node:assert/strict');
const { test } = require('node:test');
const { moduleText, registryOf } = require('../support/modules');

const IMPORTS = 'import ietf-inet-types { prefix i; } import ietf-yang-types { prefix y; }';
const TYPEDEFS = `
  typedef gateway { type i:ipv4-address; }
  typedef private { type i:ipv4-address { pattern '10\\..*'; } }
  typedef tag { type string { pattern '[a-z]\\d+'; } }
  typedef mac-address { type string { pattern '[0-9a-f]{4}(\\.[0-9a-f]{4}){2}'; } }
  typedef date { type string { pattern '\\d{8}'; } }
  typedef port { type string { pattern '${'ab|'.repeat(100)}ethernet-[1-9](/[1-9])+'; } }`;

function only(faults) {
  assert.equal(faults.length, 1, faults.join('\n'));
  return faults[0];
}

for (const [type, value, expected, meant] of [
  ['i:ipv4-address;', '10.0.0.1/24', 'a valid inet:ipv4-address, such as "192.0.2.1"', '10.0.0.1'],
  ['i:ipv6-prefix;', '2001:db8::', 'a valid inet:ipv6-prefix, such as "2001:db8::/32"'],
  ['i:ip-address;', '1.2.3', 'a valid inet:ip-address, such as "192.0.2.1" or "2001:db8::1"'],
  ['i:host;', 'a b', 'a valid inet:host, such as "192.0.2.1" or "2001:db8::1" or "router.example.com"'],
  ['y:mac-address;', '0011.2233.4455', 'a valid yang:mac-address, such as "00:00:5e:00:53:01"', '00:11:22:33:44:55'],
  ['y:date-and-time;', '2024-02-30T00:00:00Z', 'a valid yang:date-and-time, such as "2025-01-31T08:30:00Z"'],
  ['gateway;', 'x', 'a valid mp:gateway (inet:ipv4-address), such as "192.0.2.1"'],
  ['private;', '192.0.2.1', 'a valid mp:private that matches the pattern "10\\..*"'],
  ['tag;', 'A1', 'a valid mp:tag that matches the pattern "[a-z]\\d+"', 'a1'],
  ['mac-address;', 'x', 'a valid mp:mac-address, such as "0000.5e00.5301"'],
  ['date;', 'x', 'a valid mp:date that matches the pattern "\\d{8}"'],
  ['string { pattern "a" { modifier invert-match; } }', 'a', 'a string that does not match the pattern "a"', 'A'],
  [
    'union { type i:ipv4-prefix; type enumeration { enum default; } }',
    'defualt',
    'a valid inet:ipv4-prefix, such as "192.0.2.0/24", or one of "default"',
    'default',
  ],
]) {
  test(`a refusal of ${value} by ${type} says what it expects`, () => {
    const registry = registryOf({ m: `${IMPORTS} ${TYPEDEFS} leaf a { type ${type} }` });
    const { reason, hint } = only(registry.check({ 'm:a': value }));
    assert.equal(reason, `Found "${value}". Expected ${expected}.`);
    assert.equal(hint, meant && `Did you mean "${meant}"?`);
  });
}

test('a pattern that is too long to show is given by its place, and by a value that it takes', () => {
  const registry = registryOf({ m: `${IMPORTS} ${TYPEDEFS} leaf a { type port; }` });
  const { reason, hint } = only(registry.check({ 'm:a': 'eth1/1' }));
  assert.match(reason, /a valid mp:port that matches the pattern on line 7 of m\.$/);
  assert.equal(hint, 'The pattern fits as far as "eth", and would take "ethernet-1/1".');
});

const farm = registryOf(
  {
    kinds: 'identity kind; identity ethernet { base kind; } identity tunnel { base kind; }',
    m: `import kinds { prefix k; } import lent { prefix l; } feature fast;
        container c { leaf kind { type identityref { base k:kind; } } container config { leaf mtu { type uint16; } }
          leaf boost { if-feature fast; type empty; } }`,
    more: 'import m { prefix m; } augment /m:c { leaf speed { type uint8; } }',
  },
  {
    features: { m: [] },
    sources: {
      lent: moduleText('lent', 'import kinds { prefix k; } identity serial { base k:kind; } container loft;'),
    },
  },
);
const kind = (value) => ({ 'm:c': { kind: value } });
const xml = (content) => `<c xmlns="urn:m">${content}</c>`;
const LENT = /"lent" is only imported.* add the call registry\.import\('lent'\)\./;

for (const [slip, data, expected] of [
  ['a misspelt identity', kind('kinds:ethernt'), /Did you mean "kinds:ethernet"\?$/],
  ['a prefix in JSON', kind('kindsp:tunnel'), /Did you mean "kinds:tunnel"\? .* not its prefix/],
  ['an identity without its module', kind('tunnel'), /Did you mean "kinds:tunnel"\?$/],
  ['a base as a value', kind('kinds:kind'), /It would take "kinds:ethernet", "kinds:tunnel"\.$/],
  ["a module's name in XML", xml('<kind>kinds:tunnel</kind>'), /"kindsp:tunnel", with xmlns:kindsp="urn:kinds"/],
  ['a misspelt identity in XML', xml('<kind xmlns:x="urn:kinds">x:tunel</kind>'), /Did you mean "x:tunnel"\?$/],
  ['an identity that is only imported', kind('lent:serial'), LENT],
  ['the same by its prefix', kind('lentp:serial'), /only imported.* Then write "lent:serial"\.$/],
  ['the same in XML', xml('<kind xmlns:x="urn:lent">x:serial</kind>'), LENT],
  ['an identity that is not loaded', kind('other:wifi'), /No module "other" is loaded.*import\('other'\)/],
  ['a node that is only imported', { 'lent:loft': {} }, LENT],
  ['the same without its module', { loft: {} }, LENT],
  ['the same as an element', '<loft xmlns="urn:lent"/>', LENT],
  ['a misspelt module', { 'm:c': { 'mroe:speed': 1 } }, /is loaded\. Did you mean "more:speed"\?$/],
  ['a misspelt member of another module', { 'm:c': { sped: 1 } }, /Did you mean "more:speed"\?$/],
  ['a member one level too high', { 'm:c': { mtu: 1 } }, /inside "config"/],
  ['an element without its namespace', xml('<speed>1</speed>'), /xmlns="urn:more"/],
  ['a wrong namespace', xml('<speed xmlns="urn:x">1</speed>'), /Did you mean xmlns="urn:more"\?$/],
  ['a number in quotes', { 'm:c': { config: { mtu: '9' } } }, /Write 9, without quotes/],
  ['a node whose feature is off', { 'm:c': { boost: [null] } }, /if-feature "fast"\. The option features/],
]) {
  test(`the error explains ${slip}`, () => {
    const text = typeof data === 'string' ? data : JSON.stringify(data);
    assert.throws(
      () => farm.decode(text),
      ({ errors }) => assert.match(only(errors).message, expected) ?? true,
    );
  });
}

const ports = registryOf({
  m: `list port { key name; leaf name { type string; } leaf-list vlan { type uint16; } }
      container use {
        leaf port { type leafref { path "/port/name"; } }
        leaf vlan { type leafref { path "/port[name = current()/../port]/vlan"; } }
      }`,
});
const numbered = (length) => Array.from({ length }, (_, n) => ({ name: `eth${n}`, vlan: [n, n + 100] }));
const FIVE = '"eth0", "eth1", "eth2", "eth3", "eth4"';

for (const [behaviour, count, use, hint] of [
  ['lists a few targets', 2, { port: 'x' }, 'It would take "eth0", "eth1".'],
  ['says that it has no target', 0, { port: 'x' }, 'That path leads to no value at all, so add the target first.'],
  ['suggests the nearest of many', 8, { port: 'Eth7' }, `Did you mean "eth7"? It would take ${FIVE} and 3 more.`],
  ['looks at only a part of a long list', 1000, { port: 'Eth999' }, `It would take such values as ${FIVE}.`],
  ['keeps to its predicates', 1000, { port: 'eth900', vlan: 1 }, 'It would take "900", "1000".'],
]) {
  test(`a broken leafref ${behaviour}`, () => {
    assert.equal(only(ports.check({ 'm:port': numbered(count), 'm:use': use })).hint, hint);
  });
}
