// A router whose VRFs each have the IETF's routing model. Usage: node index.js FOLDER-OF-IETF-MODULES
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { Registry, YangError } = require('yang-ts');

const read = (name) => readFileSync(path.join(__dirname, name));
const VRF = '/ietf-network-instance:network-instances/network-instance';

async function main(search) {
  const registry = new Registry({ strict: true, search });
  registry.import(['ietf-interfaces', 'iana-if-type', 'ietf-network-instance']);
  registry.mountFrom(read('mounts.xml'), { file: 'mounts.xml' });

  const router = registry.decode(read('config.json'), { file: 'config.json' });
  const valuesAt = (query) => router.find(query).map(({ data }) => data);
  const printRoutes = () => {
    for (const name of valuesAt(`${VRF}/name`)) {
      const routes = valuesAt(`${VRF}[name='${name}']//ietf-ipv4-unicast-routing:route[next-hop]`);
      const texts = routes.map(
        (route) => `${route['destination-prefix']} via ${route['next-hop']['outgoing-interface']}`,
      );
      console.log(`${name}: ${texts.join(', ')}`);
    }
  };
  printRoutes();

  const [red] = router.find(`${VRF}[name='red']//static-routes/ietf-ipv4-unicast-routing:ipv4`);
  red.merge({ route: [{ 'destination-prefix': '192.0.2.0/24', 'next-hop': { 'outgoing-interface': 'eth1' } }] });
  await router.commit();
  console.log('Committed a route through eth1.');

  // The edit is outside the mount, but it takes eth1 out of the sight of the route in red.
  const eth1 = router.get("/ietf-interfaces:interfaces/interface[name='eth1']");
  eth1['ietf-network-instance:bind-ni-name'] = 'blue';
  try {
    await router.commit();
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    console.log(`Refused (${error.code}): ${error.message}`);
  }
  console.log(`After the refusal, eth1 is in ${eth1['ietf-network-instance:bind-ni-name']}.`);

  red.merge({ route: [{ 'destination-prefix': '0.0.0.0/0', 'next-hop': { 'outgoing-interface': 'eth1' } }] });
  console.log('With an edit that is pending:');
  printRoutes();
  await router.revert();
  console.log('Reverted:');
  printRoutes();
}

if (process.argv.length === 3) main(process.argv[2]);
else {
  console.error('Give the folder that has ietf-network-instance, ietf-routing and the modules that they import.');
  process.exitCode = 2;
}
