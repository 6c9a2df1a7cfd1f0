const http = require('node:http');
const { createServer } = require('yang-ts/server');
const { shopData, shopRegistry } = require('./shop');

const REQUESTS = [
  ['GET'],
  ['POST', { 'shop:item': [{ name: 'new' }] }],
  ['PUT', { 'shop:item': [{ name: 'saw', stock: 3 }] }],
  ['PATCH', { 'shop:stock': 5 }],
  ['POST'],
  ['DELETE'],
  ['OPTIONS'],
];

const seeds = `
  /shop/item/saw/stock /s:shop/shelf/1,ab1 /shop:shop/item?offset=1&limit=1 /shop/tag/b%2Fc /shop/item/saw/sell /close
  /shop/extra /shop/stats/visit /health /.well-known/host-meta /restconf/operations/shop:close /restconf/data?depth=2
  /restconf/data/shop:shop/item=a%2Cb?content=all&with-defaults=report-all /restconf/data/shop:shop/shelf=1,ab1/row
  /restconf/data/shop:shop?fields=title;item(name;box/depth) /restconf/data/shop:shop/item=saw/sell
  /restconf/data/shop:shop?insert=after&point=%2Fshop%3Ashop%2Fitem%3Dsaw /restconf/data/shop:shop/tag=a
  /restconf/data/shop:shop/item=saw?insert=first /restconf/streams/NETCONF/json?filter=/shop:sold[name='saw']
  /restconf/data/ietf-yang-library:modules-state/module=shop,2024-02-29`;

/** What a request line cannot hold goes percent-encoded. */
const asPath = (text) =>
  `/${text
    .replace(/^\//, '')
    .toWellFormed()
    .replace(/[^!-~]/gu, encodeURIComponent)}`;

/** A server of its own on loopback, and a function that sends it a request and throws for a 500. */
async function serve(strict) {
  const registry = shopRegistry(strict);
  registry.import('shop').bind({ '/close': () => ({ done: true }), '/shop/item/sell': () => {} });
  let logged = [];
  const log = (line) => logged.push(line);
  const server = await createServer({ registry, store: ':memory:', data: shopData, log, token: 'fuzz' });
  const { port } = await server.listen({ port: 0, host: '127.0.0.1' });
  const agent = new http.Agent({ keepAlive: true });

  const statusOf = (method, path, body, format) =>
    new Promise((resolve, reject) => {
      const type = path.startsWith('/restconf/') ? 'application/yang-data+' : 'application/';
      const accept = `${type}${format}, */*;q=0.1`;
      const headers = { authorization: 'Bearer fuzz', accept, ...(body && { 'content-type': `${type}json` }) };
      const request = http.request({ host: '127.0.0.1', port, agent, method, path, headers }, (response) => {
        response.on('close', () => resolve(response.statusCode)).resume();
        if (/event-stream/.test(response.headers['content-type'])) response.destroy();
      });
      request.on('error', reject).end(body && JSON.stringify(body));
    });

  return async (path, method, body) => {
    logged = [];
    // Node itself refuses a longer head, and hangs up.
    const status = await statusOf(method, path.slice(0, 15_000), body, path.length % 2 ? 'xml' : 'json');
    if (status === 500) throw new Error(`Status 500: ${logged.join('\n')}`);
    if (status >= 300) return false;
    if (method !== 'GET' && method !== 'OPTIONS') await server.write((store) => store.set(shopData));
    return true;
  };
}

async function uris() {
  const servers = [await serve(true), await serve(false)];
  return {
    seeds: seeds.trim().split(/\s+/),
    calls: (text) => servers.flatMap((send) => REQUESTS.map((request) => () => send(asPath(text), ...request))),
  };
}

module.exports = { uris };
