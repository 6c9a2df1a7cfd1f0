const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { launch, serve } = require('./chromium');

/** Serves the playground for the tests of one file, and gives the function that defines one. */
function scenarios() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'playground-'));
  let browser;
  let server;

  before(async () => {
    const { buildPlayground } = await import('../../examples/playground/build.mjs');
    await buildPlayground(path.join(folder, 'some/path'));
    server = await serve(folder, { 'Content-Security-Policy': "default-src 'self'" });
    browser = await launch();
  });

  after(async () => {
    await browser?.close();
    await server?.close();
    fs.rmSync(folder, { recursive: true });
  });

  /** Runs `steps` on a fresh page, which must log no error and ask nothing of another origin. */
  return function scenario(name, steps, prepare) {
    test(`the playground ${name}`, async (t) => {
      const permissions = ['clipboard-read', 'clipboard-write'];
      const context = await browser.newContext({ viewport: { width: 1440, height: 1100 }, permissions });
      t.after(() => context.close());
      const origins = new Set();
      const errors = [];
      context.on('request', (request) => origins.add(new URL(request.url()).origin));
      context.on('weberror', (error) => errors.push(error.error().message));
      context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      const openTab = async () => {
        const page = await context.newPage();
        if (prepare) await page.addInitScript(prepare);
        await page.goto(new URL('/some/path/index.html', server.url).href);
        return page;
      };
      const page = await openTab();
      assert.equal(await read(page, '#verdict'), 'Valid');
      await steps(page, openTab);
      assert.deepEqual(errors, []);
      assert.deepEqual([...origins], [new URL(server.url).origin]);
    });
  };
}

/** The text of an element, once all results are in. */
async function read(page, selector) {
  await page.waitForSelector('main[aria-busy="false"]');
  return page.locator(selector).innerText();
}

async function typeAtEnd(page, editor, line, text) {
  await page.locator(`${editor} .cm-line`, { hasText: line }).click();
  await page.keyboard.press('End');
  await page.keyboard.type(text);
}

/** `files` holds a text or bytes under each name, or is an array of such pairs. */
async function drop(page, files) {
  const pairs = Array.isArray(files) ? files : Object.entries(files);
  const dataTransfer = await page.evaluateHandle(
    (entries) => {
      const transfer = new DataTransfer();
      for (const [name, content] of entries)
        transfer.items.add(new File([typeof content === 'string' ? content : new Uint8Array(content)], name));
      document.getElementById('notice').hidden = true;
      return transfer;
    },
    pairs.map(([name, content]) => [name, typeof content === 'string' ? content : [...content]]),
  );
  await page.dispatchEvent('#module .cm-content', 'drop', { dataTransfer });
  await page.waitForSelector('#notice');
}

/** The entries in the list of the modules, or with `'data'` of the documents. */
async function listed(page, kind = 'module') {
  await page.click(`#${kind}-chooser`);
  const entries = await page.locator(`#${kind}-list button`).allTextContents();
  await page.keyboard.press('Escape');
  return entries;
}

async function choose(page, kind, filter) {
  await page.click(`#${kind}-chooser`);
  await page.fill(`#${kind}-filter`, filter);
  await page.keyboard.press('Enter');
}

const showView = (page, name) => page.getByRole('tab', { name, exact: true }).click();
const saved = (page) => page.waitForSelector('#saved.saved');

module.exports = { choose, drop, listed, read, saved, scenarios, showView, typeAtEnd };
