const Yang = require('yang-ts');

const BODY = `
  grouping box { leaf n { type uint8; } leaf-list tag { type string; } container lid { leaf colour { type string; } } }
  container dock {
    container left { uses box; }
    container right { uses box; }
    list crate { key id; ordered-by user; min-elements 1; leaf id { type string; } uses box; }
    list spare { key id; leaf id { type string; } uses box; }
    leaf flags { type bits { bit a; bit b; bit c; } }
    anydata notes;
  }`;

const MODULE = `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${BODY} }`;

const initial = () => ({
  left: { n: 1, tag: ['x', 'y'], lid: { colour: 'red' } },
  right: { n: 2 },
  crate: [
    { id: 'a', n: 1, tag: ['up'], lid: { colour: 'blue' } },
    { id: 'b', n: 2 },
    { id: 'c', n: 3 },
  ],
  notes: { by: { name: 'kim' }, log: [{ at: 1 }, { at: 2 }] },
});

/** Committed data, as its model and as the data object of its one container. */
async function openDock({ strict = false, bindings = {} } = {}) {
  const model = new Yang.Registry({ strict }).parse(MODULE).bind(bindings)({ 'm:dock': initial() });
  await model.commit();
  return { model, dock: model['m:dock'] };
}

const ids = (list) => list.map(({ id }) => id).join('');

const json = (value) => JSON.parse(JSON.stringify(value));

module.exports = { BODY, ids, initial, json, MODULE, openDock };
