const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const Yang = require('yang-ts');
const verdictsOf = require('../product/browser/bundle-verdicts');
const { launch, serve } = require('../support/chromium');

const root = path.join(__dirname, '../..');
const CASES = path.join(root, '../shared/conformance/cases');

/** The design's opening example, and what else the page does under its policy. */
async function example() {
  const { Yang } = globalThis;
  const refusal = (action) => {
    try {
      action();
    } catch (error) {
      return error.name;
    }
  };
  const o = Yang('container foo { leaf a { type uint8; } }')({ foo: { a: 7 } });
  const write = refusal(() => {
    o.foo.a = 300;
  });
  const registry = new Yang.Registry({ fetch: (name) => fetch(`${name}.yang`) });
  const jukebox = (await registry.load('jukebox')).bind({ '/play': (_, { song }) => ({ playing: song }) });
  const artist = [
    { name: 'Ada', album: [{ name: 'I' }, { name: 'II' }, { name: 'III' }] },
    { name: 'Bo', album: [{ name: 'I' }] },
  ];
  const model = jukebox({ 'jukebox:jukebox': { library: { artist }, player: { gap: 1 } } });
  const names = model.find('/jukebox/library/artist[count(album) > 2]/name').map(({ data }) => data);
  model.get('/jukebox/player').gap = 0.5;
  await model.commit();
  model.get('/jukebox/player').gap = 2;
  await model.revert();
  const { playing } = await model.in('/play').do({ song: 'x' });
  const twin = await import('./yang.mjs');
  return {
    evaluation: refusal(() => new Function('')),
    write,
    a: o.foo.a,
    names,
    gap: model.get('/jukebox/player').gap,
    playing,
    twin: twin.parse('leaf a { type uint8; }').tag,
  };
}

const FILES = {
  'index.html': ['yang', 'verdicts', 'example'].map((name) => `<script src="${name}.js"></script>`).join(''),
  'yang.js': fs.readFileSync(path.join(root, 'dist/yang.js')),
  'yang.mjs': fs.readFileSync(path.join(root, 'dist/yang.mjs')),
  'verdicts.js': fs.readFileSync(require.resolve('../product/browser/bundle-verdicts')),
  'example.js': `var outcome = (${example})();`,
  'jukebox.yang': `module jukebox { namespace "urn:jukebox"; prefix j;
    import ietf-inet-types { prefix inet; }
    container jukebox {
      container library { list artist { key name; leaf name { type string; } list album { key name; leaf name { type string; } } } }
      container player { leaf gap { type decimal64 { fraction-digits 1; } } leaf port { type inet:port-number; } }
    }
    rpc play { input { leaf song { type string; } } output { leaf playing { type string; } } }
  }`,
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yang-browser-'));
let server;
let browser;
let page;

before(async () => {
  for (const [name, content] of Object.entries(FILES)) fs.writeFileSync(path.join(folder, name), content);
  server = await serve(folder, { 'content-security-policy': "default-src 'self'" });
  browser = await launch();
  page = await browser.newPage();
  await page.goto(server.url);
});

after(async () => {
  await browser?.close();
  await server?.close();
  fs.rmSync(folder, { recursive: true });
});

test('the opening example runs in a page that forbids eval', async () => {
  assert.deepEqual(await page.evaluate(() => globalThis.outcome), {
    evaluation: 'EvalError',
    write: 'YangError',
    a: 7,
    names: ['Ada'],
    gap: 0.5,
    playing: 'x',
    twin: 'a',
  });
});

/** The bundled modules lie elsewhere in a browser. */
const placeless = (text) => JSON.parse(text.replaceAll(path.join(root, 'schemas'), 'yang-ts/schemas'));

for (const file of fs.readdirSync(CASES)) {
  const groups = JSON.parse(fs.readFileSync(path.join(CASES, file), 'utf8')).filter((g) => !g.load && !g.corpus);
  if (groups.length === 0) continue;
  test(`Chromium gives Node's verdicts, messages and output for ${file}`, async (t) => {
    const run = (text) => JSON.stringify(JSON.parse(text).map((group) => verdictsOf(Yang, group)));
    const inPage = JSON.parse(await page.evaluate(run, JSON.stringify(groups)));
    const inNode = placeless(run(JSON.stringify(groups)));
    for (const [index, { name }] of groups.entries()) {
      assert.deepEqual({ [name]: inPage[index] }, { [name]: inNode[index] });
    }
    t.diagnostic(`${inPage.flat().length} verdicts`);
  });
}
