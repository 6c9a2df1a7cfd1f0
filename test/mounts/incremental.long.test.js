// Random writes in and around mounts. The oracles use registries that have no mounts.
const { test } = require('node:test');
const { Registry } = require('yang-ts');
const { moduleText } = require('../support/modules');
const { IMPORT_MOUNT, mountingRegistryOf } = require('../support/mounts');
const { assertCommitsAgree } = require('../tree/monkey');
const { MODULES, STARTS } = require('../tree/tangled');

const seeds = Number(process.env.SEEDS ?? 10);
const DIGIT = 'typedef d { type uint8 { range "0..3"; } }';
const ROOT = 'container root { mnt:mount-point m; }';
const IDS = [0, 1, 2];
const NAMES = Object.keys(MODULES);

const below = (point, rows) => rows.map((row) => ({ ...row, path: point + row.path }));
const ownRows = (registry, module) =>
  registry.paths().filter(({ path }) => path.lastIndexOf(':') === module.length + 1);
const passes = (registry, data) => registry.check(data).length === 0;
const boxesIn = (data) => data['h:box'] ?? [];
const boxOf = (body) => `${IMPORT_MOUNT} ${DIGIT} list box { key id; leaf id { type d; } ${body} }`;

function tangled(name) {
  const registry = new Registry({ strict: true });
  registry.parse(MODULES[name]);
  return registry;
}

/** The body of an entry, and the mounted data in one if its constraints apply. */
const POINTS = {
  'a container': [ROOT, ({ root }) => root ?? {}],
  'a list': ['mnt:mount-point m;', ({ id, ...mounted }) => mounted],
  'a presence container': ['container root { presence on; mnt:mount-point m; }', ({ root }) => root],
  'a case': ['choice kind { container root { mnt:mount-point m; } leaf other { type d; } }', ({ root }) => root],
  'a conditional container': [
    'leaf off { type d; } container root { when "not(../off = 0)"; mnt:mount-point m; }',
    ({ root, off }) => (off === 0 ? root && null : (root ?? {})),
  ],
};

/** @param names The module of all boxes, and then those of the boxes that have their own. */
function setupAt([body, mountedIn], [usual, ...others]) {
  const path = body.includes('root') ? '/h:box/root' : '/h:box';
  const boxWith = (id, data) => (body.includes('root') ? { id, root: data } : { id, ...data });
  const registry = mountingRegistryOf({ h: boxOf(body) });
  registry.mount('h:m', tangled(usual), { inline: others.length > 0 });
  for (const [id, name] of others.entries())
    registry.mount('h:m', tangled(name), { instance: path.replace('box', `box[id='${id}']`) });
  const alone = [usual, ...others].map(tangled);
  const fits = (data, id) => data === undefined || (data !== null && passes(alone[id + 1] ?? alone[0], data));
  return {
    registry,
    // An empty container is a rival to another case, but leaves no trace in the encoding for the other checks to see.
    rows: [
      ...ownRows(registry, 'h').filter((row) => row.path !== path || !body.includes('choice')),
      ...alone.flatMap((each) => below(path, each.paths())),
    ],
    start: { 'h:box': IDS.map((id) => boxWith(id, { 't:c': STARTS[others[id] ?? usual] })) },
    isValid: (data) => boxesIn(data).every((box) => fits(mountedIn(box), box.id)),
  };
}

for (const names of [...NAMES.map((name) => [name]), ...[0, 3, 6].map((first) => NAMES.slice(first, first + 3))]) {
  test(`with ${names.join(', ')} mounted, each instance is judged as if it stood alone`, () =>
    assertCommitsAgree(
      seeds,
      Object.values(POINTS).map((point) => setupAt(point, names)),
    ));
}

const LENDER = `${DIGIT} container c { leaf mode { type d; default 1; } leaf-list lane { type d; }
  list port { key id; ordered-by user; leaf id { type d; } leaf zone { type d; } leaf v { type d; default 1; } leaf-list lane { type d; } } }`;
const BORROWER = `import t { prefix t; } container b {
  leaf main { type leafref { path "/t:c/t:port/t:id"; } }
  leaf few { type t:d; must "count(/t:c/t:port) != ."; }
  leaf lanes { type leafref { path "/t:c/t:lane"; } }
  container np { presence on; leaf first { type leafref { path "/t:c/t:port/t:id"; } default 1; } }
  list user { key id; must "not(/t:c/t:port[t:id = current()/id]/t:v = 0)"; leaf id { type t:d; }
    leaf to { type leafref { path "/t:c/t:port/t:id"; } must "deref(.)/../t:v != 2"; }
    leaf-list ports { type leafref { path "/t:c/t:port/t:id"; } }
    leaf value { type leafref { path "/t:c/t:port/t:v"; } }
    leaf lane { type leafref { path "/t:c/t:port[t:id = current()/../id]/t:lane"; } }
    leaf absent { type t:d; must "not(/t:c/t:port[t:id = current()])"; }
    leaf on { when "not(/t:c/t:port[t:id = current()/../id]/t:v = 3)"; type t:d; }
    leaf need { when "/t:c/t:port[t:id = current()/../id]/t:lane = 3"; type t:d; mandatory true; }
    leaf soft { when "/t:c/t:mode = 2"; type t:d; default 2; }
    leaf sees { type t:d; must "not(. = ../soft) and sum(//t:v) < 7"; }
    leaf at { type instance-identifier; } } }`;

