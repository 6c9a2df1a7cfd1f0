const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { chromium } = require('playwright-core');

const TYPES = new Map([
  ['.html', 'text/html'],
  ['.js', 'text/javascript'],
  ['.mjs', 'text/javascript'],
  ['.css', 'text/css'],
  ['.json', 'application/json'],
  ['.svg', 'image/svg+xml'],
]);
const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);

/** Starts the `chromium` on the PATH, headless, and gives Playwright's `Browser`. */
function launch() {
  const executablePath = process.env.PATH.split(path.delimiter)
    .map((folder) => path.resolve(folder, 'chromium'))
    .find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error('This test needs "chromium" on the PATH.');
  return chromium.launch({ executablePath, args: [...QUIET, '--no-first-run'] });
}

/** Serves a folder on loopback, with these headers on every reply. `url` ends in a slash. */
async function serve(folder, headers = {}) {
  const server = http.createServer((request, response) => {
    // Parsing takes out the steps that lead up, and nothing is decoded after it.
    const { pathname } = new URL(request.url, 'http://localhost');
    const file = path.join(folder, pathname.replace(/\/$/, '/index.html'));
    fs.readFile(file, (error, bytes) => {
      const type = `${TYPES.get(path.extname(file)) ?? 'text/plain'}; charset=utf-8`;
      response.writeHead(error ? 404 : 200, { 'content-type': type, ...headers }).end(bytes);
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

module.exports = { launch, serve };
