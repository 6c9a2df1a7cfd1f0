const source = require('../support/source');

const { DEFAULT_LIMITS } = source('base/limits');
const { PatternParser } = source('types/pattern/parse');
const { patternMatcher } = source('types/pattern/index');

const ALPHABET = [...Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)), ...'éßЖ中'];
const WORDS = [
  'a',
  'b',
  'eth0',
  'eth1',
  'Blue',
  'red-1',
  'x.y',
  '7',
  '42',
  'two words',
  'café',
  '<&>',
  "it's",
  '*',
  '',
];

const remembered =
  (make, known = new Map()) =>
  (key) =>
    known.get(key) ?? known.set(key, make(key)).get(key);
const lettersOf = remembered((expression) =>
  ALPHABET.filter((letter) => new RegExp(`^${expression}$`, 'u').test(letter)),
);
const termOf = remembered((text) => new PatternParser(text, false, DEFAULT_LIMITS).parse());
const matcherOf = remembered((text) => patternMatcher(text, false, DEFAULT_LIMITS));

function spell(term, random) {
  if (term.kind === 'char') return random.pick(lettersOf(term.source)) ?? '';
  if (term.kind === 'sequence') return term.terms.map((inner) => spell(inner, random)).join('');
  if (term.kind === 'choice') return spell(random.pick(term.terms), random);
  if (term.kind !== 'repeat') return '';
  const count = term.min + random.below(Math.min(term.max - term.min, 4) + 1);
  return Array.from({ length: count }, () => spell(term.term, random)).join('');
}

/** An edge of one part of a range, or a number near one. */
function within({ parts }, random) {
  const [low, high] = random.pick(parts);
  const step = BigInt(random.below(200)) % (high - low + 1n);
  return random.pick([low, high, low + step, low + step, high - step, low <= step && step <= high ? step : low]);
}

function lengthOf({ length }, random) {
  const size = length ? Number(within(length, random)) : random.below(9);
  return size > 300 ? Number(length.parts[0][0]) : size;
}

function decimal(scaled, digits) {
  const text = String(scaled < 0n ? -scaled : scaled).padStart(digits + 1, '0');
  return `${scaled < 0n ? '-' : ''}${text.slice(0, -digits)}.${text.slice(-digits)}`;
}

function number(type, scaled) {
  if (type.base === 'decimal64') return decimal(scaled, type.fractionDigits);
  return type.base.endsWith('64') ? String(scaled) : Number(scaled);
}

/** The pattern of a date lets in days that no calendar has, on which the RFCs' types are silent. */
function dateAndTime(random) {
  const two = (low, count) => String(low + random.below(count)).padStart(2, '0');
  const time = `${two(0, 24)}:${two(0, 60)}:${two(0, 60)}${random.pick(['', '', '.5', '.125'])}`;
  return `20${two(0, 37)}-${two(1, 12)}-${two(1, 28)}T${time}${random.pick(['Z', '+00:00', '+02:00', '-05:30'])}`;
}

function string(type, random) {
  if (type.typedefs.includes('ietf-yang-types:date-and-time')) return dateAndTime(random);
  if (type.typedefs.includes('ietf-netconf-acm:node-instance-identifier')) return '/';
  if (type.typedefs.includes('ietf-yang-types:xpath1.0')) return random.pick(['true()', '1 = 1', '/*']);
  const shapes = type.patterns.filter(({ inverted }) => !inverted);
  const fits = (text, size = BigInt([...text].length)) =>
    (type.length?.parts.some(([low, high]) => low <= size && size <= high) ?? true) &&
    type.patterns.every((pattern) => matcherOf(pattern.text)(text) !== pattern.inverted);
  let text;
  for (let tries = 0; tries < 60 && (text === undefined || !fits(text)); tries++) {
    if (shapes.length > 0 && tries < 50) text = spell(termOf(random.pick(shapes).text), random);
    else text = random.chance(0.7) ? random.pick(WORDS) : random.pick(['k', '1']).repeat(lengthOf(type, random));
  }
  // yanglint stops at a padded IPv4 part of an IPv6 address, and then says nothing of the rest, so those are rare.
  const isAddress = type.typedefs.some((name) => name.startsWith('ietf-inet-types:ipv6'));
  return isAddress && random.chance(0.97) ? text.replace(/(?<=\.)0+(?=\d)|(?<=:)0+(?=\d+\.)/g, '') : text;
}

/** Draws RFC 7951 values from types. Names in `hints`, which conditions mention, are favoured. */
class Values {
  hints = new Set();

  constructor(schema, random) {
    this.random = random;
    this.identities = [...schema.identities.values()];
    this.derived = remembered(({ bases }) =>
      this.identities.filter(({ ancestors }) => bases.every(({ id }) => ancestors.has(id))),
    );
  }

  #favoured(items, isHinted) {
    const hinted = items.filter(isHinted);
    return this.random.pick(hinted.length > 0 && this.random.chance(0.85) ? hinted : items);
  }

  /** A value that the type should take, or `undefined` if none is known. */
  good(type) {
    const { random, hints } = this;
    switch (type.base) {
      case 'string':
        return string(type, random);
      case 'boolean':
        return random.chance(0.6);
      case 'empty':
        return [null];
      case 'binary':
        return Buffer.from(Array.from({ length: lengthOf(type, random) }, () => random.below(256))).toString('base64');
      case 'enumeration':
        return this.#favoured(type.members, ({ name }) => hints.has(name)).name;
      case 'bits': {
        const names = type.members.filter(() => random.chance(0.4)).map(({ name }) => name);
        return (random.chance(0.5) ? names : names.reverse()).join(' ');
      }
      case 'identityref': {
        const isHinted = ({ id, ancestors }) => [id, ...ancestors].some((one) => hints.has(one.split(':')[1]));
        return this.#favoured(this.derived(type), isHinted)?.id;
      }
      case 'union':
        return this.good(random.pick(type.members));
      case 'leafref':
        return this.good(type.target);
      case 'instance-identifier':
        return undefined;
      default: {
        const value = number(type, within(type.range, random));
        return typeof value === 'string' && /^\d/.test(value) && random.chance(0.1) ? `+${value}` : value;
      }
    }
  }

  /** A value just outside the type, or one that may be. */
  doubtful(type) {
    const { random } = this;
    if (type.base === 'union') return this.doubtful(random.pick(type.members));
    if (type.base === 'leafref') return this.doubtful(type.target);
    if (type.base === 'identityref')
      return random.pick([type.bases[0].id, random.pick(this.identities)?.id ?? 'none', 'none']);
    if (type.range && random.chance(0.8)) {
      const [low, high] = random.pick(type.range.parts);
      return number(type, random.pick([low - 1n, high + 1n]));
    }
    if (type.length && random.chance(0.5)) {
      const [low, high] = random.pick(type.length.parts);
      const text = 'a'.repeat(Math.max(0, Number(high < 5000n && random.chance(0.6) ? high + 1n : low - 1n)));
      return type.base === 'binary' ? Buffer.from(text).toString('base64') : text;
    }
    const letters = [...String(this.good(type) ?? '')];
    letters.splice(random.below(letters.length + 1), random.below(2), random.pick([...'09gZ:.-/%_é', '']));
    return letters.join('');
  }
}

module.exports = { Values };
