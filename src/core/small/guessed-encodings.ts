import { YangError } from '../../base/error';
import type * as text from '../../base/text';
import { readText } from '../../base/text';
import type * as moduleText from '../../syntax/module-text';
import { refuse } from './refusal';

export { isTextSource, lookalikeHint, readText } from '../../base/text';
export { refuseWebPage, textWarnings, warnAbout } from '../../syntax/module-text';

export const readModuleText: typeof text.readModuleText = (source, file) => {
  try {
    return { text: readText(source, file) };
  } catch (error) {
    if (error instanceof YangError && error.code === 'invalid-encoding') refuse('modules that are not valid UTF-8');
    throw error;
  }
};

/** No encoding was guessed. */
export const judgeGuess: typeof moduleText.judgeGuess = () => {};
