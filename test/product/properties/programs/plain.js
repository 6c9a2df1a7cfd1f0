// Plain data, kept to the few ways in which live data differs from it. The guide lists them.
const { isDeepStrictEqual } = require('node:util');
const { isArrayKind, isListKind, kindBelow, MEMBERS } = require('./dock');

const copy = (value) => (value === undefined ? value : JSON.parse(JSON.stringify(value)));

/** Data as it is compared: without gaps, and without the difference between an empty list and none. */
function normal(value, kind) {
  if (kind === undefined || value === undefined) return value;
  if (isArrayKind(kind)) return [...value].filter((item) => item != null).map((item) => normal(item, kindBelow(kind)));
  const members = Object.entries(value).map(([name, member]) => [name, normal(member, kindBelow(kind, name))]);
  const isNothing = ([name, member]) =>
    member === undefined || (kind !== 'free' && name !== 'notes' && member.length === 0);
  return Object.fromEntries(members.filter((member) => !isNothing(member)));
}

class PlainData {
  /** For each object that was ever in the data: its kind, its parent, and its name there. */
  #homes = new WeakMap();
  #present = new Set();
  #shownRemoved = new WeakSet();

  constructor(root, strict) {
    this.root = root;
    this.strict = strict;
    this.settle();
  }

  has(object) {
    return this.#present.has(object);
  }

  kindOf(object) {
    return this.#homes.get(object).kind;
  }

  /** Whether an object is, or is inside, an item of an array that has no keys to know it by. */
  isInKeyless(object) {
    const { parent, kind } = this.#homes.get(object);
    return kind === 'row' || (parent !== undefined && (this.kindOf(parent) === 'frees' || this.isInKeyless(parent)));
  }

  /** Makes a copy of each object that a step assigned to a new place. An absent list becomes an empty array. */
  settle() {
    const before = this.#present;
    this.#present = new Set();
    const visit = (given, kind, parent, name) => {
      const home = this.#homes.get(given);
      const isHome = before.has(given) && home.parent === parent && home.name === name && !this.has(given);
      const object = isHome || !parent ? given : copy(given);
      this.#homes.set(object, { kind, parent, name });
      this.#present.add(object);
      if (isArrayKind(kind)) {
        const items = object.filter((item) => item != null);
        object.splice(
          0,
          Infinity,
          ...items.map((item) => (kindBelow(kind) ? visit(item, kindBelow(kind), object) : item)),
        );
        return object;
      }
      for (const [member, below] of Object.entries(MEMBERS[kind])) {
        if (isListKind(below) && !(this.strict && member === 'row')) object[member] ??= [];
        if (object[member]) object[member] = visit(object[member], below, object, member);
        else delete object[member];
      }
      return object;
    };
    visit(this.root, 'dock');
  }

  /** What is now at the place of an object. That of a list entry is its key. */
  placeOf(object) {
    if (this.has(object)) return object;
    const home = this.#homes.get(object);
    const above = this.placeOf(home.parent);
    if (home.name !== undefined) return above?.[home.name];
    if (home.kind !== 'crate') return undefined;
    if (!above?.includes(home.heir)) home.heir = above?.find(({ id }) => id === (home.heir ?? object).id) ?? home.heir;
    return above?.includes(home.heir) ? home.heir : undefined;
  }

  /** What a held object shows: the data at its place or, while there is none, what it had. */
  shownBy(object) {
    const place = this.placeOf(object);
    const kind = this.kindOf(object);
    const isNothing =
      place === undefined || (place.length === 0 && object.length > 0 && kind !== 'frees' && kind !== 'marks');
    if (isNothing) this.#shownRemoved.add(object);
    return isNothing ? object : place;
  }

  /** Whether an array was read while it was removed, and its place has been filled since. */
  isRefilled(object) {
    return Array.isArray(object) && this.#shownRemoved.has(object) && this.shownBy(object) !== object;
  }

  /** Whether an object was replaced by its equal. It may then stand for the one or the other. */
  isAmbiguous(object) {
    const kind = this.kindOf(object);
    return (
      !this.has(object) &&
      isDeepStrictEqual(
        normal(object, kind),
        normal(this.placeOf(object) ?? (isArrayKind(kind) ? [] : undefined), kind),
      )
    );
  }
}

module.exports = { copy, normal, PlainData };
