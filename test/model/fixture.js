const Yang = require('yang-ts');

const BODY = `
  container sys {
    leaf name { type string; }
    leaf mtu { type uint16 { range 64..9000 { error-message "MTU out of range"; error-app-tag mtu; } } default 1500; }
    leaf low { type uint8; must "not(../high) or . <= ../high" { error-message "low above high"; } }
    leaf high { type uint8; }
    leaf routing { type boolean; }
    container ospf { when "../routing = 'true'"; leaf area { type uint8; } }
    leaf cost { when "../ospf/area"; type uint8; }
    choice address { leaf dhcp { type boolean; } case fixed { leaf ip { type string; } leaf mask { type uint8; } } }
    leaf uptime { config false; type uint32; }
    leaf uplink { type leafref { path "../port/id"; } }
    leaf-list dns { type string; max-elements 2; ordered-by user; }
    list port {
      key id; unique vlan; max-elements 4; ordered-by user;
      leaf id { type string; }
      leaf speed { type uint32; mandatory true; }
      leaf vlan { type uint16; }
    }
  }`;

const moduleOf = (body) => `module net { yang-version 1.1; namespace "urn:net"; prefix n; ${body} }`;

const initial = () => ({
  name: 'r1',
  low: 1,
  high: 5,
  routing: true,
  ospf: { area: 1 },
  cost: 3,
  dhcp: true,
  uplink: 'a',
  port: [
    { id: 'a', speed: 10, vlan: 1 },
    { id: 'b', speed: 10, vlan: 2 },
  ],
});

function fromModule(strict, asStore) {
  return (bindings) => {
    const registry = new Yang.Registry({ strict });
    const schema = registry.parse(moduleOf(BODY));
    for (const [path, binding] of Object.entries(bindings)) schema.locate(`/net:sys${path}`).bind(binding);
    const data = { 'net:sys': initial() };
    const top = asStore ? registry.eval(data) : schema.eval(data);
    return { top, sys: top.in('/net:sys'), schema };
  };
}

function fromStatement(bindings) {
  const schema = Yang(BODY);
  for (const [path, binding] of Object.entries(bindings)) (path ? schema.locate(path.slice(1)) : schema).bind(binding);
  const sys = schema({ sys: initial() }).sys._;
  return { top: sys, sys, schema };
}

/** Each way of holding the same data, as a function that gives it committed. */
const HOLDERS = Object.entries({
  model: fromModule(false, false),
  'strict model': fromModule(true, false),
  store: fromModule(false, true),
  'strict store': fromModule(true, true),
  statement: fromStatement,
}).map(([name, make]) => [
  name,
  async (bindings = {}) => {
    const held = make(bindings);
    await held.top.commit({ sync: true });
    return { ...held, data: held.sys.data };
  },
]);

/** A promise with its `open`, to hold a binding or a transaction at a known point. */
function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return Object.assign(opened, { open });
}

const tick = () => new Promise(setImmediate);

/** Declares a test for every holder. */
function everywhere(test, title, body) {
  for (const [name, open] of HOLDERS) test(`${title} (${name})`, { timeout: 5000 }, () => body(open));
}

module.exports = { BODY, everywhere, gate, initial, moduleOf, tick };
