const { formatFaithfully } = require('../support/formatting');
const seeded = require('../support/random');
const { yangSeeds } = require('./seeds');

const GAPS = [' ', ' ', '\n', '\n\n\n   ', '\t', '\r\n', '\n\t', ' /* a\n\t b */', ' // c\n', '/**/', '\n// d \n '];
const IN_STRING = ['a', ' ', '\t', '\n', '\n    ', '\n\t\t', '\\n', '\\t', '\\"', '\\\\', '\r', '//', '/*', '😀'];

/** A module that is all odd layout. Mutation alone seldom puts a comment or a tab where it matters. */
function oddModule({ below, chance, pick }) {
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join('');
  const gap = () => pick(GAPS) + some(1, () => pick(GAPS));
  const string = () => ((mark) => mark + some(6, () => pick(IN_STRING)) + mark)(pick(['"', '"', "'"]));
  const argument = () => (chance(0.3) ? 'a' : string() + some(2, () => `${gap()}+${gap()}${string()}`));
  const statement = (depth) => {
    const end = depth < 3 && chance(0.5) ? `{${some(3, () => statement(depth + 1))}${gap()}}` : ';';
    return `${gap()}${pick(['description', 'x:y'])}${gap()}${argument()}${some(1, gap)}${end}`;
  };
  return `module m {${some(4, () => statement(1))}}${gap()}`;
}

/** A change of meaning, a lost comment, or a second run that changes something, is a finding too. */
function formatting() {
  return {
    seeds: [...yangSeeds(), ...Array.from({ length: 2000 }, (_, seed) => oddModule(seeded(seed)))],
    calls: (text) => [() => formatFaithfully(text)],
  };
}

module.exports = { formatting, oddModule };
