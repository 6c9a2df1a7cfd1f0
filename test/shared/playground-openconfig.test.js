const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { choose, drop, listed, read, saved, scenarios, showView, typeAtEnd } = require('../support/playground');

const scenario = scenarios();

const CORPUS = path.join(__dirname, '../../../shared/corpus');
const ELSEWHERE = {
  'ietf-interfaces': 'ietf/ietf-interfaces@2018-02-20.yang',
  'iana-if-type': 'ietf/iana-if-type@2023-01-26.yang',
};
const NC = 'urn:ietf:params:xml:ns:netconf:base:1.0';

/** By name of file, a module and all that it imports or includes, except what is bundled. */
function withImports(name, files = {}) {
  const file = path.join(CORPUS, ELSEWHERE[name] ?? `openconfig/${name}.yang`);
  if (files[`${name}.yang`] || !fs.existsSync(file)) return files;
  const text = fs.readFileSync(file, 'utf8');
  files[`${name}.yang`] = text;
  for (const [, other] of text.matchAll(/^\s*(?:import|include)\s+([\w-]+)\s*[{;]/gm)) withImports(other, files);
  return files;
}

const MODULES = withImports('openconfig-network-instance');
const interfaces = (xml) => `<interfaces xmlns="http://openconfig.net/yang/interfaces">${xml}</interfaces>`;
const entry = (name, xml) => `\n<interface><name>${name}</name>${xml}</interface>\n`;
const reply = (xml) => `<rpc-reply xmlns="${NC}" message-id="1"><data>${interfaces(xml)}</data></rpc-reply>`;

scenario('says that it is checking OpenConfig until it knows, and reads what a device sends', async (page) => {
  await page.evaluate(() => {
    window.verdicts = [];
    const verdict = document.getElementById('verdict');
    const isStale = () => document.querySelector('.checking .while-checking, #view-stale:not([hidden])');
    const note = () => window.verdicts.push(verdict.textContent.split(',')[0] + (isStale() ? ', stale' : ''));
    new MutationObserver(note).observe(verdict, { childList: true });
    addEventListener('drop', () => queueMicrotask(note), true);
  });
  const bad = reply(entry('eth0', '<state><mtu>big</mtu></state>') + entry('eth1', '<state><mtu>1500</mtu></state>'));
  await drop(page, { ...MODULES, 'bad.txt': bad });
  assert.match(await read(page, '#verdict'), /^1 fault/);
  // The verdict comes before the tree, which is marked until it is new too.
  const verdicts = await page.evaluate(() => window.verdicts);
  assert.deepEqual([...new Set(verdicts)], ['Checking…, stale', '1 fault, stale', '1 fault']);
  await page.fill('#query', '//state/mtu');
  assert.equal(await read(page, '#answer-summary'), '1 node, in what could be read');
  assert.match(await read(page, '#answer'), /eth1.*\s+1500/);

  await drop(page, { 'vendor.xml': reply(entry('eth0', '<state><mtu>9000</mtu><turbo xmlns="urn:vendor"/></state>')) });
  assert.equal(await read(page, '#content :checked'), 'Detected: Filtered reply');
  assert.match(await read(page, '#faults li.error'), /"Leave out" under "Unknown nodes"/);
  assert.doesNotMatch(await read(page, '#faults li.error'), /the option/);
  await page.selectOption('#unknown', 'drop');
  assert.match(await read(page, '#verdict'), /^Valid/);

  const changes = `<interface nc:operation="delete"><name>eth0</name></interface>${entry('eth2', '<config nc:operation="merge"><mtu>1400</mtu></config>')}`;
  const edit = `<edit-config><target><running/></target><config>${interfaces(changes)}</config></edit-config>`;
  await drop(page, { 'edit.xml': `<rpc xmlns="${NC}" xmlns:nc="${NC}" message-id="2">${edit}</rpc>` });
  await page.fill('#query', '/interfaces/interface/name | //config/mtu');
  assert.match(await read(page, '#verdict'), /^Valid/);
  assert.equal(await read(page, '#content :checked'), 'Detected: edit-config');
  assert.deepEqual(await page.locator('#answer b').allTextContents(), ['"eth2"', '1400']);
});

scenario('opens a dropped folder of OpenConfig, searches it, and keeps each place', async (page) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'openconfig-'));
  fs.mkdirSync(path.join(folder, 'models'));
  for (const [name, text] of Object.entries(MODULES)) fs.writeFileSync(path.join(folder, 'models', name), text);
  await page.click('#empty');
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  const count = Object.keys(MODULES).length;
  await page.waitForSelector(`#notice-text:text("Opened ${count} files.")`);
  fs.rmSync(folder, { recursive: true });
  assert.match(await read(page, '#verdict'), /^Valid/);
  assert.equal((await listed(page)).length, count);

  assert.ok((await page.getByRole('treeitem').count()) < 200);
  await page.getByLabel('Search the schema').fill('bgp neighbor config peer-as');
  await page.keyboard.press('Enter');
  const details = await read(page, '.yv-details');
  for (const fact of [/AS number of the peer/, /as-number/, /network-instances/]) assert.match(details, fact);

  const scrollOf = (editor) => page.locator(`${editor} .cm-scroller`).evaluate((box) => box.scrollTop);
  const find = async (editor, text) => {
    await page.focus(`${editor} .cm-content`);
    await page.keyboard.press('Control+f');
    await page.keyboard.type(text);
    await page.keyboard.press('Enter');
    await page.waitForSelector(`${editor} .cm-searchMatch-selected`);
  };
  await showView(page, 'Diagram');
  await read(page, '#view-diagram .cm-content');
  await find('#view-diagram', 'ospfv2');
  const place = await scrollOf('#view-diagram');
  assert.ok(place > 1000);
  await showView(page, 'Tree');
  assert.equal(await read(page, '.yv-details'), details);
  await showView(page, 'Diagram');
  assert.equal(await scrollOf('#view-diagram'), place);

  await choose(page, 'module', 'openconfig-network-instance@');
  await find('#module', 'container protocols');
  await choose(page, 'module', 'bgp types');
  assert.equal(await read(page, '#module-name'), 'openconfig-bgp-types');
  await choose(page, 'module', 'openconfig-network-instance@');
  await page.waitForSelector('#module .cm-line:has-text("container protocols")');
});

