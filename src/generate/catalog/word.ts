import { type CatalogNode, type CatalogType, withoutModule } from './catalog';

/** What a word scores by where it is found. A name's score also grows with the share of it that the word covers. */
export const SCORES = {
  wholeName: 100,
  /** For each word before the last, where several spell a name. */
  leadsName: 80,
  partOfName: 50,
  startOfPart: 35,
  insideName: 15,
  coverage: 25,
  wholeType: 45,
  partOfType: 25,
  wholeValue: 25,
  wordOfDescription: 20,
  startInDescription: 10,
  /** The factor for the name of an ancestor. */
  above: 0.75,
} as const;

function memoized<Key>(compute: (key: Key) => number): (key: Key) => number {
  const known = new Map<Key, number>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(key)));
    return value;
  };
}

/** One word of a search. It looks at each name, type and node once, however often that occurs in the tree. */
export class Word {
  private readonly whole: RegExp;
  private readonly start: RegExp;

  /** @param text In lower case. */
  constructor(readonly text: string) {
    const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    this.start = new RegExp(`(?<![a-z\\d])${literal}`, 'i');
    this.whole = new RegExp(`${this.start.source}(?![a-z\\d])`, 'i');
  }

  readonly inName = memoized((name: string): number => {
    if (!name.toLowerCase().includes(this.text)) return 0;
    if (name.length === this.text.length) return SCORES.wholeName;
    const parted = name.replace(/(?<=[a-z])(?=[A-Z])/g, '-');
    const has = (pattern: RegExp): boolean => pattern.test(name) || pattern.test(parted);
    const score = has(this.whole) ? SCORES.partOfName : has(this.start) ? SCORES.startOfPart : SCORES.insideName;
    return score + (SCORES.coverage * this.text.length) / name.length;
  });

  private readonly inType: (type: CatalogType) => number = memoized(({ name, through, base, values, members }) => {
    const names = [name, ...through, base].map(withoutModule);
    const isWord = (each: string): boolean => withoutModule(each).toLowerCase() === this.text;
    if (names.some(isWord)) return SCORES.wholeType;
    if (names.some((each) => this.start.test(each))) return SCORES.partOfType;
    if (values.some(([value]) => isWord(value))) return SCORES.wholeValue;
    return members.reduce((best, member) => Math.max(best, Math.min(this.inType(member), SCORES.partOfType)), 0);
  });

  private inDescription(text: string): number {
    if (!this.start.test(text)) return 0;
    return this.whole.test(text) ? SCORES.wordOfDescription : SCORES.startInDescription;
  }

  /** Its score in a node's own name, type or description. */
  readonly inNode = memoized(({ name, type, description }: CatalogNode): number =>
    Math.max(this.inName(name), type ? this.inType(type) : 0, this.inDescription(description)),
  );

  /** Its best score at or below a node. */
  readonly inSubtree: (node: CatalogNode) => number = memoized((node) =>
    node.children.reduce((best, child) => Math.max(best, this.inSubtree(child)), this.inNode(node)),
  );
}

/** The words of a search. A path is taken as the names in it, without keys, modules or prefixes. */
export function wordsOf(query: string): Word[] {
  const texts = query
    .toLowerCase()
    .replace(/\[[^[\]]*\]|=[^/\s]*/g, '')
    .split(/[\s/]+/)
    .map((text) => text.replace(/^[a-z_][\w.-]*:(?=[a-z_]|$)/, ''));
  return texts.filter((text) => !/^[.*]*$/.test(text)).map((text) => new Word(text));
}
