const assert = require('node:assert/strict');
const { after, test } = require('node:test');
const { Window } = require('happy-dom');
const { ids, initial, openDock } = require('../../model/dock');

// React and Vue look for a document when they are loaded.
const window = new Window();
const { document, Element, SVGElement } = window;
Object.assign(globalThis, { window, document, Element, SVGElement, IS_REACT_ACT_ENVIRONMENT: true });
if (!globalThis.navigator) globalThis.navigator = window.navigator;
after(() => window.happyDOM.close());

const React = require('react');
const { createRoot } = require('react-dom/client');
const Vue = require('vue');

test('React shows each write and revert, and draws again only the entry that changed', async () => {
  const { model, dock } = await openDock({ strict: true });
  const drawn = [];
  const Crate = React.memo(({ crate: { id, n } }) => drawn.push(id) && `${id}${n} `);
  const { subscribe, snapshot } = dock.crate;
  const Crates = () =>
    React.useSyncExternalStore(subscribe, snapshot).map((crate) =>
      React.createElement(Crate, { key: crate.id, crate }),
    );
  const page = document.createElement('div');
  const root = createRoot(page);
  const shownAfter = async (action) => {
    await React.act(async () => void (await action()));
    return page.textContent;
  };
  assert.equal(await shownAfter(() => root.render(React.createElement(Crates))), 'a1 b2 c3 ');
  assert.equal(await shownAfter(() => (dock.crate[1].n = 9)), 'a1 b9 c3 ');
  assert.equal(await shownAfter(() => model.revert()), 'a1 b2 c3 ');
  assert.equal(await shownAfter(() => root.unmount()), '');
  assert.deepEqual(drawn, [...'abcbb']);
});

async function shownByVue(setup, ...actions) {
  const page = document.createElement('div');
  Vue.createApp({ setup }).mount(page);
  const shown = [page.textContent];
  for (const action of actions) {
    await action();
    await Vue.nextTick();
    shown.push(page.textContent);
  }
  return shown;
}

test('Vue shows each write and revert of a snapshot in a shallowRef', async () => {
  const { model, dock } = await openDock({ strict: true });
  const setup = () => {
    const state = Vue.shallowRef(dock.snapshot());
    Vue.onScopeDispose(dock.subscribe(() => (state.value = dock.snapshot())));
    return () => ids(state.value.crate);
  };
  assert.deepEqual(
    await shownByVue(
      setup,
      () => dock.crate.shift(),
      () => model.revert(),
    ),
    ['abc', 'bc', 'abc'],
  );
});

test("writes through Vue's reactive wrapper are checked, and drawn", async () => {
  const { model } = await openDock({ strict: true });
  const wrapped = Vue.reactive(model);
  const { crate } = wrapped['m:dock'];
  const edits = [
    () => crate.push({ id: 'd' }),
    () => crate.splice(0, 1),
    () => crate.unshift(crate.pop()),
    () => (crate[0].id = 'z'),
  ];
  assert.deepEqual(await shownByVue(() => () => ids(crate), ...edits), ['abc', 'abcd', 'bcd', 'dbc', 'zbc']);
  assert.throws(() => (crate[0].n = 300), { code: 'invalid-value' });
  await wrapped.commit();
  assert.deepEqual([ids(model.get('/dock/crate')), wrapped.name], ['zbc', 'm']);
});

test("Vue's markRaw marks the object, and not the data", async () => {
  const { model, dock } = await openDock({ strict: true });
  assert.equal(Vue.reactive({ dock: Vue.markRaw(dock) }).dock, dock);
  assert.deepEqual([dock.toJSON(), model.changed], [initial(), false]);
});
