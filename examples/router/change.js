// Brings up a link of the simulated router, and routes over it. Usage: YANG_PASSWORD=secret node change.js URL FINGERPRINT
const { connect } = require('yang-ts/client');

async function main([url, hostKey]) {
  const device = await connect(url, { hostKey, password: process.env.YANG_PASSWORD });
  try {
    const ping = async () => (await device.call('/ping', { address: '192.0.2.7' })).via;
    console.log(`192.0.2.7 is reached over ${await ping()}.`);

    const events = device.notifications({ filter: '/link-change' });
    await events.ready;

    const config = await device.read();
    Object.assign(config.get("/interfaces/interface[name='eth1']"), { description: 'uplink', enabled: true });
    config.get('/routes').route.push({ prefix: '192.0.2.0/24', interface: 'eth1' });
    // If the change cut us off, the router would undo it after a minute.
    const { changes } = await device.push(config, { confirmWithin: 60 });
    for (const { operation, target } of changes) console.log(`${operation} ${target}`);

    if (changes.length > 0) console.log(`The router says ${JSON.stringify((await events.next()).value.data)}.`);
    console.log(`192.0.2.7 is reached over ${await ping()}.`);
  } finally {
    await device.close();
  }
}

main(process.argv.slice(2));
