// Each case is what it shows, a document, the code of our first fault if it has any, and why yanglint differs if it does.
const fs = require('node:fs');
const path = require('node:path');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT } = require('../support/mounts');

const EXAMPLE = path.join(__dirname, '../../examples/vrfs');
const IETF = 'urn:ietf:params:xml:ns:yang';

const MUST_FROM_OUTSIDE = `it also evaluates a mounted must from the root of the whole tree, where RFC 8528 4 has the
  mount point as the root`.replace(/\s+/g, ' ');
const ORDER_MATTERS = `it finds this target only if the two members are swapped, though RFC 7951 gives their order no
  meaning, and RFC 8528 4 makes all of the instance accessible`.replace(/\s+/g, ' ');

/** A file for `-x`. yanglint wants the ids of both revisions of the library. */
function mountsOf(module, label, kind, implemented, imported = []) {
  const entry = (tag) => (spec) => {
    const [dated, feature] = spec.split('+');
    const [name, revision] = dated.split('@');
    const namespace = /^(ietf|iana)-/.test(name) ? `${IETF}:${name}` : `urn:${name}`;
    const more =
      (revision ? `<revision>${revision}</revision>` : '') + (feature ? `<feature>${feature}</feature>` : '');
    return `<${tag}><name>${name}</name>${more}<namespace>${namespace}</namespace></${tag}>`;
  };
  return `<yang-library xmlns="${IETF}:ietf-yang-library"><module-set><name>all</name>
      ${implemented.map(entry('module')).join('')}${imported.map(entry('import-only-module')).join('')}
    </module-set><content-id>1</content-id></yang-library>
    <modules-state xmlns="${IETF}:ietf-yang-library"><module-set-id>1</module-set-id></modules-state>
    <schema-mounts xmlns="${IETF}:ietf-yang-schema-mount" xmlns:h="urn:host" xmlns:p="urn:ports">
      <namespace><prefix>h</prefix><uri>urn:host</uri></namespace><namespace><prefix>p</prefix><uri>urn:ports</uri></namespace>
      <mount-point><module>${module}</module><label>${label}</label>${kind}</mount-point></schema-mounts>`;
}

const INTERFACES = 'ietf-interfaces:interfaces';
const PARENT = ['ietf-interfaces@2018-02-20', 'iana-if-type@2014-05-08'];
const ROUTING = ['ietf-routing@2018-03-13', 'ietf-ipv4-unicast-routing@2018-03-13'];
const TYPES = ['ietf-inet-types@2013-07-15', 'ietf-yang-types@2013-07-15'];
const port = (name, more) => ({ name, type: 'iana-if-type:ethernetCsmacd', ...more });

function routingWith(route, protocol) {
  const routes = { 'ietf-ipv4-unicast-routing:ipv4': { route: [{ 'destination-prefix': '0.0.0.0/0', ...route }] } };
  const entry = { type: 'ietf-routing:static', name: 'main', 'static-routes': routes, ...protocol };
  return { 'ietf-routing:routing': { 'control-plane-protocols': { 'control-plane-protocol': [entry] } } };
}
const via = (name) => routingWith({ 'next-hop': { 'outgoing-interface': name } });
const BLACKHOLE = { 'next-hop': { 'special-next-hop': 'blackhole' } };

/** What is as valid or as spoilt below either kind of mount point. */
const ROUTING_CASES = [
  ['a route that needs no interface', routingWith(BLACKHOLE)],
  ['a route through an interface that is nowhere', via('eth9'), 'instance-required'],
  ['a bad prefix', routingWith({ ...BLACKHOLE, 'destination-prefix': '0.0.0.0/33' }), 'invalid-value'],
  ['a route without a next hop', routingWith({}), 'missing-choice'],
  ['static routes in another protocol', routingWith(BLACKHOLE, { type: 'ietf-routing:direct' }), 'when'],
  ['an unknown identity', routingWith(BLACKHOLE, { type: 'ietf-routing:ospf' }), 'invalid-value'],
  ['an unknown leaf', routingWith({ ...BLACKHOLE, metric: 1 }), 'unknown-member'],
  ['a leaf whose feature the library lacks', { 'ietf-routing:routing': { 'router-id': '192.0.2.1' } }, 'feature-off'],
  ['state', { 'ietf-routing:routing': { interfaces: { interface: ['eth0'] } } }, 'read-only'],
];

