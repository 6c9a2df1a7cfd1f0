// What devices and their managers send beside data: libraries, hellos, mounts, edits and replies.
const { Registry } = require('yang-ts');
const { IMPORT_MOUNT, SCHEMA_MOUNT } = require('../support/mounts');
const { moduleText } = require('../support/modules');
const { shopData, shopRegistry, shopText } = require('./shop');

const NETCONF = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const MALL = `${IMPORT_MOUNT} list unit { key id; leaf id { type uint8; } container root { mnt:mount-point root; } }`;
const sources = { shop: shopText, mall: moduleText('mall', MALL), 'ietf-yang-schema-mount': SCHEMA_MOUNT };

function libraries() {
  const described = new Registry({ sources });
  described.import(['shop', 'ietf-yang-library']);
  const [old, young] = ['2016-06-21', '2019-01-04'].map((revision) => described.library(revision));
  const oldXml = described.eval(old, { content: 'all' }).encode({ format: 'xml' });
  const mounts = (kind) => ({
    'ietf-yang-schema-mount:schema-mounts': {
      namespace: [{ prefix: 'm', uri: 'urn:mall' }],
      'mount-point': [{ module: 'mall', label: 'root', config: true, ...kind }],
    },
  });
  const documents = [
    old,
    young,
    { ...mounts({ 'shared-schema': { 'parent-reference': ['/m:unit[m:id = current()/../m:id]'] } }), ...young },
    { ...mounts({ inline: {} }), 'mall:unit': [old, young].map((root, id) => ({ id, root })) },
  ];
  const mallOf = (strict) => {
    const mall = new Registry({ strict, sources });
    mall.import('mall');
    return mall;
  };
  const inline = mallOf(true);
  inline.mountFrom(mounts({ inline: {} }));
  return {
    seeds: [
      ...documents.map((document) => JSON.stringify(document)),
      JSON.stringify({ 'mall:unit': [{ id: 1, root: { ...old, 'shop:shop': { title: 'a' } } }] }),
      `<rpc-reply ${NETCONF}><data>${oldXml}</data></rpc-reply>`,
      `<schema-mounts xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-schema-mount"><mount-point><module>mall</module><label>root</label><inline/></mount-point></schema-mounts><unit xmlns="urn:mall"><id>1</id><root>${oldXml}</root></unit>`,
      `<hello ${NETCONF}><capabilities><capability>urn:shop?module=shop&amp;revision=2024-02-29&amp;features=a,b&amp;deviations=mall</capability></capabilities></hello>]]>]]>`,
    ],
    calls: (text) => [
      () =>
        Registry.fromLibrary(text, { sources, strict: text.length % 2 === 0, lenientModules: text.length % 3 === 0 }),
      () => {
        const mall = mallOf(text.length % 2 === 0);
        mall.mountFrom(text);
        return mall.check({ 'mall:unit': [{ id: 1, root: shopData }] }).length === 0;
      },
      () => inline.decode(text, { content: 'all' }),
    ],
  };
}

function edits() {
  const registries = [true, false].map(shopRegistry);
  const stored = JSON.stringify(shopData);
  const changes = [{ tag: ['b/c', 'z', 'a'], item: [{ name: 'new' }, { name: 'saw', stock: 1 }] }, { title: 'x' }];
  const configs = changes.map((shop) =>
    registries[0].decode(stored).diff({ 'shop:shop': shop }, { format: 'edit-config' }),
  );
  const error = `<rpc-error><error-type>application</error-type><error-tag>bad-element</error-tag><error-severity>error</error-severity><error-path xmlns:s="urn:shop">/s:shop/s:item[s:name='saw']</error-path><error-info><bad-element>a</bad-element></error-info></rpc-error>`;
  return {
    seeds: [
      ...configs,
      ...configs.map(
        (config) =>
          `<rpc ${NETCONF} message-id="1"><edit-config><target><running/></target><default-operation>none</default-operation><config>${config}</config></edit-config></rpc>`,
      ),
      '{"shop:shop":{"item":[{"name":"saw","@":{"ietf-netconf:operation":"delete"}}],"tag":["z"],"@tag":[{"yang:insert":"first"}]}}',
      `<rpc-reply ${NETCONF}>${error}</rpc-reply>`,
      `\n#90\n<rpc-reply ${NETCONF}><data><item xmlns="urn:shop"><name>a</name></item></data></rpc-reply>\n##\n`,
      '{"ietf-restconf:errors":{"error":[{"error-tag":"in-use","error-path":"/shop:shop/tag"}]}}',
      '{"shop:output":{"done":true}}',
    ],
    calls: (text) =>
      registries.flatMap((registry) => [
        () => registry.decode(stored).edit(text),
        () => registry.check(text, { content: 'edit' }).length === 0,
        () => registry.decode(text, { content: 'all', partial: true, unknown: 'drop' }).warnings,
        () => registry.decode(text, { content: 'reply' }),
      ]),
  };
}

module.exports = { edits, libraries };
