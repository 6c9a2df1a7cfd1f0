const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { build } = require('esbuild');
const { doc } = require('yang-ts/generate');
const { launch } = require('../support/chromium');
const { registryOf } = require('../support/modules');
const { catalogOf } = require('../support/source')('generate/explore/describe');

const MARKUP = '</script><img src=x onerror=alert(1)><!-- <script> &lt;';
const fillers = Array.from({ length: 80 }, (_, n) => `leaf filler-${n} { type string; description "Fills."; }`);
const moduleWith = (more = '') => ({
  m: `description "${MARKUP}";
    container router {
      list port {
        key name;
        leaf name { type string; }
        leaf mtu { type uint16 { range 68..9000; } default 1500; description "The largest frame."; }
        leaf peer { type leafref { path "../../port/name"; } }
      }
      container many { ${fillers.join(' ')} ${more} }
    }
    leaf odd {
      description "${MARKUP}"; units "${MARKUP}"; must "1" { error-message "${MARKUP}"; }
      type enumeration { enum "${MARKUP}" { description "${MARKUP}"; } }
    }`,
});

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'doc-page-'));
const file = path.join(folder, 'm.html');
const url = pathToFileURL(file).href;
let browser;

before(async () => {
  fs.writeFileSync(file, doc(registryOf(moduleWith()), { title: MARKUP }));
  browser = await launch();
});

after(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true });
});

/** Runs `steps` on a fresh page, which must log no error and ask for no other file. */
function scenario(name, steps, options) {
  test(name, async (t) => {
    const page = await browser.newPage(options);
    t.after(() => page.close());
    const faults = [];
    page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    await steps(page);
    assert.deepEqual(faults, []);
  });
}

const rows = (page) => page.locator('[role=treeitem] .yv-name').allTextContents();
const current = (page) => page.locator('[role=treeitem][aria-selected] .yv-name').textContent();
const details = (page) => page.locator('.yv-details').innerText();
const row = (page, name) => page.locator('[role=treeitem]').getByText(name, { exact: true });

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

scenario('the page draws only what is open, and shows the details of a node', async (page) => {
  await page.goto(url);
  assert.deepEqual(await rows(page), ['router', 'port', 'many', 'odd']);
  await row(page, 'port').click();
  await row(page, 'mtu').click();
  assert.match(await details(page), /The largest frame\..*68\.\.9000.*Default\s+1500.*\/m:router\/port=\{name\}\/mtu/s);
  await page.locator('.yv-arrow').first().click();
  assert.deepEqual([await rows(page), await current(page)], [['router', 'odd'], 'router']);
});

scenario('the page works with the keyboard alone', async (page) => {
  await page.goto(url);
  await press(page, '/', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight');
  assert.equal(await current(page), 'name');
  await press(page, 'ArrowLeft', 'ArrowLeft', 'End');
  assert.deepEqual([await rows(page), await current(page)], [['router', 'port', 'many', 'odd'], 'odd']);
  await press(page, '/');
  await page.keyboard.type('many/filler-7');
  await page.getByText('11 matches').waitFor();
  await press(page, 'Enter', 'End', 'Enter', 'ArrowUp');
  assert.equal(await current(page), 'filler-78');
  const { y } = await row(page, 'filler-78').boundingBox();
  assert.ok(y > 0 && y < page.viewportSize().height);
});

scenario('a node of the page can be linked to', async (page) => {
  await page.goto(`${url}#/router/port/peer`);
  assert.equal(await current(page), 'peer');
  await page.getByRole('link', { name: /m:router.*name/ }).click();
  await page.locator('h2', { hasText: 'name' }).waitFor();
  await page.goBack();
  await page.locator('h2', { hasText: 'peer' }).waitFor();
  await row(page, 'mtu').click();
  await page.waitForURL(`${url}#/m:router/port/mtu`);
  await page.goto(`${url}#/router/100%`);
  await page.getByText('There is no node at /router/100%').waitFor();
});

scenario('the page shows markup as text', async (page) => {
  const times = async () => (await page.locator('body').innerText()).split(MARKUP).length - 1;
  await page.goto(url);
  assert.deepEqual([await page.title(), await times()], [MARKUP, 2]);
  await page.getByRole('searchbox').fill('onerror');
  await page.getByRole('option').click();
  assert.deepEqual([await times(), await page.locator('img').count()], [7, 0]);
});

scenario(
  'the page fits a narrow screen, and follows the dark setting',
  async (page) => {
    await page.goto(`${url}#/odd`);
    const [tree, pane] = [await page.getByRole('tree').boundingBox(), await page.locator('.yv-details').boundingBox()];
    assert.deepEqual([tree.width, pane.width, pane.y >= tree.y + tree.height], [390, 390, true]);
    assert.ok(await page.locator('.yv-details').evaluate((pane) => pane.scrollWidth <= pane.clientWidth));
    const background = await page.locator('.yv-view').evaluate((view) => getComputedStyle(view).backgroundColor);
    assert.equal(background, 'rgb(25, 31, 34)');
    await page.getByRole('button', { name: 'Close' }).click();
    assert.equal(await page.locator('.yv-details').isVisible(), false);
  },
  { viewport: { width: 390, height: 800 }, colorScheme: 'dark' },
);

scenario('the view takes its colours from its host, and keeps its place when it gets new data', async (page) => {
  const source = path.join(__dirname, '../../src/generate/view');
  const options = { bundle: true, write: false, globalName: 'exported' };
  const { outputFiles } = await build({ entryPoints: [path.join(source, 'schema-view.ts')], ...options });
  await page.setContent('<div id="host" style="height: 400px; --yang-panel: rgb(1, 2, 3)"></div>');
  await page.addStyleTag({ path: path.join(source, 'view.css') });
  await page.addScriptTag({ content: outputFiles[0].text });
  const update = (bodies) => page.evaluate((catalog) => view.update(catalog), catalogOf(registryOf(bodies)));
  const scrolled = (role) => page.locator(`[role=${role}]`).evaluate((list) => list.scrollTop);
  await page.evaluate(() => {
    globalThis.view = new exported.SchemaView(host, { modules: [], children: [] });
  });
  await update(moduleWith());
  assert.equal(await page.evaluate(() => getComputedStyle(host.firstChild).backgroundColor), 'rgb(1, 2, 3)');
  await row(page, 'many').click();
  await row(page, 'filler-60').click();
  await page.getByRole('searchbox').fill('filler');
  await page.getByText('80 matches').waitFor();
  await page.getByRole('listbox').evaluate((list) => list.scrollTo(0, 700));
  const inTree = await scrolled('tree');
  assert.ok(inTree > 0);

  const changed = moduleWith('leaf filler-new { type string; }');
  await update(changed);
  assert.deepEqual([await page.getByRole('status').textContent(), await scrolled('listbox')], ['81 matches', 700]);
  await press(page, 'Escape');
  assert.deepEqual([await current(page), await scrolled('tree')], ['filler-60', inTree]);
  assert.deepEqual((await rows(page)).slice(-2), ['filler-new', 'odd']);

  await page.evaluate(() => host.toggleAttribute('hidden'));
  await update(moduleWith());
  await page.evaluate(() => host.toggleAttribute('hidden'));
  assert.equal(await scrolled('tree'), inTree);
});
