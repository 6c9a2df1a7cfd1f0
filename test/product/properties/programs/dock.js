// The schema that random programs run on, with random data for it and a plain statement of what it allows.

const MODULE = `module m { yang-version 1.1; namespace "urn:m"; prefix m;
  grouping box {
    leaf n { type uint8 { range 0..9; } }
    leaf-list tag { type string; ordered-by user; }
    container lid { leaf n { type uint8 { range 0..9; } } }
    anydata notes;
  }
  grouping crates { list crate { key id; ordered-by user; leaf id { type string; } uses box; } }
  container dock {
    container left { uses box; uses crates; }
    container right { presence on; uses box; uses crates; }
    uses crates;
    KEYLESS
  }
}`;

const moduleFor = (strict) => MODULE.replace('KEYLESS', strict ? '' : 'list row { uses box; }');

const BOX = { tag: 'tags', lid: 'lid', notes: 'free' };

/** For each kind of object, the kinds of its members that are objects. For an array, that of its items. */
const MEMBERS = {
  dock: { left: 'side', right: 'side', crate: 'crates', row: 'rows' },
  side: { ...BOX, crate: 'crates' },
  crate: BOX,
  row: BOX,
  lid: {},
  free: { inner: 'free', items: 'frees', marks: 'marks' },
};
const ITEMS = { crates: 'crate', rows: 'row', frees: 'free', tags: undefined, marks: undefined };

const isArrayKind = (kind) => kind in ITEMS;
const isListKind = (kind) => kind === 'crates' || kind === 'rows';
const kindBelow = (kind, name) => (isArrayKind(kind) ? ITEMS[kind] : MEMBERS[kind][name]);

function generator({ below, pick }, strict) {
  const letter = () => pick([...'abcdefgh']);
  // Now and then it is out of range.
  const number = () => (below(25) === 0 ? 77 : below(10));
  const members = (kind) => Object.entries(MEMBERS[kind]).filter(([name]) => !strict || name !== 'row');
  function value(kind, depth = 0) {
    if (kind === undefined) return letter();
    if (isArrayKind(kind)) {
      const names = [...new Set(Array.from({ length: below(5) }, letter))];
      const item = (name) =>
        ITEMS[kind] ? { ...value(ITEMS[kind], depth + 1), ...(kind === 'crates' && { id: name }) } : name;
      return names.map(item);
    }
    const object = kind === 'dock' ? {} : { n: below(10), ...(kind === 'crate' && { id: letter() }) };
    for (const [name, below_] of members(kind)) if (below(3 + 2 * depth) < 2) object[name] = value(below_, depth + 1);
    return object;
  }
  return { below, pick, letter, number, members, value };
}

/** Whether the schema allows plain data. */
function isValid(data, kind = 'dock') {
  if (kind === undefined) return true;
  if (isArrayKind(kind)) {
    const names = kind === 'crates' ? data.map(({ id }) => id) : kind === 'tags' ? data : [];
    return new Set(names).size === names.length && data.every((item) => isValid(item, ITEMS[kind]));
  }
  if ((kind !== 'free' && data.n > 9) || (kind === 'crate' && data.id === undefined)) return false;
  return Object.entries(MEMBERS[kind]).every(([name, below]) => !data[name] || isValid(data[name], below));
}

module.exports = { generator, isArrayKind, isListKind, isValid, kindBelow, MEMBERS, moduleFor };
