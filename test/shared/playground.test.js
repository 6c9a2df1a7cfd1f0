const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { launch, serve } = require('../support/chromium');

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
function scenario(name, steps, prepare) {
  test(`the playground ${name}`, async (t) => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 1100 } });
    t.after(() => context.close());
    const origins = new Set();
    const errors = [];
    context.on('request', (request) => origins.add(new URL(request.url()).origin));
    const page = await context.newPage();
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    if (prepare) await page.addInitScript(prepare);
    await page.goto(new URL('/some/path/index.html', server.url).href);
    assert.equal(await read(page, '#verdict'), 'Valid');
    await steps(page);
    assert.deepEqual(errors, []);
    assert.deepEqual([...origins], [new URL(server.url).origin]);
  });
}

async function read(page, selector) {
  await page.waitForSelector('main[aria-busy="false"]');
  return page.locator(selector).innerText();
}

async function typeAtEnd(page, editor, line, text) {
  await page.locator(`${editor} .cm-line`, { hasText: line }).click();
  await page.keyboard.press('End');
  await page.keyboard.type(text);
}

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent('#module .cm-content', 'drop', { dataTransfer });
  await page.waitForSelector('#notice');
}

scenario('marks a fault as it is typed, goes to it, and runs a query once it is mended', async (page) => {
  await typeAtEnd(page, '#data', '"mtu"', '0');
  assert.match(await read(page, '#faults'), /^data:14\s+Found 90000/);
  assert.match(await read(page, '#data .cm-line:has(.cm-lintRange-error)'), /90000/);
  await page.focus('#query');
  await page.keyboard.press('F8');
  await page.keyboard.press('End');
  await page.keyboard.press('Backspace');
  assert.equal(await read(page, '#verdict'), 'Valid');
  assert.equal(await page.locator('.cm-lintRange-error').count(), 0);
  await page.keyboard.press('Tab');
  assert.equal(await page.locator('#data:focus-within').count(), 0);
  await page.fill('#query', 'sum(//mtu)');
  assert.equal(await read(page, '#answer'), '12000');
  await page.fill('#query', 'sum(');
  await read(page, '#answer-summary.failed');

  await page.click('#convert');
  assert.match(await read(page, '#data .cm-content'), /<mtu>9000<\/mtu>/);
  assert.equal(await read(page, '#verdict'), 'Valid');
  await page.getByRole('tab', { name: 'Types', exact: true }).click();
  assert.match(await read(page, '#view .cm-content'), /export (interface|type)/);
});

const STORAGES = {
  working: undefined,
  blocked: () => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new Error('Storage is blocked.');
        },
      });
    }
  },
  corrupt: () => {
    localStorage.setItem('yang-ts-playground', '{"modules":[7]}');
    sessionStorage.setItem('yang-ts-playground', '{"modu');
  },
};

for (const [state, prepare] of Object.entries(STORAGES)) {
  const steps = async (page) => {
    await typeAtEnd(page, '#module', 'prefix c;', ' leaf half {');
    assert.equal(await read(page, '#verdict'), '1 fault');
    assert.match(await read(page, '#view .cm-content'), /\+--rw switch/);
    assert.ok(await page.isVisible('#view-stale'));
    await page.keyboard.type(' type str');
    await page.reload();
    assert.match(await read(page, '#module .cm-content'), /leaf half \{ type str/);
    assert.match(await read(page, '#view .cm-content'), /\+--rw switch/);
    assert.ok(await page.isVisible('#view-stale'));
  };
  scenario(`keeps a half-typed module across a reload with ${state} storage`, steps, prepare);
}

scenario('opens dropped files, shows their markup as text, and undoes a removal', async (page) => {
  const markup = '<img src=x onerror=alert(1)>';
  await drop(page, {
    'part.yang': `submodule part { belongs-to memo { prefix m; } leaf text { description "${markup}"; type string; } }`,
    'memo.yang': '// A memo.\nmodule memo { namespace "urn:memo"; prefix m; include part; }',
    'memo.json': JSON.stringify({ 'memo:text': markup }),
  });
  await page.fill('#query', '/memo:text');
  assert.ok((await read(page, '#answer')).includes(markup));
  await page.getByRole('tab', { name: 'Types', exact: true }).click();
  await page.focus('#view .cm-content');
  for (let turn = 0; turn < 9 && !(await read(page, '#view .cm-content')).includes(markup); turn++) {
    await page.keyboard.press('PageDown', { delay: 100 });
  }
  assert.ok((await read(page, '#view .cm-content')).includes(markup));
  assert.equal(await page.locator('main img').count(), 0);
  await page.click('#remove');
  assert.match(await read(page, '#faults'), /^part:1/);
  await page.click('#undo');
  assert.equal(await read(page, '#verdict'), 'Valid');
});

scenario('lists a fault of an imported module once, and a click opens its tab', async (page) => {
  await drop(page, {
    't.yang': 'module campus-types { namespace "urn:t"; prefix t;\n typedef vlan-id { type unit8; } }',
  });
  await page.getByRole('tab', { name: 'campus', exact: true }).click();
  assert.equal((await read(page, '#faults')).match(/campus-types:2/g).length, 1);
  await page.locator('#faults button', { hasText: 'campus-types:2' }).click();
  assert.match(await read(page, '#module .cm-activeLine'), /unit8/);
});

scenario('follows the dialect and the content', async (page) => {
  await drop(page, { 'state.json': '{"campus:switch": {"port": [{"name": "eth1", "up": true, "mtu": "100"}]}}' });
  assert.equal(await read(page, '#verdict'), '2 faults');
  await page.getByLabel('Content').selectOption('all');
  assert.equal(await read(page, '#verdict'), '1 fault');
  await page.getByLabel('Dialect').selectOption('default');
  assert.equal(await read(page, '#verdict'), 'Valid');
});
