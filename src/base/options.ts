import { YangError } from './error';
import { listNames, quote } from './wording';

/** The value of an option that must be one of a few words. The first is its default. */
export function oneOf<Word extends string>(option: string, value: unknown, words: readonly Word[]): Word {
  if (value === undefined || words.includes(value as Word)) return (value ?? words[0]) as Word;
  const message = `The option ${option} is ${quote(value)}. Expected one of ${listNames(words)}.`;
  throw new YangError({ code: 'bad-option', message });
}
