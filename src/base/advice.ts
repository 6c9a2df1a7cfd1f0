// A message names a setting in the library's words, and always by one of the two phrases that are made here. A front
// end finds those phrases again, and puts its own words in their place, such as a flag. Since the phrase is all that
// it needs, advice survives wherever one message is copied into another.

/**
 * The words of a front end for an option, or for a method of the registry, or `undefined` if it has none.
 * @param opens Whether the phrase opens its sentence, which is then about the option and no advice to add it.
 */
export type Speller = (name: string, value: string | undefined, opens: boolean) => string | undefined;

/** Such as `the option search`, or `the option content: 'all'`. */
export function theOption(name: string, value?: string | boolean): string {
  return `the option ${name}${value === undefined ? '' : `: ${typeof value === 'string' ? `'${value}'` : value}`}`;
}

/** Such as `the call registry.import('barn')`. */
export function theCall(method: string, argument: string): string {
  return `the call registry.${method}('${argument}')`;
}

/** What a message quotes is the user's text, in which no phrase is looked for. */
const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
const OPTION = /[Tt]he option (\w+(?:\.\w+)?)(?:: (?:'([^']*)'|(true|false)))?/.source;
const CALL = /[Tt]he call registry\.(\w+)\('([^']*)'\)/.source;

/** `text` in the words of a front end. What it has no words for stays as it is. */
export function respell(text: string, spell: Speller): string {
  return text.replace(
    new RegExp(`${QUOTED}|${OPTION}|${CALL}`, 'g'),
    (phrase, option, word, truth, method, argument) => {
      const name: string | undefined = option ?? method;
      return (name && spell(name, word ?? truth ?? argument, phrase.startsWith('T'))) ?? phrase;
    },
  );
}

/** A hint in the words of a front end, without the sentences that its users could not follow. */
export function respellHint(hint: string, spell: Speller): string | undefined {
  const sentences = hint.match(new RegExp(`(?:${QUOTED}|[^.?]|[.?](?! ))+[.?]? ?`, 'g')) ?? [];
  const kept = sentences.map((sentence) => {
    let canFollow = true;
    const spelt = respell(sentence, (...phrase) => {
      const words = spell(...phrase);
      canFollow &&= words !== undefined;
      return words;
    });
    return canFollow ? spelt : '';
  });
  return kept.join('').trim() || undefined;
}
