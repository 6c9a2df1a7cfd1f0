// A target gives its seeds, and the calls to make for an input. Each call may only succeed or throw a YangError.
const { Registry } = require('yang-ts');
const { lintModule } = require('#engine');
const seeded = require('../support/random');
const { asModule, literalsIn, yangSeeds, yinSeeds } = require('./seeds');
const { shopData, shopRegistry } = require('./shop');

const DIALECTS = [true, false];
const lines = (text) => text.trim().split(/\s*\n\s*/);
const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`;
const shops = () =>
  DIALECTS.map(shopRegistry).map((registry) => ({ registry, store: registry.decode(JSON.stringify(shopData)) }));

function load(text, strict, data = {}) {
  const registry = new Registry({ strict });
  const schema = registry.parse(text);
  registry.check(data);
  return schema;
}

const schemaTarget = (seeds) => ({
  seeds,
  calls: (text) =>
    DIALECTS.map((strict) => () => {
      const schema = load(text, strict);
      return [schema.toString(), schema.toJSON(), schema.toYIN()];
    }),
});

/** Lenient modules let the rules see whatever the grammar has refused. */
const lint = () => ({
  seeds: yangSeeds(),
  calls: (text) =>
    DIALECTS.map((strict) => () => {
      const registry = new Registry({ strict, lenientModules: true });
      const { tag } = registry.parse(text);
      return [registry.warnings, lintModule(registry, tag, { style: ['rfc8407', 'openconfig'] })];
    }),
});

function xpath() {
  const stores = shops();
  const own = lines(`
    /shop:shop/item[name = current()/shop/title]/stock + 1
    count(//item[derived-from-or-self(kind, 'shop:tool')]) > sum(//stock)
    deref(/shop/link)/../price | deref(/shop/best)/following-sibling::*[last()]
    bit-is-set(/shop/days, 'mon') and enum-value(/shop/size) = 0 or re-match(/shop/title, '[a-z]+')
    substring(translate(concat(name(/*), //tag[2]), 'ab', 'c'), 1.5, 1 div 0)`);
  const borrowed = literalsIn('xpath').filter((text) => /[/([]/.test(text));
  return {
    seeds: [...borrowed, ...Array(40).fill(own).flat()],
    calls: (text) => [
      ...stores.map(
        ({ store }) =>
          () =>
            store.evaluate(text),
      ),
      ...stores.map(
        ({ registry }) =>
          () =>
            registry.decode(JSON.stringify({ 'shop:shop': { query: text } })).encode({ format: 'xml' }),
      ),
      ...DIALECTS.map((strict) => () => {
        const body = `container shop { must ${quoted(text)}; leaf-list tag { type string; } leaf a { when ${quoted(text)}; type int8; } }`;
        load(asModule(body), strict, { 'm:shop': { tag: ['a'], a: 1 } });
      }),
    ],
  };
}

function patterns() {
  const [{ store }] = shops();
  return {
    seeds: literalsIn('types').filter((text) => /[[*+?|\\{]/.test(text) && !text.includes(';')),
    calls: (text) => [
      () => text.includes("'") || store.evaluate(`re-match('aab1', '${text}')`),
      ...DIALECTS.map((strict) => () => {
        const values = [...new Set(['', 'ab1', 'é😀', text.slice(0, 50), `${'a'.repeat(200)}!`])];
        load(asModule(`leaf-list a { type string { pattern ${quoted(text)}; } }`), strict, { 'm:a': values });
      }),
    ],
  };
}

function paths() {
  const stores = shops();
  return {
    seeds: lines(`
      /shop/item/saw/stock
      /s:shop/shelf/key(1,ab1)/code
      shop/item/*/../tag
      /shop:shop/item[name='saw']/box/depth
      /shop:shop/shelf[row="1"][code='ab1']
      /shop:shop/tag[.='a']
      /shop:shop/stats/visit[1]/at
      /shop:shop/item=a%2Cb/sell
      /shop:shop/shelf=1,ab1/row
      /shop:shop/tag=b%2Fc
      /shop/extra/shop
      /shop:shop/shop:item[shop:name='saw']/shop:stock
      /m:item[m:name = current()/../../title]/m:name
      /close/input/why
      grouping(priced)/leaf(price)
      ../item[name = current()/../title]/name
      title;item(name;box/depth);shop:tag`),
    calls: (text) =>
      stores.flatMap(({ registry, store }) => [
        () => store.get(text),
        () => store.find(text),
        () => store.in('/shop/item/saw').in(text),
        () => store.resource(text)?.retrieve(),
        () => store.in('/shop').retrieve({ fields: text }),
        () => store.in('/shop').schema.locate(text),
        () => registry.decode(JSON.stringify({ 'shop:shop': { link: text } })).encode({ format: 'xml' }),
        () =>
          registry.decode(`<shop xmlns="urn:shop" xmlns:shop="urn:shop"><link><![CDATA[${text}]]></link></shop>`, {
            format: 'xml',
          }),
        () =>
          load(
            asModule(
              `leaf title { type string; } list item { key name; leaf name { type string; } } container c { leaf r { type leafref { path ${quoted(text)}; } } }`,
            ),
            registry === stores[0].registry,
          ),
      ]),
  };
}

function json() {
  const stores = shops();
  const [{ registry: first, store }] = stores;
  const parts = Object.entries(shopData['shop:shop']).map(([name, value]) => ({ 'shop:shop': { [name]: value } }));
  const documents = [store, ...parts.map((part) => first.decode(JSON.stringify(part)))];
  const changed = { 'shop:shop': { tag: ['b/c', 'z', 'a'], item: [{ name: 'new' }, { name: 'saw', stock: 1 }] } };
  return {
    seeds: [
      ...documents.flatMap((document) => [document.encode(), document.encode({ format: 'xml' })]),
      ...Array(6).fill(JSON.stringify(store.diff(changed))),
      '{"shop:close":{"why":"late"}}',
      '{"shop:shop":{"item":[{"name":"saw","sell":{"count":1}}]}}',
      '<sold xmlns="urn:shop"><name>saw</name></sold>',
      '<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id><edit><edit-id>1</edit-id><operation>merge</operation><target>/shop:shop</target><value><shop xmlns="urn:shop"><tag>z</tag></shop></value></edit></yang-patch>',
    ],
    calls: (text) =>
      stores.flatMap(({ registry }) => [
        () => text.includes('yang-patch') && registry.decode(JSON.stringify(shopData)).patch(text),
        ...['config', 'all', 'rpc', 'notification'].map((content) => () => {
          const decoded = registry.decode(text, { content, format: text.startsWith('<') ? 'xml' : 'json' });
          return [decoded.encode(), decoded.encode({ format: 'xml', defaults: 'all' })];
        }),
      ]),
  };
}

/** A difference from saxes, or between our two ways to read data, is a finding too. */
function xml() {
  const { OPTIONS, randomDocument, registries } = require('../support/xml-documents');
  const { compareReaders, compareWithSaxes } = require('../support/xml-oracle');
  const dialects = registries();
  return {
    seeds: Array.from({ length: 500 }, (_, seed) => randomDocument(seeded(seed))),
    calls: (text) => [
      () => compareWithSaxes(text),
      ...dialects.map((registry) => () => compareReaders(registry, text, OPTIONS[text.length % OPTIONS.length])),
      () => dialects[0].decode(text, { format: 'xml' }),
    ],
  };
}

module.exports = {
  yang: () => schemaTarget(yangSeeds()),
  yin: () => schemaTarget(yinSeeds()),
  lint,
  xpath,
  patterns,
  paths,
  json,
  xml,
  editing: () => require('./editing').editing(),
  format: () => require('./format').formatting(),
  typing: () => require('./typing').typing(),
  framing: () => require('./framing').framing(),
  libraries: () => require('./devices').libraries(),
  edits: () => require('./devices').edits(),
  keys: () => require('./keys').keys(),
  uris: () => require('./uris').uris(),
};
