const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { SocketAddress } = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const source = require('../support/source');
const seeded = require('../support/random');
const { codecOf, derive, outcome, REFUSED: NO } = require('./support');

const { scan } = source('syntax/scanner');
const { print } = source('syntax/printer');
const { isImplied, standardFormOf } = source('types/standard-forms');

const folder = path.join(__dirname, '../../schemas');
const typedefs = {};
for (const file of readdirSync(folder).filter((name) => /^ietf-(inet|yang)-types/.test(name))) {
  const module = scan(readFileSync(path.join(folder, file), 'utf8'));
  for (const { argument, children } of module.children.filter(({ keyword }) => keyword === 'typedef')) {
    const text = print(children.find(({ keyword }) => keyword === 'type'));
    typedefs[`${module.argument}:${argument}`] = text.replace(
      /type "?(?:inet:)?(ip[\w-]+)"?/g,
      'type ietf-inet-types:$1',
    );
  }
}
const inet = (name) => `type ietf-inet-types:${name};`;
const yang = (name) => `type ietf-yang-types:${name};`;

for (const [type, input, expected] of [
  [inet('ipv6-address'), '2001:0DB8:0:0:1:0:0:0%Eth0', '2001:db8:0:0:1::%Eth0'],
  [inet('ipv6-address'), '::FFFF:a00:1', '::ffff:10.0.0.1'],
  [inet('ipv6-address'), '1:2:3:4:5:6:7::', '1:2:3:4:5:6:7:0'],
  [inet('ipv6-address'), ':::', NO],
  [inet('ipv6-prefix'), '2001:db8:ffff::1/35', '2001:db8:e000::/35'],
  [inet('ipv6-prefix'), 'ffff::/08', 'ff00::/8'],
  [inet('ipv4-prefix'), '255.1.2.3/1', '128.0.0.0/1'],
  [inet('ip-address-no-zone'), '10.0.0.1%1', NO],
  [inet('domain-name'), 'Example.ORG', 'Example.ORG'],
  [yang('mac-address'), 'AA:00:00:00:00:0F', 'aa:00:00:00:00:0f'],
  [yang('date-and-time'), '2024-03-01T01:00:00.250+02:30', '2024-02-29T22:30:00.250+00:00'],
  [yang('date-and-time'), '2016-12-31T15:59:60-08:00', '2016-12-31T23:59:60+00:00'],
  [yang('date-and-time'), '2024-01-01T00:00:00Z', '2024-01-01T00:00:00+00:00'],
  [yang('date-and-time'), '2024-01-01T00:00:00-00:00', '2024-01-01T00:00:00-00:00'],
  [yang('date-and-time'), '0000-01-01T00:00:00+01:00', '0000-01-01T00:00:00+01:00'],
  [yang('date-and-time'), '2023-02-29T00:00:00Z', NO],
  [yang('date-and-time'), '2023-01-01T24:00:00Z', NO],
  ['type ietf-inet-types:ipv4-address { pattern "10.*"; }', '11.0.0.1', NO],
  ['type ietf-inet-types:ipv4-address { length 7; }', '10.0.0.1', NO],
  ['type ietf-yang-types:hex-string { pattern "[A-F:]*"; }', 'AB', 'AB'],
]) {
  test(`${type} reads ${input}`, () => assert.equal(outcome(codecOf(type, { typedefs }).read(input)), expected));
}

test('a Date converts to date-and-time in the default dialect', () => {
  const { read } = codecOf(yang('date-and-time'), { typedefs, strict: false });
  assert.deepEqual([read(new Date(5)), outcome(read(new Date(NaN)))], ['1970-01-01T00:00:00.005+00:00', NO]);
});

const random = seeded(4).below;
const pick = (items) => items[random(items.length)];
const ipv4 = () => Array.from({ length: 4 }, () => pick([0, 0, 255, random(257)])).join('.');
const fullIpv6 = () => Array.from({ length: 8 }, () => pick([0, 0, 0, 0xffff, random(65536)]).toString(16)).join(':');
const systemForm = (address) => new SocketAddress({ address, family: 'ipv6' }).address;
const ipv6 = () => systemForm(fullIpv6());

function mutate(text) {
  const at = random(text.length + 1);
  return text.slice(0, at) + pick(['', ...'019aFg:./% ']) + text.slice(at + random(2));
}

test('IPv6 addresses are written as the system writes them', () => {
  const { read } = codecOf(inet('ipv6-address'), { typedefs });
  for (let i = 0; i < 5000; i++) {
    const address = fullIpv6();
    assert.equal(read(address), systemForm(address));
  }
});

for (const [name, make] of [
  ['ipv4-address-no-zone', ipv4],
  ['ipv6-address-no-zone', ipv6],
  ['ipv4-prefix', () => `${ipv4()}/${random(34)}`],
  ['ipv6-prefix', () => `${ipv6()}/${random(130)}`],
]) {
  test(`the scanner for ${name} agrees with its patterns`, () => {
    const { type } = derive(inet(name), { typedefs });
    const form = standardFormOf(type);
    assert.ok(type.patterns.every((pattern) => isImplied(pattern, form)));
    const patterns = type.patterns.map(({ text }) => new RegExp(`^(?:${text})$`, 'u'));
    const { read } = codecOf(inet(name), { typedefs });
    let plain = 0;
    for (let i = 0; i < 20_000; i++) {
      const text = i % 2 ? mutate(make()) : make();
      const matches = patterns.every((pattern) => pattern.test(text));
      if (form.isPlain(text)) {
        plain++;
        assert.ok(matches, text);
        assert.equal(form.canonical?.(text, type) ?? text, text);
      }
      // The published IPv6 patterns let some texts through that are no address, such as ":::".
      if (!matches || i % 2 === 0) assert.equal(outcome(read(text)) !== NO, matches, text);
    }
    assert.ok(plain > 1000);
  });
}
