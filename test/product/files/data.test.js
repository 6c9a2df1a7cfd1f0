const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { SAVED, SHOP } = require('./support');

const CLEAN = '{"shop:shop":{"name":"Café"}}';
const JSON_TEXT = '{\n  "shop:shop": {"name": "Café"}\n}\n';
const XML = '<shop xmlns="urn:shop">\n  <name>Café</name>\n</shop>\n';
const NETCONF = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const reply = (inner) => `<rpc-reply xmlns="${NETCONF}" message-id="1">${inner}</rpc-reply>`;

const WRAPPED = [
  ['<rpc-reply>', reply(`<data>${XML}</data>`)],
  ['<data>', `<data xmlns="${NETCONF}">${XML}</data>`],
  ['<config> with a prefix', `<nc:config xmlns:nc="${NETCONF}">${XML}</nc:config>`],
  ['<config> in no namespace', `<config>${XML}</config>`],
  ["RESTCONF's <data>", `<data xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf">${XML}</data>`],
  ['ietf-restconf:data', `{"ietf-restconf:data": ${JSON_TEXT}}`],
];

const cycle = {};
cycle.self = cycle;
cycle.again = cycle;

for (const strict of [true, false]) {
  const registry = new Registry({ strict });
  registry.parse(SHOP);
  const check = (name, body) => test(`${name} (strict: ${strict})`, body);

  for (const [form, source] of [
    ...SAVED.map(([form, save]) => [`JSON in ${form}`, save(JSON_TEXT)]),
    ...SAVED.map(([form, save]) => [`XML in ${form}`, save(XML)]),
    ['an ArrayBuffer', new TextEncoder().encode(JSON_TEXT).buffer],
    ['XML that declares Latin-1', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${XML}`, 'latin1')],
    ['XML with comments and CDATA', '<!-- a --><x:shop xmlns:x="urn:shop"><x:name><![CDATA[Café]]></x:name></x:shop>'],
    ...WRAPPED,
  ]) {
    check(`decode reads ${form}`, () => assert.equal(registry.decode(source).encode(), CLEAN));
  }

  for (const [form, text] of WRAPPED) {
    check(`a fault inside ${form} keeps its place`, () => {
      assert.throws(() => registry.decode(text.replaceAll('name', 'size')), { line: 2, path: '/shop:shop/size' });
    });
  }

  for (const [content, text, expected] of [
    [
      'rpc',
      `<rpc xmlns="${NETCONF}" message-id="1"><open xmlns="urn:shop"><hour>9</hour></open></rpc>`,
      '{"shop:open":{"hour":9}}',
    ],
    [
      'rpc',
      `<rpc xmlns="${NETCONF}"><action xmlns="urn:ietf:params:xml:ns:yang:1"><shop xmlns="urn:shop"><item><id>a</id><sell/></item></shop></action></rpc>`,
      '{"shop:shop":{"item":[{"id":"a","sell":{}}]}}',
    ],
    [
      'notification',
      '<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2026-01-01T00:00:00Z</eventTime><closed xmlns="urn:shop"><hour>9</hour></closed></notification>',
      '{"shop:closed":{"hour":9}}',
    ],
    [
      'notification',
      '{"ietf-restconf:notification":{"eventTime":"2026-01-01T00:00:00Z","shop:closed":{"hour":9}}}',
      '{"shop:closed":{"hour":9}}',
    ],
  ]) {
    check(`decode opens the envelope of ${expected} in ${text.slice(0, 14)}`, () => {
      assert.equal(registry.decode(text, { content }).encode(), expected);
    });
  }

  for (const [cause, source, message] of [
    ['invalid bytes', Buffer.from(JSON_TEXT, 'latin1'), /^2:29: Found bytes that are not UTF-8/],
    ['invalid bytes after a replacement character', Buffer.from('"\xef\xbf\xbd\n\xff', 'latin1'), /^2:1: /],
    ['an unknown encoding', Buffer.from('<?xml version="1.0" encoding="runes"?>'), /encoding "runes"/],
    ['a trailing comma', '{"shop:shop": {"size": 1,}}', /trailing comma/],
    ['a comment', '{ // mine\n"shop:shop": {}}', /JSON has no comments/],
    ['curly quotes', '{“shop:shop”: {}}', /curly quotes/],
    ['a no-break space', '{"shop:shop":\u00a0{}}', /no-break spaces/],
    ['an empty file', Buffer.of(), /empty/],
    [
      'an <rpc-error>',
      reply('<rpc-error><error-tag>lock-denied</error-tag></rpc-error>'),
      /<rpc-error> \("lock-denied"\)/,
    ],
    ['a reply without data', reply('<ok/>'), /<ok\/>/],
    ...(strict ? [["a member without its module's name", '{"shop": {}}', /Write "shop:shop"/]] : []),
  ]) {
    check(`the message for data names ${cause}`, () => {
      assert.throws(() => registry.decode(source), { name: 'YangError', message });
    });
  }

  for (const [kind, value, message] of [
    ['a Date', new Date(0), /Date/],
    ['a Map', new Map([['name', 'a']]), /Map/],
    ['NaN', Number.NaN, /NaN/],
    ['a cycle', cycle, /object|itself|"self"/],
  ]) {
    for (const place of ['size', 'name', 'tag', 'item', 'extra', 'unknown', 'container', 'document']) {
      const data = { document: value, container: { 'shop:shop': value } }[place] ?? { 'shop:shop': { [place]: value } };
      check(`${kind} as ${place} is converted or refused by name`, () => {
        const store = (write) => () => {
          const empty = registry.eval({});
          write(empty);
          return empty;
        };
        const checked = () => {
          for (const fault of registry.check(data)) throw fault;
          return registry.eval(data);
        };
        for (const take of [
          () => registry.eval(data),
          checked,
          store((s) => s.set(data)),
          store((s) => s.merge(data)),
        ]) {
          // The default dialect may keep a value as it is, so long as it never writes it as something else.
          let text;
          try {
            text = take().encode();
          } catch (error) {
            assert.equal(error.name, 'YangError');
            assert.match(error.message, place === 'unknown' && (strict || value !== cycle) ? /"unknown"/ : message);
            continue;
          }
          assert.ok(value instanceof Date && text.includes(value.toISOString()), text);
        }
      });
    }
  }
}
