import { type Limits, YangError } from 'yang-ts';
import { YangError as BundledError } from '../../base/error';
import { DEFAULT_LIMITS } from '../../base/limits';
import { readText } from '../../base/text';
import { scan } from '../../syntax/scanner';
import { badOption, checkOptionNames } from '../shared/input';
import { layOut } from './layout';

export interface FormatOptions {
  /** The name that errors give the text. */
  readonly file?: string | undefined;
  /** Those of a registry, for a text that passes the default ones. */
  readonly limits?: Partial<Limits> | undefined;
}

/** An editor shows such a text as lines, so the fault that the scanner finds in it would make no sense alone. */
const LONE_CR_HINT =
  'The text has a CR without an LF, which ends neither a line nor a "//" comment. Save it with LF or CRLF line ends.';

function checkSyntax(text: string, { file, limits }: FormatOptions): void {
  try {
    scan(text, { file, limits: { ...DEFAULT_LIMITS, ...limits } });
  } catch (error) {
    if (!(error instanceof BundledError)) throw error;
    // The scanner in this bundle throws its own copy of the class, which would fail `instanceof`.
    const { code, reason: message, tag, line, column = 1 } = error;
    const hint = code === 'syntax' && /\r(?!\n)/.test(text) ? LONE_CR_HINT : error.hint;
    throw new YangError({ code, message, hint, tag, at: line === undefined ? undefined : { file, line, column } });
  }
}

/**
 * Lays out the text of a module in the style of the IETF. Statements, their order, quotes and comments stay, and every
 * string keeps its value. A text with a syntax error is refused.
 */
export function format(text: string, options: FormatOptions = {}): string {
  if (typeof text !== 'string') throw badOption(text, 'the text of a module');
  checkOptionNames(options, ['file', 'limits']);
  checkSyntax(text, options);
  const lineEnd = text.includes('\n') && !/(?<!\r)\n/.test(text) ? '\r\n' : '\n';
  const laidOut = layOut(readText(text).replaceAll('\r\n', '\n'));
  // A carriage return that is left belongs to a string, and must not become a part of the line end after it.
  const ended = laidOut.replace(/\r?\n/g, (found) => (found === '\n' ? lineEnd : '\r\r\n'));
  return text.startsWith('\uFEFF') ? `\uFEFF${ended}` : ended;
}
