const assert = require('node:assert/strict');
const fs = require('node:fs');
const { choose, drop, listed, read, saved, scenarios, showView, typeAtEnd } = require('../support/playground');

const scenario = scenarios();

scenario('marks a fault as it is typed, goes to it, and runs a query once it is mended', async (page) => {
  await typeAtEnd(page, '#data', '"mtu"', '0');
  assert.match(await read(page, '#faults'), /^wanted.json:14\s+Found 90000/);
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
  await page.waitForSelector('#data-name:text("wanted.xml")');
  assert.match(await read(page, '#data .cm-content'), /<mtu>9000<\/mtu>/);
  assert.equal(await read(page, '#verdict'), 'Valid');
  await showView(page, 'Types');
  assert.match(await read(page, '#view-types .cm-content'), /export (interface|type)/);
});

const STORAGES = {
  working: undefined,
  blocked: () => {
    for (const name of ['localStorage', 'sessionStorage', 'indexedDB']) {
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
    assert.match(await read(page, '#view-tree'), /switch/);
    assert.ok(await page.isVisible('#view-stale'));
    await page.keyboard.type(' type str');
    await page.reload();
    assert.equal(await read(page, '#verdict'), '1 fault');
    assert.match(await read(page, '#module .cm-content'), /leaf half \{ type str/);
    assert.match(await read(page, '#view-tree'), /switch/);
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
  await showView(page, 'Types');
  await page.focus('#view-types .cm-content');
  for (let turn = 0; turn < 9 && !(await read(page, '#view-types .cm-content')).includes(markup); turn++) {
    await page.keyboard.press('PageDown', { delay: 100 });
  }
  assert.ok((await read(page, '#view-types .cm-content')).includes(markup));
  assert.equal(await page.locator('main img').count(), 0);
  await page.click('#module-remove');
  assert.match(await read(page, '#faults'), /^part\s+Warning: No open module includes/m);
  await page.click('#undo');
  assert.equal(await read(page, '#verdict'), 'Valid');
});

scenario('lists a fault of an imported module once, and a click opens its file', async (page) => {
  await drop(page, {
    't.yang': 'module campus-types { namespace "urn:t"; prefix t;\n typedef vlan-id { type unit8; } }',
  });
  await choose(page, 'module', 'campus');
  assert.equal((await read(page, '#faults')).match(/campus-types:2/g).length, 1);
  await page.locator('#faults button', { hasText: 'campus-types:2' }).click();
  assert.match(await read(page, '#module .cm-activeLine'), /unit8/);
});

scenario('follows the dialect and the content', async (page) => {
  await drop(page, { 'state.json': '{"campus:switch": {"port": [{"name": "eth1", "up": true, "mtu": "100"}]}}' });
  await page.selectOption('#content', 'config');
  assert.equal(await read(page, '#verdict'), '2 faults');
  await page.selectOption('#content', 'all');
  assert.equal(await read(page, '#verdict'), '1 fault');
  await page.selectOption('#dialect', 'default');
  assert.equal(await read(page, '#verdict'), 'Valid');
});

const CAMPUS = ['campus', 'campus-types'];

scenario('undoes a double click, even after typing', async (page) => {
  await typeAtEnd(page, '#module', 'prefix c;', ' // mine');
  await page.dblclick('#reset');
  await typeAtEnd(page, '#data', '"mtu"', ' ');
  await page.click('#undo');
  assert.match(await read(page, '#module .cm-content'), /\/\/ mine/);

  await page.dblclick('#module-remove');
  assert.deepEqual(await listed(page), []);
  await typeAtEnd(page, '#data', '"mtu"', '77');
  await page.dblclick('#undo');
  assert.deepEqual(await listed(page), CAMPUS);
  assert.match(await read(page, '#module .cm-content'), /\/\/ mine/);
  assert.match(await read(page, '#data .cm-content'), /9000 77/);
});

scenario('redoes what was typed after a step, and keeps replaced work across a reload', async (page) => {
  await typeAtEnd(page, '#module', 'prefix c;', ' // mine');
  await page.click('#empty');
  assert.equal(await read(page, '#verdict'), 'Empty');
  await page.click('#module-add');
  await page.keyboard.type('// new');
  await page.click('#undo');
  await page.click('#redo');
  assert.match(await read(page, '#module .cm-content'), /\/\/ new/);
  await saved(page);
  await page.reload();
  await read(page, '#verdict');
  assert.deepEqual(await listed(page), ['module-1']);
  await page.click('#saved-work');
  await Promise.all([page.waitForEvent('load'), page.click('#saved-list button:text("Open")')]);
  assert.match(await read(page, '#module .cm-content'), /\/\/ mine/);
});

for (const [state, prepare] of [
  ['with', undefined],
  ['without', () => delete Navigator.prototype.locks],
]) {
  const steps = async (older, openTab) => {
    await typeAtEnd(older, '#module', 'prefix c;', ' // first');
    await saved(older);
    const newer = await openTab();
    await typeAtEnd(newer, '#module', 'prefix c;', ' second');
    await saved(newer);
    await typeAtEnd(older, '#module', 'prefix c;', ' third');
    await saved(older);
    await typeAtEnd(newer, '#module', 'prefix c;', ' fourth');
    await saved(newer);
    await older.reload();
    assert.match(await read(older, '#module .cm-content'), /\/\/ first third\n/);
    await newer.close();
    assert.match(await read(await openTab(), '#module .cm-content'), /\/\/ first second fourth\n/);
  };
  scenario(`keeps the work of two tabs apart, ${state} locks`, steps, prepare);
}

scenario(
  'does not say "Saved" when the storage is full',
  async (page) => {
    await typeAtEnd(page, '#data', '"mtu"', ' ');
    await page.waitForSelector('#saved.failed');
    assert.match(await read(page, '#saved'), /^Not saved/);
  },
  () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full.', 'QuotaExceededError');
    };
  },
);

