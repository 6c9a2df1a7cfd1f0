// Documents of our own for published modules. Each invalid one is a valid one with one edit.
const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { Registry } = require('yang-ts');
const { lint, needsYanglint } = require('../registry/yanglint');
const { moduleText } = require('../support/modules');

const search = ['ietf', 'ieee', 'drafts'].map((name) => path.join(__dirname, '../../../shared/corpus', name));
const files = search.flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)));
const fileOf = (spec) => files.findLast((file) => new RegExp(`^${spec}[@.]`).test(path.basename(file)));

function registryOf({ modules, body }, strict) {
  const registry = new Registry({ strict, search });
  for (const name of modules) registry.import(name);
  if (body) registry.parse(moduleText('own', body));
  return registry;
}

/** A copy of `data` with the member at the end of `steps` set, or removed if there is no value. */
function edited(data, steps, value) {
  const copy = structuredClone(data);
  const names = steps.split('/');
  names.slice(0, -1).reduce((node, name) => node[name], copy)[names.at(-1)] = value;
  return JSON.parse(JSON.stringify(copy));
}

/** RFC 7951 data as XML, written without a schema so that it need not be valid. */
function xmlOf(data, namespaces) {
  const escaped = (text) => `${text}`.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const members = (object) =>
    Object.entries(object)
      .filter(([member]) => !member.startsWith('@'))
      .flatMap(([member, value]) => [value].flat().map((item) => element(member, item, object[`@${member}`])))
      .join('');
  const element = (member, value, metadata = value?.['@'] ?? {}) => {
    const [name, module] = member.split(':').reverse();
    const isBranch = typeof value === 'object';
    const text = `${Object.keys(metadata)} ${isBranch ? '' : value}`;
    const attributes = [
      ...(module ? [['xmlns', namespaces.get(module)]] : []),
      ...[...namespaces].filter(([other]) => text.includes(`${other}:`)).map(([other, uri]) => [`xmlns:${other}`, uri]),
      ...Object.entries(metadata),
    ].map(([key, content]) => ` ${key}="${escaped(content)}"`);
    return `<${name}${attributes.join('')}>${isBranch ? members(value ?? {}) : escaped(value)}</${name}>`;
  };
  return members(data);
}

/**
 * @param suite Its `faults` are rows of: what is wrong, the member to edit, its value, the tag and the path.
 * With `lint: false` yanglint is not asked, since it cannot judge documents of that kind.
 */
function documents(title, suite) {
  const { modules, body, valid, faults, options = {}, strict = true } = suite;
  describe(title, () => {
    const registry = registryOf(suite, strict);
    const catalogue = registry.library(2016)['ietf-yang-library:modules-state'].module;
    const namespaces = new Map(catalogue.map(({ name, namespace }) => [name, namespace]));
    const texts = (data) => Object.entries({ json: JSON.stringify(data), xml: xmlOf(data, namespaces) });
    const cases = faults.map(([fault, steps, value, tag, at]) => ({
      fault,
      data: edited(valid, steps, value),
      tag,
      at,
    }));

    test('a valid document survives JSON and XML', () => {
      assert.deepEqual(registry.check(valid, options), []);
      for (const [format, text] of texts(valid)) {
        const xml = registry.decode(text, { ...options, format }).encode({ format: 'xml' });
        assert.deepEqual(JSON.parse(registry.decode(xml, { ...options, format: 'xml' }).encode()), valid);
      }
    });

    for (const { fault, data, tag, at } of cases) {
      test(`refuses ${fault}`, () => {
        for (const [format, text] of texts(data))
          assert.throws(() => registry.decode(text, { ...options, format }), { name: 'YangError', tag, path: at });
      });
    }

    if (suite.lint === false) return;
    test('yanglint agrees', needsYanglint, () => {
      const own = body ? [{ name: 'own', text: moduleText('own', body) }] : [];
      const settings = { search, modules: [...modules.map(fileOf), ...own], content: options.content };
      const written = registry.eval(valid, options).encode({ format: 'xml' });
      for (const [format, text] of [...texts(valid), ['xml', written]])
        assert.equal(lint(text, { ...settings, format }), '');
      for (const { fault, data } of cases) assert.notEqual(lint(JSON.stringify(data), settings), '', fault);
    });
  });
}

/** Makes the rows of faults below one node, which is at `steps` in the data and has the path `at`. */
const below = (steps, at, rows) =>
  rows.map(([fault, member, value, tag, end = `/${member}`]) => [fault, `${steps}/${member}`, value, tag, at + end]);
