// A model with every kind of node that an edit can meet, and random configurations of it.
const seeded = require('../support/random');

const bodies = {
  yard: `
    identity cargo; identity coal { base cargo; } identity grain { base cargo; }
    typedef mark { type union { type uint8; type boolean; type string; } }
    leaf motto { type string; }
    list shed { key id; ordered-by user; leaf id { type mark; } leaf size { type uint8; } }
    container yard {
      leaf gauge { type uint16 { range 600..2000; } default 1435; }
      leaf lit { type empty; }
      leaf lamps { when '../lit'; type uint8; }
      leaf-list tag { type mark; }
      leaf-list route { type mark; ordered-by user; }
      container gate { presence 'There is a gate.'; leaf width { type uint8; } }
      anydata notes;
      list track {
        key name; ordered-by user;
        leaf name { type string; }
        leaf length { type uint16; }
        leaf load { config false; type uint8; }
        list wagon {
          key 'cargo number'; ordered-by user;
          leaf number { type mark; }
          leaf cargo { type identityref { base cargo; } }
          leaf tons { type decimal64 { fraction-digits 1; } }
        }
        choice power {
          leaf diesel { type empty; }
          container wire { leaf volts { type uint16; } leaf-list mast { type uint8; ordered-by user; } }
          case steam {
            list tank { key id; leaf id { type mark; } }
            choice fuel { leaf wood { type boolean; } container oil { presence 'It burns oil.'; } }
          }
        }
      }
    }`,
  crew: `import yard { prefix y; }
    identity mail { base y:cargo; }
    augment /y:yard/y:track { container crew { leaf chief { type string; } leaf carries { type identityref { base y:cargo; } } } }`,
};

const MARKS = [0, 7, 200, true, 'seven', '300', 'a,b', "it's", '<&"', `'"`, ' x ', ''];
const NAMES = ['a', 'b', 'c/1', "d'", 'e"', `f'"`, 'g]', 'h\n'];
const CARGOES = ['yard:coal', 'yard:grain', 'crew:mail'];

/** Gives a function that makes one valid configuration after another. */
function configurations(seed, marks = MARKS) {
  const { below, chance, pick } = seeded(seed);
  const maybe = (make) => (chance(0.6) ? make() : undefined);
  const some = (items) => {
    const left = [...items];
    const taken = Array.from(
      { length: below(Math.min(items.length, 6) + 1) },
      () => left.splice(below(left.length), 1)[0],
    );
    return taken.filter((item, index) => taken.findIndex((other) => `${other}` === `${item}`) === index);
  };
  const power = () =>
    pick([
      () => ({}),
      () => ({ diesel: [null] }),
      () => ({ wire: { volts: maybe(() => below(2)), mast: some([1, 2, 3, 4]) } }),
      () => ({ tank: some(marks).map((id) => ({ id })), ...pick([{}, { wood: chance(0.5) }, { oil: {} }]) }),
    ])();
  const wagons = () =>
    some(CARGOES.flatMap((cargo) => marks.slice(0, 2).map((number) => [cargo, number]))).map(([cargo, number]) => ({
      cargo,
      number,
      tons: maybe(() => pick(['1.5', '2.0'])),
    }));
  const track = (name) => ({
    name,
    length: maybe(() => below(2)),
    wagon: wagons(),
    ...power(),
    'crew:crew': maybe(() => ({ chief: maybe(() => pick(NAMES)), carries: maybe(() => pick(CARGOES)) })),
  });
  const yard = () => ({
    gauge: maybe(() => pick([1000, 1435])),
    ...maybe(() => ({ lit: [null], lamps: maybe(() => below(2)) })),
    tag: some(marks),
    route: some(marks),
    gate: maybe(() => ({ width: maybe(() => below(2)) })),
    notes: maybe(() => ({ line: pick(['x', 'y']) })),
    track: some(NAMES).map(track),
  });
  return () =>
    JSON.stringify({
      'yard:motto': maybe(() => pick(NAMES)),
      'yard:shed': some(marks).map((id) => ({ id, size: maybe(() => below(2)) })),
      'yard:yard': chance(0.9) ? yard() : undefined,
    });
}

/** The data of a store, without the order that the system chooses and the containers that mean nothing. */
function contentOf(store) {
  const isEmpty = (value) => typeof value === 'object' && Object.keys(value).length === 0;
  return JSON.parse(store.encode(), (name, value) => {
    if (name === 'tag' || name === 'tank') return value.map((each) => JSON.stringify(each)).sort();
    return ['yard:yard', 'wire', 'crew:crew'].includes(name) && isEmpty(value) ? undefined : value;
  });
}

module.exports = { bodies, configurations, contentOf };