scenario(
  'opens the work that release 0.1.0 saved',
  async (page) => {
    assert.deepEqual(await listed(page), ['a', 'b']);
    assert.equal(await read(page, '#module-name'), 'b');
    assert.match(await read(page, '#answer'), /\/b:up\s+true/);
    assert.equal(await page.inputValue('#dialect'), 'default');
    await saved(page);
  },
  () => {
    const modules = ['a', 'b'].map(
      (name) => `module ${name} { namespace "urn:${name}"; prefix p; leaf up { config false; type boolean; } }`,
    );
    const work = {
      modules,
      active: 1,
      data: '{"b:up":true}',
      query: '/b:up',
      strict: false,
      content: 'all',
      views: {},
      time: 1,
    };
    localStorage.setItem('yang-ts-playground', JSON.stringify(work));
  },
);

scenario('keeps each dropped file or says why not, and tells kinds by content', async (page) => {
  const revision = (date, leaf) =>
    `module m { namespace "urn:m"; prefix m; revision ${date}; leaf ${leaf} { type string; } }`;
  await drop(page, [
    ['m.yang', revision('2024-01-01', 'new')],
    ['m.txt', revision('2020-01-01', 'old')],
    ['reply.txt', '{"m:new": "a"}'],
    ['reply.txt', Buffer.from('\ufeff<new xmlns="urn:m">é</new>', 'utf16le')],
    ['latin.json', Buffer.from('{\n"m:new": "é"}', 'latin1')],
    ['latin.yang', Buffer.from('module l { namespace "urn:l"; prefix l; description "Café"; }', 'latin1')],
    ['LICENSE', 'All rights reserved.'],
  ]);
  const notice = await read(page, '#notice');
  assert.match(notice, /Opened 5 files of 7/);
  assert.match(notice, /latin.json was not opened. Line 2: Found bytes that are not UTF-8/);
  assert.match(notice, /LICENSE was not opened/);
  assert.match(notice, /latin.yang is not UTF-8.*read as Windows-1252/);
  assert.deepEqual(await listed(page), [...CAMPUS, 'l', 'm2024-01-01', 'm2020-01-01']);
  assert.deepEqual(await listed(page, 'data'), ['reply (2).txt', 'reply.txt', 'running.json', 'wanted.json']);
  assert.match(await read(page, '#module .cm-content'), /Café/);
  assert.match(await read(page, '#data .cm-content'), />é</);
  assert.equal(await read(page, '#verdict'), 'Valid, 2 warnings');
  assert.match(await read(page, '#faults'), /m@2024-01-01 is newer/);
});

