import { blockRanges } from './blocks';

// Every set of characters here is written as it would stand between the brackets of a native Unicode expression.

const SPACE = [9, 10, 13, 13, 32, 32];
const ASCII_DIGIT = [48, 57];
const ASCII_WORD = [48, 57, 65, 90, 95, 95, 97, 122];

/** XML 1.0 (fifth edition) 2.3, NameStartChar and NameChar. */
const HIGH_NAME = [0x2070, 0x218f, 0x2c00, 0x2fef, 0x3001, 0xd7ff, 0xf900, 0xfdcf, 0xfdf0, 0xfffd, 0x10000, 0xeffff];
const NAME_START = [58, 58, 65, 90, 95, 95, 97, 122, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x2ff, 0x370, 0x37d].concat(
  [0x37f, 0x1fff, 0x200c, 0x200d],
  HIGH_NAME,
);
const NAME = [45, 46, 48, 58, 65, 90, 95, 95, 97, 122, 0xb7, 0xb7, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x37d].concat(
  [0x37f, 0x1fff, 0x200c, 0x200d, 0x203f, 0x2040],
  HIGH_NAME,
);

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

export const POSIX_CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', '0-9A-Za-z'],
  ['alpha', 'A-Za-z'],
  ['blank', ' \\t'],
  ['cntrl', '\\x00-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-/:-@\\[-`{-~'],
  ['space', ' \\t-\\r'],
  ['upper', 'A-Z'],
  ['xdigit', '0-9A-Fa-f'],
]);

export function literal(code: number, inClass: boolean): string {
  if (code < 32 || code > 126) return `\\u{${code.toString(16)}}`;
  const char = String.fromCharCode(code);
  return (inClass ? '\\]^[-' : '\\^$.*+?()[]{}|').includes(char) ? `\\${char}` : char;
}

/** `ranges` holds ascending low and high pairs. */
function fromRanges(ranges: readonly number[], negated: boolean): string {
  const ends = negated ? [0, ...ranges.map((code, i) => (i % 2 ? code + 1 : code - 1)), 0x10ffff] : ranges;
  let source = '';
  for (let i = 0; i < ends.length; i += 2) {
    if (ends[i]! <= ends[i + 1]!) source += `${literal(ends[i]!, true)}-${literal(ends[i + 1]!, true)}`;
  }
  return source;
}

/** What `\d`, `\W` and their like stand for, or `undefined` for any other letter. */
export function shorthandClass(letter: string, posix: boolean): string | undefined {
  const lower = letter.toLowerCase();
  const negated = letter !== lower;
  switch (lower) {
    case 's':
      return fromRanges(SPACE, negated);
    case 'i':
      return fromRanges(NAME_START, negated);
    case 'c':
      return fromRanges(NAME, negated);
    case 'd':
      return posix ? fromRanges(ASCII_DIGIT, negated) : propertyClass('Nd', negated);
    case 'w':
      if (posix) return fromRanges(ASCII_WORD, negated);
      // XSD leaves out all punctuation, so the underscore is not a word character.
      return negated ? '\\p{P}\\p{Z}\\p{C}' : '\\p{L}\\p{M}\\p{N}\\p{S}';
    default:
      return undefined;
  }
}

/** What `\p{name}` or `\P{name}` stands for, or `undefined` if the name is neither a category nor a block. */
export function propertyClass(name: string, negated: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${negated ? 'P' : 'p'}{${name}}`;
  const ranges = name.startsWith('Is') ? blockRanges(name.slice(2)) : undefined;
  return ranges && fromRanges(ranges, negated);
}
