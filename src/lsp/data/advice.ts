import { YangError } from 'yang-ts';
import { respell, respellHint, type Speller } from '../../base/advice';

/** Of the library's options, an editor's user has only those that are settings. */
const spell: Speller = (name, value, opens) => {
  if (name === 'import') return `"${value}" to the setting "modules"`;
  const setting = name === 'mount' ? 'mounts' : /^(search|features|lenientModules)$/.test(name) && name;
  return setting ? `${opens ? 'The' : 'the'} setting "${setting}"` : undefined;
};

/** A fault in the words of the settings, without the advice that cannot be followed in an editor. */
export function reworded({ code, reason, hint, errorMessage, path, file, line, column = 1 }: YangError): YangError {
  const at = line === undefined ? undefined : { file, line, column };
  const message = respell(reason, spell);
  return new YangError({ code, message, hint: hint && respellHint(hint, spell), errorMessage, path, at });
}
