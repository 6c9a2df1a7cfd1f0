// A simulated router that speaks NETCONF. Usage: YANG_PASSWORD=secret node router.js [PORT]
const { BlockList } = require('node:net');
const { Registry } = require('yang-ts');
const { createServer } = require('yang-ts/server');

const data = {
  'sim-router:interfaces': { interface: [{ name: 'eth0' }, { name: 'eth1', enabled: false }] },
  'sim-router:routes': { route: [{ prefix: '0.0.0.0/0', interface: 'eth0' }] },
};

const lengthOf = ({ prefix }) => Number(prefix.split('/')[1]);

function covers(route, address) {
  const subnet = new BlockList();
  subnet.addSubnet(route.prefix.split('/')[0], lengthOf(route));
  return subnet.check(address);
}

const bindings = {
  '/interfaces/interface/status': (ctx) => (ctx.get('../enabled') ? 'up' : 'down'),
  '/interfaces/interface/enabled': {
    commit: (ctx) => ctx.in('/link-change').send({ interface: ctx.get('../name'), up: ctx.data }),
  },
  '/ping': (ctx, { address }) => {
    const working = ctx.find("/routes/route[deref(interface)/../enabled = 'true']").map((route) => route.data);
    const [best] = working.filter((route) => covers(route, address)).sort((a, b) => lengthOf(b) - lengthOf(a));
    return best ? { via: best.interface } : {};
  },
};

async function main([port = '8300']) {
  const registry = new Registry({ search: [__dirname], strict: true });
  registry.import('sim-router').bind(bindings);
  const login = { user: 'admin', password: process.env.YANG_PASSWORD };
  const server = await createServer({ registry, store: ':memory:', data, login });
  const { url, fingerprint } = await server.listenNetconf({ port: Number(port) });
  console.log(`To change it, run: node change.js ${url.replace('//', '//admin@')} ${fingerprint}`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close());
}

main(process.argv.slice(2));