const interfaces = (...entries) => ({ 'ietf-interfaces:interfaces': { interface: entries } });
const inInterface = (index, name, rows) =>
  below(`ietf-interfaces:interfaces/interface/${index}`, `/ietf-interfaces:interfaces/interface[name='${name}']`, rows);
const ethernet = { name: 'wan', type: 'iana-if-type:ethernetCsmacd' };
const INTERFACES = ['ietf-interfaces', 'iana-if-type'];
const ADDRESS = "/ietf-ip:ipv4/address[ip='198.51.100.7']";

documents('ietf-ip', {
  modules: [...INTERFACES, 'ietf-ip'],
  valid: interfaces({
    ...ethernet,
    'ietf-ip:ipv4': { mtu: 1400, address: [{ ip: '198.51.100.7', 'prefix-length': 26 }] },
    'ietf-ip:ipv6': { neighbor: [{ ip: '2001:db8::7', 'link-layer-address': '02:00:00:00:00:07' }] },
  }),
  faults: inInterface(0, 'wan', [
    ['an MTU below 68', 'ietf-ip:ipv4/mtu', 67, 'invalid-value'],
    ['a prefix of 33 bits', 'ietf-ip:ipv4/address/0/prefix-length', 33, 'invalid-value', `${ADDRESS}/prefix-length`],
    ['an address with no subnet', 'ietf-ip:ipv4/address/0/prefix-length', undefined, 'data-missing', ADDRESS],
    ['both forms of subnet', 'ietf-ip:ipv4/address/0/netmask', '255.0.0.0', 'bad-element', `${ADDRESS}/netmask`],
  ]),
});

for (const [name, size, loopback] of [
  ['ietf-if-extensions', 'max-frame-size', 'line'],
  ['ietf-interfaces-common', 'l2-mtu', 'loopback-line'],
]) {
  const parent = `${name}:parent-interface`;
  documents(name, {
    modules: [...INTERFACES, name],
    valid: interfaces(
      {
        ...ethernet,
        [`${name}:dampening`]: {},
        [`${name}:loopback`]: `${name}:${loopback}`,
        [`${name}:${size}`]: 9000,
      },
      { name: 'wan.7', type: `${name}:ethSubInterface`, [parent]: 'wan' },
    ),
    faults: [
      ...inInterface(0, 'wan', [
        ['a frame of 63 bytes', `${name}:${size}`, 63, 'invalid-value'],
        ['the base identity as a loopback', `${name}:loopback`, `${name}:loopback`, 'invalid-value'],
        ['a loopback on a tunnel', 'type', 'iana-if-type:tunnel', 'unknown-element', `/${name}:loopback`],
      ]),
      ...inInterface(1, 'wan.7', [
        ['a parent that does not exist', parent, 'lan', 'data-missing'],
        ['a sub-interface with no parent', parent, undefined, 'missing-element'],
      ]),
    ],
  });
}

const mountpoint = {
  'mountpoint-id': 'edge',
  'subtree-ref': '/system',
  'mount-target': { hostname: 'edge.example' },
  'manual-mount': [null],
};
documents('ietf-mount', {
  modules: ['ietf-mount'],
  valid: { 'ietf-mount:mount-server-mgmt': { mountpoints: { mountpoint: [mountpoint] } } },
  faults: below(
    'ietf-mount:mount-server-mgmt/mountpoints/mountpoint/0',
    "/ietf-mount:mount-server-mgmt/mountpoints/mountpoint[mountpoint-id='edge']",
    [
      ['a mount with no target', 'mount-target', undefined, 'data-missing'],
      ['a mount with no subtree', 'subtree-ref', undefined, 'missing-element'],
      ['256 retries', 'number-of-retries', 256, 'invalid-value'],
    ],
  ),
});

documents('ietf-mount, an rpc', {
  modules: ['ietf-mount'],
  options: { content: 'rpc' },
  valid: { 'ietf-mount:unmount': { 'mountpoint-id': 'edge' } },
  faults: below('ietf-mount:unmount', '/ietf-mount:unmount', [['an empty id', 'mountpoint-id', '', 'invalid-value']]),
});

