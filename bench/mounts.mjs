// A router whose VRFs are mounted, beside one whose schema has the same nodes in place.
import { Registry } from 'yang-ts';
import { best, bestMean } from './measure.mjs';

const PORTS_PER_VRF = 10;
const BATCH = 2000;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const moduleOf = (name, body) =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;
const vrfsWith = (root) => `list vrf { key name; leaf name { type string; } container root { ${root} } }`;
const PORTS = '/ports:ports/ports:port';
/** Without a mount, conditions must say that a VRF may use only its own ports. */
const routesBy = (isOwn, mustBeOwn) => `container routes { must "count(route) <= count(${PORTS}${isOwn})";
  list route { key id; leaf id { type uint8; } leaf via { type leafref { path "${PORTS}/ports:name"; } ${mustBeOwn} } } }`;
const MUST_BE_OWN = `must "${PORTS}[ports:name = current()]/ports:vrf = ../../../../name";`;
const IMPORT = 'import ports { prefix ports; }';

const BODIES = {
  'ietf-yang-schema-mount': 'extension mount-point { argument label; }',
  ports:
    'container ports { list port { key name; leaf name { type string; } leaf vrf { type string; } leaf mtu { type uint16; } } }',
  router: `import ietf-yang-schema-mount { prefix mnt; } ${vrfsWith('mnt:mount-point vrf;')}`,
  routes: `${IMPORT} ${routesBy('', '')}`,
  flat: `${IMPORT} ${vrfsWith(routesBy('[ports:vrf = current()/../../name]', MUST_BE_OWN))}`,
};
const sources = Object.fromEntries(Object.entries(BODIES).map(([name, body]) => [name, moduleOf(name, body)]));

function registryOf(...names) {
  const registry = new Registry({ strict: true, sources });
  registry.import(names);
  return registry;
}

/** Milliseconds for each job, on 1,000 VRFs whose routes refer to 10,000 ports. */
export async function measureMounts(isMounted, scale, runs) {
  const count = Math.max(Math.round(1000 * scale), 10);
  const [top, routes] = isMounted ? ['router', 'routes:routes'] : ['flat', 'routes'];
  const registry = registryOf('ports', top);
  if (isMounted)
    registry.mount('router:vrf', registryOf('routes'), {
      parentReference: '/ports:ports/port[vrf = current()/../name]',
    });
  const portsOf = (vrf) => times(PORTS_PER_VRF, (id) => ({ name: `p${vrf}.${id}`, vrf: `v${vrf}` }));
  const text = JSON.stringify({
    'ports:ports': { port: times(count, portsOf).flat() },
    [`${top}:vrf`]: times(count, (vrf) => ({
      name: `v${vrf}`,
      root: { [routes]: { route: portsOf(vrf).map(({ name }, id) => ({ id, via: name })) } },
    })),
  });
  const store = registry.decode(text);
  const committing = (path, value) =>
    bestMean(runs, BATCH, (call) =>
      store
        .in(path)
        .set(value(call % 2))
        .commit(),
    );
  return {
    decode: await best(runs, () => registry.decode(text)),
    encode: await best(runs, () => store.encode()),
    'edit a port and commit': await committing("/ports:ports/port[name='p5.0']/mtu", (odd) => 1500 + odd),
    'edit a reference and commit': await committing(
      `/${top}:vrf[name='v5']/root/${routes}/route[id='0']/via`,
      (odd) => `p5.${odd}`,
    ),
  };
}
