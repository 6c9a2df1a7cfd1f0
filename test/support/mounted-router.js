const { moduleText } = require('./modules');
const { IMPORT_MOUNT, mountingRegistryOf } = require('./mounts');

const PORTS = `feature optics;
  container ports { list port { key name; leaf name { type string; } leaf vrf { type string; }
    leaf medium { type enumeration { enum copper; enum fibre { if-feature optics; } } } } }`;

const ROUTER = `${IMPORT_MOUNT}
  list vrf { key name; leaf name { type string; }
    choice kind { container root { mnt:mount-point vrf; } leaf bridged { type empty; } } }
  list guest { key name; leaf name { type string; } mnt:mount-point guest; }
  container mirror { presence on; mnt:mount-point mirror; }`;

const ROUTES = `${IMPORT_MOUNT} import ports { prefix p; }
  identity origin; identity static { base origin; }
  container routing {
    leaf id { type uint8; mandatory true; description "Names the process."; }
    leaf origin { type identityref { base origin; } }
    leaf favourite { type instance-identifier; }
    list route { key to; leaf to { type string; } leaf via { type leafref { path "/p:ports/p:port/p:name"; } } }
    container plugin { presence on; mnt:mount-point plugin; }
  }
  notification flapped { leaf count { type uint8; mandatory true; } }
  rpc flush { input { leaf to { type string; mandatory true; } } output { leaf gone { type uint8; mandatory true; } } }`;

/**
 * A router with a shared mount that borrows ports and has another mount in it, one that is state, and an inline one.
 * The module `ports` is at three places, and has its feature only at the top.
 */
function mountedRouter() {
  const router = mountingRegistryOf({ ports: PORTS, router: ROUTER });
  const vrf = mountingRegistryOf({ routes: ROUTES }, { sources: { ports: moduleText('ports', PORTS) } });
  vrf.mount('routes:plugin', mountingRegistryOf({ ports: PORTS }, { features: { ports: [] } }));
  router.mount('router:vrf', vrf, { parentReference: '/ports:ports/port[vrf = current()/../name]' });
  router.mount('router:mirror', mountingRegistryOf({ clock: 'leaf hour { type uint8; }' }), { config: false });
  const guest = (name, body) =>
    router.mount('router:guest', mountingRegistryOf({ os: body }), { instance: `/router:guest[name='${name}']` });
  guest('a', 'leaf disk { type boolean; }');
  guest('b', 'container disk { leaf size { type uint8; } }');
  return router;
}

module.exports = { mountedRouter };
