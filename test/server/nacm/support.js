const fs = require('node:fs');
const path = require('node:path');
const { nacmFolder } = require('yang-ts/server');
const { startNetconf } = require('../../support/netconf');
const { start } = require('../support');

const SITE = `
  import ietf-netconf-acm { prefix acm; }
  container site {
    leaf motd { type string; }
    leaf banner { acm:default-deny-write; type string; }
    container vault { acm:default-deny-all; leaf pin { type string; } leaf tries { type uint8; default 3; } }
    list port {
      key name; ordered-by user; unique vlan; max-elements 5;
      leaf name { type string; }
      leaf mtu { type uint16; must ". <= ../../ceiling"; }
      leaf vlan { type uint16; }
      leaf secret { type string; }
      action reset;
      action wipe { acm:default-deny-all; }
      notification flapped;
    }
    leaf ceiling { type uint16; default 9000; }
    leaf uplink { type leafref { path "../port/name"; } }
    leaf-list tag { type string; ordered-by user; }
    container mixed { leaf open { type string; } leaf closed { acm:default-deny-all; type string; } }
    choice address { leaf dhcp { type boolean; } leaf fixed { acm:default-deny-write; type string; } }
    leaf tls { type boolean; }
    leaf cipher { when "../tls = 'true'"; acm:default-deny-write; type string; }
    container debug { presence "on"; leaf level { type uint8; } }
  }
  rpc ping;
  rpc shutdown { acm:default-deny-all; }
  notification changed;
  notification audited { acm:default-deny-all; }
  notification marker;`;

const EXTRA = `
  import site { prefix s; }
  augment /s:site { leaf color { type string; } }
  container stats { leaf note { type string; } }`;

const ACM = { 'ietf-netconf-acm': fs.readFileSync(path.join(nacmFolder, 'ietf-netconf-acm.yang'), 'utf8') };

const DATA = {
  'site:site': {
    motd: 'hello',
    banner: 'keep out',
    vault: { pin: 'hush-pin' },
    port: [
      { name: 'eth0', mtu: 1500, vlan: 1, secret: 'hush-eth0' },
      { name: 'hush-port', mtu: 8000, vlan: 77 },
      { name: 'eth1', mtu: 1500 },
    ],
    tag: ['a', 'hush-tag', 'b'],
    mixed: { closed: 'hush-closed' },
    fixed: '10.0.0.1',
    tls: true,
    cipher: 'aes',
    'extra:color': 'red',
  },
  'extra:stats': { note: 'fine' },
};

const rule = (action, operations, terms) => ({
  action,
  'access-operations': operations,
  ...(typeof terms === 'string' ? { path: terms } : terms),
});
/** A rule from its operations, and from its path or its other members. */
const permit = (operations, terms) => rule('permit', operations, terms);
const deny = (operations, terms) => rule('deny', operations, terms);

/** The rules that hide all that has "hush" in it. */
const HUSH = [
  deny('*', "/site:site/port[name='hush-port']"),
  deny('*', '/site:site/port/secret'),
  deny('*', "/site:site/tag[.='hush-tag']"),
];

/** The content of `/nacm` in which these rules are those of the group `staff`. */
function nacmOf(rules, settings) {
  const rule = rules.map((each, index) => ({ name: `r${index}`, ...each }));
  return { 'rule-list': [{ name: 'staff', group: ['staff'], rule }], ...settings };
}

/** Anyone may log in, with the name as the token or with any password. Only `sam` is in a group, `staff`. */
function authenticate({ name, token }) {
  return { name: name ?? token, groups: (name ?? token) === 'sam' ? ['staff'] : [] };
}

const headersOf = (user) => ({ authorization: `Bearer ${user}` });

/** A server of the site. Its `as(user)` sends HTTP requests, and `stored()` gives what the program sees. */
async function startSite(t, rules = [], { settings, bind, data = DATA, ...options } = {}) {
  const calls = [];
  const called = (name) => () => void calls.push(name);
  const site = await (options.netconf ? startNetconf : start)(t, {
    modules: { site: SITE, extra: EXTRA, ...ACM },
    // The bindings of the site do not fit other modules.
    bind: options.modules
      ? bind
      : {
          '/ping': called('ping'),
          '/shutdown': called('shutdown'),
          '/site/port/reset': called('reset'),
          '/site/port/wipe': called('wipe'),
          ...bind,
        },
    data: { ...data, 'ietf-netconf-acm:nacm': nacmOf(rules, settings) },
    nacm: true,
    authenticate,
    ...options,
  });
  const as =
    (user) =>
    (method, path, body, headers = {}) => {
      const type = body && path.startsWith('/restconf') && { 'content-type': 'application/yang-data+json' };
      return site.request(method, path, { body, headers: { ...headersOf(user), ...type, ...headers } });
    };
  const stored = () => site.server.read((store) => JSON.parse(store.encode())['site:site']);
  const notify = (path) => site.server.write((store) => store.in(path).send({}));
  return { ...site, as, sam: as('sam'), stored, notify, calls };
}

/** The arguments of a request that sends edits as one YANG Patch of the datastore. */
function yangPatch(...edits) {
  const edit = edits.map((each, index) => ({ 'edit-id': `${index + 1}`, ...each }));
  const body = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } };
  return ['PATCH', '/restconf/data', body, { 'content-type': 'application/yang-patch+json' }];
}

module.exports = { authenticate, DATA, deny, HUSH, headersOf, nacmOf, permit, startSite, yangPatch };
