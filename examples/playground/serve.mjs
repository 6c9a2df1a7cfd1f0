// Builds the playground and serves it on loopback: `node serve.mjs [--port N]`.
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildPlayground } from './build.mjs';

const DEFAULT_PORT = 5180;
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

function fail(message) {
  console.error(message);
  process.exit(2);
}

function askedPort() {
  try {
    const port = parseArgs({ options: { port: { type: 'string' } } }).values.port ?? (process.env.PORT || undefined);
    if (port === undefined) return undefined;
    if (/^\d+$/.test(port) && Number(port) <= 65535) return Number(port);
    return fail(`Found the port "${port}". Expected an integer in 0..65535.`);
  } catch (error) {
    return fail(`${error.message}\nUsage: npm run playground -- [--port N]`);
  }
}

const port = askedPort();
const folder = await buildPlayground();
const names = fs.readdirSync(folder).filter((name) => TYPES[path.extname(name)]);
const files = new Map(names.map((name) => [`/${name}`, fs.readFileSync(path.join(folder, name))]));

const server = http.createServer((request, response) => {
  const name = request.url.split('?')[0].replace(/^\/$/, '/index.html');
  const body = files.get(name);
  response.writeHead(body ? 200 : 404, {
    'Content-Type': `${body ? TYPES[path.extname(name)] : 'text/plain'}; charset=utf-8`,
    'Content-Security-Policy': "default-src 'self'",
    'Cache-Control': 'no-cache',
  });
  response.end(body ?? 'Not found\n');
});
server.on('listening', () => console.log(`The playground is at http://127.0.0.1:${server.address().port}/`));
server.on('error', (error) => {
  if (error.code === 'EADDRINUSE' && port === undefined) server.listen(0, '127.0.0.1');
  else fail(`${error.message}. Choose another port with --port.`);
});
server.listen(port ?? DEFAULT_PORT, '127.0.0.1');
