/** What JSON makes of a value. */
const json = (value) => (value === undefined ? undefined : JSON.parse(JSON.stringify(value)));

/** A crash is not a refusal. */
const verdict = (error) => (/^(Type|Range|Reference)Error$/.test(error.name) ? 'crashes' : 'refused');

/** What `action` gives, or how it fails. */
function attempt(action) {
  try {
    const result = action();
    return result instanceof Promise ? result.catch(verdict) : result;
  } catch (error) {
    return verdict(error);
  }
}

const moduleOf = (body, name = 'm') => `module ${name} { namespace "urn:${name}"; prefix ${name}p; ${body} }`;

const SHOP = moduleOf(`
  container shop {
    leaf name { type string; }
    leaf floors { type uint8; default 1; }
    leaf visits { type uint32; config false; }
    leaf-list tags { type string; }
    container owner { leaf age { type uint8; } }
    list item { key id; leaf id { type string; } leaf price { type uint8; } container size { leaf w { type uint8; } } }
    list shelf { key "row col"; leaf row { type string; } leaf col { type uint8; } leaf load { type uint8; } }
  }`);

const shopData = () => ({
  'm:shop': {
    name: 'corner',
    tags: ['x', 'y'],
    owner: { age: 40 },
    item: [
      { id: 'a', price: 1, size: { w: 5 } },
      { id: 'b', price: 2 },
    ],
    shelf: [{ row: 'a', col: 10, load: 3 }],
  },
});

module.exports = { attempt, json, moduleOf, SHOP, shopData };