const PUSH = ['ietf-datastores', 'ietf-subscribed-notifications', 'ietf-yang-push'];
documents('ietf-yang-push', {
  modules: PUSH,
  valid: {
    'ietf-subscribed-notifications:filters': { 'ietf-yang-push:selection-filter': [{ 'filter-id': 'links' }] },
    'ietf-subscribed-notifications:subscriptions': {
      subscription: [
        {
          id: 7,
          'ietf-yang-push:datastore': 'ietf-datastores:operational',
          'ietf-yang-push:selection-filter-ref': 'links',
          receivers: { receiver: [{ name: 'collector' }] },
          'ietf-yang-push:periodic': { period: 500 },
        },
      ],
    },
  },
  faults: below(
    'ietf-subscribed-notifications:subscriptions/subscription/0',
    "/ietf-subscribed-notifications:subscriptions/subscription[id='7']",
    [
      ['a filter that does not exist', 'ietf-yang-push:selection-filter-ref', 'ports', 'data-missing'],
      ['a periodic trigger with no period', 'ietf-yang-push:periodic/period', undefined, 'missing-element'],
      ['two triggers', 'ietf-yang-push:on-change', {}, 'bad-element'],
      ['no receiver', 'receivers', undefined, 'operation-failed', '/receivers/receiver'],
    ],
  ),
});

const patch = {
  'patch-id': 'p',
  edit: [{ 'edit-id': 'a', operation: 'move', target: '/rule=2', point: '/rule=1', where: 'before' }],
};
const patchFaults = (top) =>
  below(`${top}/edit/0`, `/${top}/edit[edit-id='a']`, [
    ['an unknown operation', 'operation', 'swap', 'invalid-value'],
    ['an edit with no target', 'target', undefined, 'missing-element'],
    ['a point for a move to the end', 'where', 'last', 'unknown-element', '/point'],
  ]);

documents('ietf-yang-push, a notification', {
  modules: PUSH,
  options: { content: 'notification' },
  valid: { 'ietf-yang-push:push-change-update': { id: 7, 'datastore-changes': { 'yang-patch': patch } } },
  faults: patchFaults('ietf-yang-push:push-change-update/datastore-changes/yang-patch'),
});

const meter = {
  'flow-meter-instance-id': 1,
  'committed-information-rate': '10000000000',
  'committed-burst-size': 1500,
  'excess-information-rate': '0',
  'excess-burst-size': 0,
  'coupling-flag': 'zero',
  'color-mode': 'color-blind',
  'drop-on-yellow': false,
};
const control = {
  index: 0,
  'operation-name': 'ieee802-dot1q-psfp:set-gate-and-ipv',
  'time-interval-value': 500,
  'gate-state-value': 'open',
  'ipv-spec': 'null',
};
const GATE = "/stream-gates/stream-gate-instance-table[stream-gate-instance-id='1']";
const gate = 'stream-gates/stream-gate-instance-table/0';
documents('ieee802-dot1q-psfp', {
  modules: ['ieee802-dot1q-psfp'],
  body: 'import ieee802-dot1q-psfp { prefix psfp; } container port { uses psfp:psfp-parameters; }',
  valid: {
    'own:port': {
      'flow-meters': { 'flow-meter-instance-table': [meter], 'max-flow-meter-instances': 4 },
      'stream-gates': {
        'stream-gate-instance-table': [
          {
            'stream-gate-instance-id': 1,
            'admin-control-list': { 'gate-control-entry': [control] },
            'admin-cycle-time': { numerator: 1, denominator: 1000 },
          },
        ],
        'supported-list-max': 8,
        'supported-cycle-max': { numerator: 1, denominator: 10 },
        'supported-interval-max': 1000,
      },
    },
  },
  faults: below('own:port', '/own:port', [
    [
      'a meter on a port that has room for none',
      'flow-meters/max-flow-meter-instances',
      0,
      'operation-failed',
      "/flow-meters/flow-meter-instance-table[flow-meter-instance-id='1']",
    ],
    [
      'a cycle that is too long',
      `${gate}/admin-cycle-time/numerator`,
      101,
      'operation-failed',
      `${GATE}/admin-cycle-time`,
    ],
    [
      'an interval that is too long',
      'stream-gates/supported-interval-max',
      499,
      'operation-failed',
      `${GATE}/admin-control-list/gate-control-entry[index='0']/time-interval-value`,
    ],
  ]),
});