const within = (wrap, cases) => cases.map(([what, root, ...verdict]) => [what, wrap(root), ...verdict]);

const inVrf = (root) => ({
  ...require(path.join(EXAMPLE, 'config.json')),
  'ietf-network-instance:network-instances': {
    'network-instance': [
      { name: 'red', 'vrf-root': root },
      { name: 'blue', 'vrf-root': routingWith(BLACKHOLE) },
    ],
  },
});

const inElement = (root) => ({
  [INTERFACES]: { interface: [port('eth0')] },
  'ietf-logical-network-element:logical-network-elements': {
    'logical-network-element': [
      { name: 'one', root },
      { name: 'two', root: { ...via('two0'), [INTERFACES]: { interface: [port('two0')] } } },
    ],
  },
});

const OWN = {
  'ports.yang': moduleText(
    'ports',
    'revision 2020-01-01; list port { key name; leaf name { type string; } leaf box { type string; } }',
  ),
  'host.yang': moduleText(
    'host',
    `${IMPORT_MOUNT} list box { key name; leaf name { type string; } container root { presence on; mnt:mount-point root; } }`,
  ),
  'app.yang': moduleText(
    'app',
    `import ports { prefix p; } feature on; feature off;
    container app {
      presence on;
      leaf id { type uint8; mandatory true; }
      leaf limit { type uint8; default 10; }
      leaf used { type uint8; must ". <= /app/limit"; }
      leaf spare { type uint8; must ". <= ../limit"; }
      leaf extra { when "/app/id = 2"; type string; }
      leaf first { type leafref { path "/item/name"; } }
      leaf target { type instance-identifier; }
      leaf port { type leafref { path "/p:port/p:name"; } }
      leaf ports { type uint8; must ". = count(/p:port)"; }
      leaf with { if-feature on; type empty; }
      leaf without { if-feature off; type empty; }
      choice way { leaf left { type string; } leaf right { type string; } }
    }
    list item { key name; unique rank; max-elements 2; leaf name { type string; } leaf rank { type uint8; } }`,
  ),
};

const app = (members, ...item) => ({ 'app:app': { id: 1, ...members }, ...(item[0] && { 'app:item': item }) });
const [A, B, C] = ['a', 'b', 'c'].map((name, rank) => ({ name, rank }));
const inBox = (root) => ({
  'ports:port': [
    { name: 'p1', box: 'one' },
    { name: 'p2', box: 'two' },
  ],
  'host:box': [
    { name: 'one', root },
    { name: 'two', root: app({}, C) },
  ],
});

const OWN_CASES = [
  ['the least data', app({})],
  ['an empty instance', {}],
  ['a missing mandatory leaf', { 'app:app': { limit: 1 } }, 'mandatory'],
  ['a value out of range', app({ id: 256 }), 'invalid-value'],
  ['a must that holds by a default', app({ used: 10 }), undefined, MUST_FROM_OUTSIDE],
  ['a must with a relative path that holds', app({ spare: 10 })],
  ['a must with a relative path that fails', app({ spare: 11 }), 'must'],
  ['a must that fails by a default', app({ used: 11 }), 'must'],
  ['a when that holds', app({ id: 2, extra: 'x' })],
  ['a when that fails', app({ extra: 'x' }), 'when'],
  ['a leafref within the instance', app({ first: 'a' }, A)],
  ['a leafref into another instance', app({ first: 'c' }, A), 'instance-required'],
  ['an instance identifier within the instance', app({ target: "/app:item[name='a']" }, A)],
  ['an instance identifier into another instance', app({ target: "/app:item[name='c']" }, A), 'instance-required'],
  ['a leaf of a listed feature', app({ with: [null] })],
  ['a leaf of another feature', app({ without: [null] }), 'feature-off'],
  ['two cases', app({ left: 'l', right: 'r' }), 'rival-cases'],
  ['a repeated key', app({}, A, A), 'duplicate-key'],
  ['a key that another instance has too', app({}, C)],
  ['a repeated unique value', app({}, A, { ...B, rank: 0 }), 'not-unique'],
  ['too many entries', app({}, A, B, C), 'too-many-elements'],
  ['a module that is not mounted', { 'host:box': [{ name: 'x' }] }, 'unknown-member'],
  ["a reference to another instance's port", app({ port: 'p2' }), 'instance-required'],
];

