import { UsageError } from '../../front/usage';

/** What a flag's word stands for, or `undefined` if the flag is absent. */
export function choose<T>(
  flag: string,
  word: string | undefined,
  meanings: Readonly<Record<string, T>>,
): T | undefined {
  if (word === undefined) return undefined;
  if (Object.hasOwn(meanings, word)) return meanings[word];
  throw new UsageError(`Found "${word}" for ${flag}. Expected ${Object.keys(meanings).join(', ')}.`);
}

export function oneOf<Word extends string>(flag: string, word: string | undefined, words: Word[]): Word | undefined {
  return choose(flag, word, Object.fromEntries(words.map((each) => [each, each])));
}