documents('ieee802-dot1q-tsn-types', {
  modules: [],
  body: `import ieee802-dot1q-tsn-types { prefix tsn; }
    container talker { leaf stream { type tsn:stream-id-type; } uses tsn:group-talker; }`,
  valid: {
    'own:talker': {
      stream: '02-00-00-00-00-07:00-01',
      'end-station-interfaces': [{ 'mac-address': '02-00-00-00-00-07', 'interface-name': 'wan' }],
      'data-frame-specification': [{ index: 0, 'ieee802-vlan-tag': { 'vlan-id': 4095 } }],
    },
  },
  faults: below('own:talker', '/own:talker', [
    ['a stream id with no number', 'stream', '02-00-00-00-00-07', 'invalid-value'],
    ['a talker with no interface', 'end-station-interfaces', undefined, 'operation-failed'],
    [
      'VLAN 4096',
      'data-frame-specification/0/ieee802-vlan-tag/vlan-id',
      4096,
      'invalid-value',
      "/data-frame-specification[index='0']/ieee802-vlan-tag/vlan-id",
    ],
  ]),
});

const CFM = [
  ['unicast-mac-address', '02-00-00-00-00-07', '03-00-00-00-00-07'],
  ['multicast-class1-mac-address', '01-80-C2-00-00-37', '01-80-C2-00-00-38'],
  ['mep-id', 8191, 8192],
  ['md-level', 7, 8],
  ['ccm-interval', '300hz', '1hz'],
  ['mep-defects', 'def-rdi-ccm def-xcon-ccm', 'def-rdi-ccm cfm-leak'],
  ['lbm-data-tlv', 'AQID', Buffer.alloc(1481).toString('base64')],
  ['name-key', 'md_7.a-b', 'md 7'],
  ['service-selector-value', 4294967295, 0],
];
documents('ieee802-dot1q-cfm-types', {
  modules: [],
  body: `import ieee802-dot1q-cfm-types { prefix cfm; }
    container mep { ${CFM.map(([name]) => `leaf ${name} { type cfm:${name}-type; }`).join(' ')} }`,
  valid: { 'own:mep': Object.fromEntries(CFM) },
  faults: below(
    'own:mep',
    '/own:mep',
    CFM.map(([name, , bad]) => [`a bad ${name}`, name, bad, 'invalid-value']),
  ),
});

const errors = { error: [{ 'error-type': 'protocol', 'error-tag': 'lock-denied', 'error-message': 'Try <later>.' }] };
const errorFaults = (top) =>
  below(`${top}/error/0`, `/${top}/error[1]`, [
    ['an unknown error type', 'error-type', 'session', 'invalid-value'],
    ['an error with no tag', 'error-tag', undefined, 'missing-element'],
  ]);

documents('the draft of ietf-restconf', {
  modules: [],
  body: 'import ietf-restconf { prefix rc; revision-date 2014-10-07; } container log { config false; uses rc:errors; }',
  options: { content: 'all' },
  valid: { 'own:log': { errors } },
  faults: errorFaults('own:log/errors'),
});

documents('ietf-restconf', {
  modules: ['ietf-restconf'],
  options: { structure: 'ietf-restconf:yang-errors' },
  lint: false,
  valid: { 'ietf-restconf:errors': errors },
  faults: errorFaults('ietf-restconf:errors'),
});

documents('ietf-yang-patch', {
  modules: ['ietf-yang-patch'],
  lint: false,
  valid: { 'ietf-yang-patch:yang-patch': patch },
  faults: patchFaults('ietf-yang-patch:yang-patch'),
});

documents('ietf-yang-patch, a status', {
  modules: ['ietf-yang-patch'],
  options: { structure: 'ietf-yang-patch:yang-patch-status' },
  lint: false,
  valid: { 'ietf-yang-patch:yang-patch-status': { 'patch-id': 'p', errors } },
  faults: below('ietf-yang-patch:yang-patch-status', '/ietf-yang-patch:yang-patch-status', [
    ['success beside errors', 'ok', [null], 'bad-element'],
  ]),
});

const STATUS = 'ietf-yang-opstate-metadata:cfg-status';
documents('ietf-yang-opstate-metadata', {
  modules: [...INTERFACES, 'ietf-yang-opstate-metadata'],
  // The draft has a "when" in an annotation, which RFC 7952 section 3 does not allow and libyang refuses.
  strict: false,
  lint: false,
  valid: interfaces({
    '@': { [STATUS]: 'applied' },
    ...ethernet,
    enabled: false,
    '@enabled': { [STATUS]: 'applying' },
  }),
  faults: inInterface(0, 'wan', [
    ['an unknown status', '@enabled', { [STATUS]: 'done' }, 'bad-attribute', '/enabled'],
    ['an unknown annotation', '@', { [`${STATUS}es`]: 'applied' }, 'unknown-attribute', ''],
  ]),
});
