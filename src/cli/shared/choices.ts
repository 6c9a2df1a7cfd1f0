import { YangError } from 'yang-ts';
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

export function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new UsageError(`Found "${text}" for ${flag}. Expected a whole number from 1.`);
}

/** Calls the library with options that came from flags, so that a bad one is a mistake on the command line. */
export function blamingUsage<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof YangError && error.code === 'bad-option' ? new UsageError(error.message) : error;
  }
}
