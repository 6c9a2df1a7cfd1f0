// A rack with mounts of every kind, for the tests of the protocols.
const fs = require('node:fs');
const path = require('node:path');
const { nacmFolder } = require('yang-ts/server');
const { mountingRegistryOf, IMPORT_MOUNT, SCHEMA_MOUNT } = require('../support/mounts');
const { startNetconf } = require('../support/netconf');

/** With the nodes of the published module. */
const FULL_MOUNT = SCHEMA_MOUNT.replace('extension', 'import ietf-yang-types { prefix yang; } $&').replace(
  /}$/,
  `container schema-mounts { config false;
    list namespace { key prefix; leaf prefix { type string; } leaf uri { type string; } }
    list mount-point { key "module label"; leaf module { type string; } leaf label { type string; }
      leaf config { type boolean; default true; }
      choice schema-ref { mandatory true;
        container inline { presence on; }
        container shared-schema { presence on; leaf-list parent-reference { type yang:xpath1.0; } } } } } }`,
);

const ACM = 'import ietf-netconf-acm { prefix acm; }';
const SOURCES = {
  'ietf-yang-schema-mount': FULL_MOUNT,
  'ietf-netconf-acm': fs.readFileSync(path.join(nacmFolder, 'ietf-netconf-acm.yang'), 'utf8'),
};

const PORTS = 'list port { key name; leaf name { type string; } leaf vrf { type string; } }';
const RACK = `${IMPORT_MOUNT} ${ACM}
  list vrf { key name; leaf name { type string; } container root { mnt:mount-point vrf; } }
  list device { key id; leaf id { type uint8; } container root { mnt:mount-point device; } }
  container vault { acm:default-deny-all; container root { presence on; mnt:mount-point vrf; } }`;
const ROUTES = `${ACM} import ports { prefix p; }
  identity kind; identity static { base kind; }
  list route { key to; unique tag; ordered-by user; leaf to { type string; } leaf tag { type uint8; }
    leaf kind { type identityref { base kind; } }
    leaf via { type leafref { path "/p:port/p:name"; } } }
  leaf secret { acm:default-deny-all; type string; }
  rpc trace { input { leaf hops { type uint8; } } output { leaf from { type string; } } }
  notification lost { leaf to { type string; } }`;
/** Two revisions, which disagree on the kinds, types and keys of their nodes. */
const OLD = `revision 2020-01-01;
  container sys { leaf dns { type string; } leaf mtu { type uint16; default 1500; }
    list user { key name; leaf name { type string; } leaf uid { type uint8; } } }
  rpc reboot { input { leaf delay { type string; } } output { leaf said { type string; } } }
  notification up { leaf after { type string; } }`;
const YOUNG = `${IMPORT_MOUNT} revision 2024-01-01;
  container sys { leaf-list dns { type uint8; } leaf mtu { type uint16; default 9000; } leaf big { type uint64; }
    list user { key uid; leaf name { type string; } leaf uid { type uint8; } } }
  list guest { key name; mnt:mount-point guest; leaf name { type string; } }
  rpc reboot { input { leaf delay { type uint8; } } output { leaf said { type string; } } }
  notification up { leaf after { type uint8; } }`;

const deviceAt = (id) => `/rack:device[id='${id}']/root`;

/** @param describes Whether the registries implement the modules that describe mounts. */
function rackRegistry({ describes = false, mounts = true } = {}) {
  const make = (bodies, sources) => {
    const registry = mountingRegistryOf(bodies, { sources: { ...SOURCES, ...sources } });
    if (describes) registry.import(['ietf-yang-library', 'ietf-yang-schema-mount']);
    return registry;
  };
  const registry = make({ ports: PORTS, rack: RACK });
  const ports = registry.import('ports').toString();
  const [vrf, old, young] = [make({ routes: ROUTES }, { ports }), make({ os: OLD }), make({ os: YOUNG })];
  vrf.import('routes').bind({ '/trace': (ctx) => ({ from: ctx.node.identifier }) });
  for (const each of [old, young]) each.import('os').bind({ '/reboot': (_, { delay }) => ({ said: typeof delay }) });
  const app = make({ app: 'container app { leaf level { type uint8; } }' });
  young.mount('os:guest', app);
  if (mounts) {
    registry.mount('rack:vrf', vrf, { parentReference: '/ports:port[vrf = current()/../name]' });
    registry.mount('rack:device', old, { instance: deviceAt(1) });
    registry.mount('rack:device', young, { instance: deviceAt(2) });
  }
  return { registry, vrf, old, young, app };
}

const rackData = () => ({
  'ports:port': [
    { name: 'eth0', vrf: 'red' },
    { name: 'eth1', vrf: 'blue' },
  ],
  'rack:vrf': [
    { name: 'red', root: { 'routes:route': [{ to: 'a', tag: 1, kind: 'routes:static', via: 'eth0' }] } },
    { name: 'blue', root: { 'routes:route': [{ to: 'b', via: 'eth1' }] } },
  ],
  'rack:device': [
    { id: 1, root: { 'os:sys': { dns: 'one', user: [{ name: 'ann', uid: 1 }] } } },
    {
      id: 2,
      root: {
        'os:sys': { dns: [8], user: [{ uid: 2, name: 'bob' }] },
        'os:guest': [{ name: 'g', 'app:app': { level: 1 } }],
      },
    },
  ],
});

/** A server of the rack. `send` makes a RESTCONF request below `/restconf/data`, in XML if the body is a text. */
async function startRack(t, options) {
  const rack = await startNetconf(t, { registry: rackRegistry().registry, data: rackData(), ...options });
  const send = (method, target, body, headers) => {
    const type = `application/yang-data+${typeof body === 'string' ? 'xml' : 'json'}`;
    return rack.request(method, `/restconf/data${target}`, { body, headers: { 'content-type': type, ...headers } });
  };
  const stored = () => rack.server.read((store) => JSON.parse(store.encode()));
  return { ...rack, send, stored };
}

module.exports = { deviceAt, rackData, rackRegistry, startRack };