const portsIf = (test) => (c, box) => ({ port: c.port?.filter((port) => test(port, box, c)) });
const inZone = portsIf(({ zone }, { id }) => zone === id % 2);

/** Parent references, each with the part of the lender's container that it selects for a box. */
const REFERENCES = [
  ['/t:c', (c) => c],
  ['/t:c/port[zone = current()/../id mod 2]', inZone],
  ['../../t:c/port[zone = current()/../id mod 2]', inZone],
  ['/t:c/port[id = current()/../pick]', portsIf(({ id }, { pick }) => id === pick)],
  ['/t:c/port[zone != ../mode + 1]', portsIf(({ zone }, _, { mode = 1 }) => zone !== undefined && zone !== mode + 1)],
  [
    '/t:c/port[not(../port[id = current()/../id]/zone = 2)]',
    portsIf((_, box, { port }) => !port.some(({ id, zone }) => id === box.id && zone === 2)),
  ],
  ['/t:c/port[position() < 4]', (c) => ({ port: c.port?.slice(0, 3) })],
  [
    '/t:c/port[zone < 2] | /t:c/lane[. > 0]',
    (c) => ({ ...portsIf(({ zone }) => zone < 2)(c), lane: c.lane?.filter(Boolean) }),
  ],
];

const PORTS = { port: [0, 1, 2, 3].map((id) => ({ id, zone: id % 2 })) };
const borrowing = (bodies) => mountingRegistryOf(bodies, { sources: { t: moduleText('t', LENDER) } });

function setupBorrowing(parentReference, selected, isNested) {
  const registry = mountingRegistryOf({ t: LENDER, h: boxOf(`leaf pick { type d; } ${ROOT}`) });
  const inner = borrowing({ b: BORROWER });
  const middle = borrowing({ n: `${IMPORT_MOUNT} import t { prefix t; } ${ROOT}` });
  middle.mount('n:m', inner, { parentReference: '/t:c' });
  registry.mount('h:m', isNested ? middle : inner, { parentReference });
  const together = mountingRegistryOf({ t: LENDER, b: BORROWER });
  const wrap = (data) => (isNested ? { 'n:root': data } : data);
  const fits = (c, box) =>
    passes(together, { 't:c': selected(c, box), 'b:b': (isNested ? box.root?.['n:root'] : box.root)?.['b:b'] });
  const boxes = IDS.map((id) => ({ id, pick: id, root: wrap({ 'b:b': { user: [{ id, to: id }] } }) }));
  const rows = inner.paths().filter(({ path }) => path.startsWith('/b:'));
  return {
    registry,
    rows: [...ownRows(registry, 'h'), ...below(isNested ? '/h:box/root/n:root' : '/h:box/root', rows)],
    start: { 't:c': PORTS, 'h:box': boxes },
    isValid: (data) => boxesIn(data).every((box) => fits(data['t:c'] ?? {}, box)),
  };
}

for (const [parentReference, selected] of REFERENCES) {
  test(`with the parent reference ${parentReference}, a mount and one within it see what it selects`, () =>
    assertCommitsAgree(
      seeds,
      [false, true].map((isNested) => setupBorrowing(parentReference, selected, isNested)),
    ));
}

function setupWithNamesakes(name, parentReference) {
  const registry = mountingRegistryOf({ h: boxOf(ROOT) });
  registry.parse(MODULES[name]);
  registry.mount('h:m', tangled(name), { parentReference });
  const data = { 't:c': STARTS[name] };
  return {
    registry,
    rows: [...ownRows(registry, 'h'), ...below('/h:box/root', tangled(name).paths())],
    start: { ...data, 'h:box': IDS.map((id) => ({ id, root: data })) },
  };
}

for (const name of NAMES) {
  test(`with ${name} both mounted and borrowed, a commit agrees with a check from scratch`, () =>
    assertCommitsAgree(
      seeds,
      ['/t:c/*[not(id = current()/../id)]', '../../t:c'].map((path) => setupWithNamesakes(name, path)),
    ));
}