/** Adds up, in `window.bytes`, all that the page stores, and all that passes between it and its worker. */
function countBytes() {
  window.bytes = 0;
  const count = (value) => (window.bytes += JSON.stringify(value).length);
  for (const [type, name] of [
    [IDBObjectStore, 'put'],
    [Storage, 'setItem'],
    [History, 'replaceState'],
    [Worker, 'postMessage'],
  ]) {
    const method = type.prototype[name];
    type.prototype[name] = function (...values) {
      count(values);
      return method.apply(this, values);
    };
  }
  window.Worker = class extends Worker {
    constructor(url) {
      super(url);
      this.addEventListener('message', ({ data }) => count(data));
    }
  };
}

scenario(
  'stores and sends no more for a key with OpenConfig than with the example',
  async (page) => {
    const bytesOfKey = async () => {
      await page.evaluate(() => (window.bytes = 0));
      await typeAtEnd(page, '#data', '"mtu"', ' ');
      await read(page, '#verdict');
      await saved(page);
      return page.evaluate(() => window.bytes);
    };
    await bytesOfKey();
    const small = await bytesOfKey();
    await drop(page, MODULES);
    await read(page, '#verdict');
    await saved(page);
    assert.ok((await page.evaluate(() => window.bytes)) > 2_000_000);
    const large = await bytesOfKey();
    assert.ok(small > 500 && large < small * 1.1, `${large} bytes, against ${small}`);
  },
  countBytes,
);
