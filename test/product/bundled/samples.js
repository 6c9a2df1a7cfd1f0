const seeded = require('../../support/random');

const DIGITS = '0123456789';
const HEX = `${DIGITS}abcdefABCDEF`;
const WORD = `${DIGITS}abcxmlXMLz`;
const NOISE = `${WORD}.:-_/%$@+*<>=~^()", é`;
const ROUNDS = 12;

/** Each maker gives a value that some bundled type accepts. */
function makers(below) {
  const pick = (choices) => choices[below(choices.length)];
  const repeat = (count, make, separator = '') => Array.from({ length: count }, make).join(separator);
  const run = (alphabet, count) => repeat(count, () => pick(alphabet));
  const word = () => run(WORD, 1 + below(8));
  const dotted = (count, limit) => repeat(count, () => below(limit), '.');
  const groups = (count) => repeat(count, () => run(HEX, 1 + below(4)), ':');
  const ipv4 = () => dotted(4, 256);
  const ipv6 = () => pick([groups(8), `${groups(below(4))}::${groups(below(4))}`, `::ffff:${ipv4()}`]);
  const date = () => `${1970 + below(99)}-0${1 + below(9)}-${10 + below(18)}`;
  return [
    ipv4,
    ipv6,
    date,
    () => `${pick([ipv4, ipv6])()}%${word()}`,
    () => `${ipv4()}/${below(33)}`,
    () => `${ipv6()}/${below(129)}`,
    () => repeat(1 + below(4), word, '.'),
    () => `1.${dotted(pick([1, 5, 127, 128]), 40)}`,
    () => `${pick(['_', 'a', 'xml'])}${word()}`,
    () => `${date()}T1${below(10)}:30:00${pick(['', '.25'])}${pick(['Z', '+02:00'])}`,
    () => repeat(pick([1, 6, 6, 8]), () => run(HEX, 2), ':'),
    () => [8, 4, 4, 4, 12].map((count) => run(HEX, count)).join('-'),
    () => `$0$${word()}`,
    () => `$1$${word()}$${run(WORD, 22)}`,
    () => `$5$${pick(['', 'rounds=5000$'])}${word()}$${run(WORD, 43)}`,
    () => `$6$${word()}$${run(WORD, 86)}`,
    () => `${word()}@${word()}.${word()}`,
    () => `${pick([word(), `"${word()}, ${word()}"`])}${pick(['', ' <a@b.c>'])}${pick(['', ` (${word()})`])}`,
    () => `+${repeat(1 + below(3), () => run(DIGITS, 3), '-')}`,
    () => `${dotted(3, 20)}${pick(['', '-beta'])}`,
    () => `${pick(['', '^', '~', '>= '])}${dotted(2, 20)}${pick(['', '.x'])}`,
    () => `>=${dotted(3, 9)} <${below(9)}`,
    () => repeat(pick([253, 254, 255, 256]), (_, i) => (i % 50 === 49 ? '.' : 'a')),
  ];
}

function mutate(text, below) {
  const at = below(text.length + 1);
  return text.slice(0, at) + ['', NOISE[below(NOISE.length)]][below(2)] + text.slice(at + below(2));
}

/** Strings of every bundled shape, each also with one character added, dropped or changed. */
function sampleStrings(seed) {
  const { below } = seeded(seed);
  const valid = makers(below).flatMap((make) => Array.from({ length: ROUNDS }, make));
  return ['', '*', '.', 'unknown', 'ipv4', 'ipv6', ...valid, ...valid.map((text) => mutate(text, below))];
}

/** The integers around each bound, as JSON numbers and as the strings that 64-bit types take. */
function sampleIntegers() {
  const edges = [0n, 6n, 8n, 16n, 20n, 32n, 64n].flatMap((bits) => [-2n, -1n, 0n].map((step) => 2n ** bits + step));
  return [...edges.map(Number), ...edges.map(String)];
}

module.exports = { sampleIntegers, sampleStrings };
