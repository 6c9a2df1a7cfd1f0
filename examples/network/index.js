const fs = require('node:fs');
const path = require('node:path');
const { Registry, YangError } = require('yang-ts');

async function main() {
  const registry = new Registry({ search: [__dirname], strict: true });
  registry.import('office-network');
  const store = registry.decode(fs.readFileSync(path.join(__dirname, 'config.json'), 'utf8'));
  const network = store.get('/office-network:network');
  const names = (xpath) => store.find(xpath).map((node) => node.data);
  console.log(`Loaded ${network.port.length} ports and ${network.vlan.length} VLANs.`);

  console.log(`Staff ports: ${names("/network/port[vlan = ../vlan[name = 'staff']/id]/name").join(', ')}`);
  console.log(`Uplink address, in canonical form: ${store.get('/network/port/uplink/address')}`);

  network.vlan.push({ id: 30, name: 'cameras' });
  store.get('/network/port/desk2').vlan = 30;
  console.log(`Committing ${JSON.stringify(store.change)}`);
  await store.commit();

  // Each write is valid where it is made. What they break is stated on other nodes, which the commit checks.
  store.get('/network/port/uplink').enabled = false;
  store.in('/network/vlan[id = 20]').delete();
  try {
    await store.commit();
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    for (const fault of error.errors) console.log(`Refused (${fault.appTag}): ${fault.message}`);
  }
  console.log(`VLANs after the refusal: ${names('/network/vlan/name').join(', ')}`);

  const lobby = store.get('/network/port/lobby');
  lobby.address = '192.0.2.1';
  console.log(`Pending: ${JSON.stringify(lobby)}`);
  await store.revert();
  console.log(`Reverted: ${JSON.stringify(lobby)}`);

  console.log(store.encode());
}

main();