scenario('turns features off, and takes a faulty module when lenient', async (page) => {
  const module = (type) => `module f { namespace "urn:f"; prefix f; feature fast;
    leaf speed { if-feature fast; type uint8; } leaf mode { type ${type}; } }`;
  await drop(page, { 'f.yang': module('string'), 'f.json': '{"f:speed": 1}' });
  assert.equal(await read(page, '#verdict'), 'Valid');
  await page.click('#features');
  await page.getByLabel('f:fast').uncheck();
  assert.match(await read(page, '#faults'), /feature/);
  await page.click('#features-all');
  await page.click('#features-dialog button:text("Close")');
  await drop(page, { 'f.yang': module('vendor:mode') });
  assert.equal(await read(page, '#verdict'), '1 fault');
  await page.check('#lenient');
  assert.equal(await read(page, '#verdict'), 'Valid, 1 warning');
});

scenario('reads the reply to an rpc, and names its own field when several fit', async (page) => {
  const rpc = (name) => `rpc ${name} { output { leaf lost { type uint8; } } }`;
  await drop(page, {
    'p.yang': `module p { namespace "urn:p"; prefix p; ${rpc('ping')} ${rpc('trace')} }`,
    'reply.txt': '<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><lost xmlns="urn:p">3</lost></rpc-reply>',
  });
  assert.match(await read(page, '#faults'), /the field "Operation"/);
  assert.equal(await read(page, '#content :checked'), 'Detected: RPC reply');
  await page.fill('#operation', '/p:trace');
  await page.fill('#query', '//p:lost');
  assert.equal(await read(page, '#verdict'), 'Valid');
  assert.match(await read(page, '#answer'), /\/p:trace\/.*lost\s+3/);
});

scenario('shows a difference as an edit-config, which it copies and downloads', async (page) => {
  await showView(page, 'Diff');
  assert.match(await read(page, '#view-diff .cm-content'), /~ \/campus:switch\/vlan=20\/label: "visitors" -> "guests"/);
  await page.selectOption('#diff-form', 'edit-config');
  assert.match(await read(page, '#view-diff .cm-content'), /<port nc:operation="delete">\s+<name>eth3/);
  await page.click('#copy');
  await page.waitForSelector('#notice');
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(copied, /^<switch /);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  assert.equal(download.suggestedFilename(), 'edit-config.xml');
  assert.equal(fs.readFileSync(await download.path(), 'utf8'), copied);

  await drop(page, { 'edit.xml': copied });
  await page.selectOption('#diff-form', 'lines');
  assert.match(await read(page, '#view-diff .cm-content'), /^- \/campus:switch\/port=eth3/m);
});

scenario('completes names in the data', async (page) => {
  await typeAtEnd(page, '#data', '"uplink"', ' "vl');
  await page.locator('#data .cm-completionLabel', { hasText: 'vlan' }).click();
  await page.keyboard.type('10,');
  assert.match(await read(page, '#data .cm-content'), /"uplink": true, "vlan": 10,/);
  assert.equal(await read(page, '#verdict'), 'Valid');
});

scenario('resizes its panes, and at 390 px shows a message below its line', async (page) => {
  const box = (selector) => page.locator(selector).boundingBox();
  const { width } = await box('#module-pane');
  const { x, y } = await box('#split-modules');
  await page.mouse.move(x + 5, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + 105, y + 50);
  await page.mouse.up();
  assert.ok(Math.abs((await box('#module-pane')).width - width - 100) < 2);

  await typeAtEnd(page, '#data', '"mtu"', '0');
  await page.setViewportSize({ width: 390, height: 800 });
  assert.match(await read(page, '#data .cm-line:has(.cm-lintRange-error) + .cm-message'), /^Found 90000/);
  const message = await box('#data .cm-message');
  assert.ok(message.height > 0 && message.x + message.width <= 390);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});
