import { type Fault, schemaError } from '../base/error';
import type { ModuleText } from '../base/text';
import { quote } from '../base/wording';
import type { Statement } from './statement';

const PROSE = /^(description|reference|contact|organization)$/;
const HTML = /^\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html|head|body)[\s>]/i;

const warningsByTop = new WeakMap<Statement, readonly Fault[]>();

/** Notes something in the text of `top` that both dialects let pass. */
export function warnAbout(top: Statement, faults: readonly Fault[]): void {
  if (faults.length > 0) warningsByTop.set(top, [...textWarnings(top), ...faults]);
}

export function textWarnings(top: Statement): readonly Fault[] {
  return warningsByTop.get(top) ?? [];
}

export function refuseWebPage(text: string, file: string | undefined): void {
  if (!HTML.test(text.slice(0, 2000).replace(/<!--.*?-->/gs, ''))) return;
  const message = 'Found an HTML page. Expected YANG or YIN.';
  const hint = 'Download the raw file, not the page that shows it.';
  throw schemaError({ code: 'syntax', message, hint, at: { file, line: 1, column: 1 } });
}

/**
 * Reports that a text's encoding had to be guessed. That is harmless in prose, but in a pattern or a default it could
 * change a verdict.
 */
export function judgeGuess(top: Statement, { guess }: ModuleText, strict: boolean): void {
  if (!guess) return;
  const pending = strict ? [top] : [];
  for (const statement of pending) {
    const { keyword, argument = '', children } = statement;
    if (!PROSE.test(keyword) && [...argument].some((character) => guess.characters.has(character))) {
      const message = `Found bytes that are not UTF-8 in the argument of ${quote(keyword)}.`;
      throw schemaError({ ...guess.fault, tag: undefined, message, at: statement });
    }
    for (const child of children) pending.push(child);
  }
  warnAbout(top, [{ ...guess.fault, tag: undefined }]);
}
