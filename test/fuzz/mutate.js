const LONGEST = 60_000;

const AWKWARD = [
  ...'\0\t\n\r "\'\\%é\u2028\ufeff\uffff😀',
  ...'\ud800 __proto__ constructor toString length 0 -1 -0 1.5 1e999 4294967296 18446744073709551616'.split(' '),
];

const tokensOf = (text) => text.match(/[\w.-]+|\s+|./gs) ?? [];

/** A function that gives `text` with a few random edits, which draw on the words and on the other seeds. */
function mutator(random, seeds, words) {
  const word = () => random.pick(random.chance(0.8) ? words : AWKWARD);
  const spanOf = (parts) => {
    const start = random.below(parts.length);
    return parts.slice(start, start + 1 + random.below(8)).join('');
  };
  const linesOf = (text) => text.split(/(?<=[\n;,>])/);
  const editsAt = [
    () => word(),
    () => '',
    (part) => part + word(),
    (part) => word() + part,
    (part) => part + part,
    (_, parts) => random.pick(parts) ?? '',
    (part, parts) => part + spanOf(parts),
    (part) => part + spanOf(tokensOf(random.pick(seeds))),
    (part) => part + random.pick(linesOf(random.pick(seeds))),
    (part) => (random.chance(0.2) ? (random.chance(0.5) ? part : word()).repeat(2 ** random.below(14)) : word()),
  ];

  function edit(text) {
    if (random.chance(0.02)) return text.slice(0, random.below(text.length));
    if (random.chance(0.3)) {
      // One word for another keeps the syntax whole, and so reaches the checks behind the parser.
      const names = [...text.matchAll(/[\w.-]+/g)];
      if (names.length === 0) return word();
      const { index, 0: name } = random.pick(names);
      return (
        text.slice(0, index) + (random.chance(0.5) ? word() : random.pick(names)[0]) + text.slice(index + name.length)
      );
    }
    const parts = random.pick([tokensOf, tokensOf, linesOf, linesOf, (whole) => whole.split('')])(text);
    const at = random.below(parts.length);
    parts[at] = random.pick(editsAt)((parts[at] ?? '').slice(0, 2000), parts);
    return parts.join('');
  }

  return (text) => {
    let mutant = text;
    do mutant = edit(mutant).slice(0, LONGEST);
    while (random.chance(0.45));
    return mutant;
  };
}

module.exports = { mutator };