const UNSEEN = [
  ['a reference to a port of the parent', app({ port: 'p1' }), 'instance-required'],
  ["a count that finds none of the parent's ports", app({ ports: 0 }), undefined, MUST_FROM_OUTSIDE],
  ['a reference to a port of its own', { ...app({ port: 'own' }), 'ports:port': [{ name: 'own' }] }],
];

function ownSuite(name, kind, cases) {
  const mounts = mountsOf('host', 'root', kind, ['app+on', 'ports@2020-01-01']);
  return { name, files: OWN, modules: ['ports', 'host'], mounts, cases };
}

const referring = (xpath) => `<shared-schema><parent-reference>${xpath}</parent-reference></shared-schema>`;

const SUITES = [
  {
    name: 'ietf-routing in the VRFs of ietf-network-instance, a shared schema without a parent reference',
    modules: [...PARENT, 'ietf-network-instance@2019-01-21'],
    mounts: mountsOf('ietf-network-instance', 'vrf-root', '<shared-schema/>', ROUTING, [PARENT[0], ...TYPES]),
    cases: within(inVrf, [
      ...ROUTING_CASES,
      ['a route through an interface of the host', via('eth0'), 'instance-required'],
    ]),
  },
  {
    name: 'ietf-routing in the VRFs of ietf-network-instance, with the parent reference of the example',
    modules: [...PARENT, 'ietf-network-instance@2019-01-21'],
    mounts: fs.readFileSync(path.join(EXAMPLE, 'mounts.xml'), 'utf8'),
    cases: within(inVrf, [
      ...ROUTING_CASES,
      ['a route through an interface of the VRF', via('eth0')],
      ['a route through an interface of another VRF', via('eth2'), 'instance-required'],
    ]),
  },
  {
    name: 'ietf-routing in the elements of ietf-logical-network-element, inline',
    modules: [...PARENT, 'ietf-logical-network-element@2019-01-25'],
    mounts: mountsOf('ietf-logical-network-element', 'root', '<inline/>', [...ROUTING, ...PARENT], TYPES),
    cases: within(inElement, [
      ...ROUTING_CASES,
      ['a route through an interface of its own', { ...via('one0'), [INTERFACES]: { interface: [port('one0')] } }],
      [
        'the same with the interface first',
        { [INTERFACES]: { interface: [port('one0')] }, ...via('one0') },
        undefined,
        ORDER_MATTERS,
      ],
      ['a route through an interface of the host', via('eth0'), 'instance-required'],
      ['a route through an interface of another element', via('two0'), 'instance-required'],
      ['an interface without a type', { [INTERFACES]: { interface: [{ name: 'one0' }] } }, 'mandatory'],
    ]),
  },
  ownSuite('our own modules, inline', '<inline/>', within(inBox, [...OWN_CASES, ...UNSEEN])),
  ownSuite('our own modules, shared', '<shared-schema/>', within(inBox, [...OWN_CASES, ...UNSEEN])),
  ownSuite(
    'our own modules, shared, with a parent reference for each instance',
    referring('/p:port[p:box = current()/../h:name]'),
    within(inBox, [
      ...OWN_CASES,
      ['a reference to a port that is selected', app({ port: 'p1' })],
      ['a count of the ports that are selected', app({ ports: 1 })],
      ['a count of all ports', app({ ports: 2 }), 'must'],
    ]),
  ),
  ownSuite(
    'our own modules, shared, with a parent reference to all ports',
    referring('/p:port'),
    within(inBox, [
      ['a reference to any port', app({ port: 'p2' })],
      ['a reference to no port', app({ port: 'p3' }), 'instance-required'],
      ['a count of all ports', app({ ports: 2 })],
      ['a count of too few', app({ ports: 1 }), 'must'],
    ]),
  ),
  ownSuite('our own modules, as state', '<config>false</config><shared-schema/>', [
    ['configuration without mounted data', { 'host:box': [{ name: 'one', root: {} }] }],
    ['mounted data in configuration', inBox(app({})), 'read-only'],
  ]),
];

module.exports = { SUITES };
