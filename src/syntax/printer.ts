import indentString from 'indent-string';
import type { Statement } from './statement';

const BARE = /^(?!.*(?:\/[/*]|\*\/))[\w.:/@*-]+$/;
/** indent-string takes these for line ends, so noncharacters, which no module may hold, stand in for them meanwhile. */
const FALSE_BREAKS = '\r\u2028\u2029';
const STAND_INS = '\uFDD0\uFDD1\uFDD2';

function hideFalseBreaks(text: string): string {
  return text.replace(/[\r\u2028\u2029]/g, (mark) => STAND_INS[FALSE_BREAKS.indexOf(mark)]!);
}

function printArgument(text: string, space: number): string {
  if (BARE.test(text)) return ` ${text}`;
  if (/["\\]/.test(text) && !/['\n]/.test(text)) return ` '${text}'`;
  const escaped = `"${text.replace(/["\\]/g, '\\$&').replaceAll('\t', '\\t')}"`;
  // A scanner drops the blanks that end a line, so such line breaks are escaped.
  if (space === 0 || !text.includes('\n') || /[^\S\n]\n/.test(text)) return ` ${escaped.replaceAll('\n', '\\n')}`;
  return `\n${indentString(hideFalseBreaks(escaped).replace(/\n(?!\n)/g, '\n '), space)}`;
}

function printStatement({ keyword, argument, children }: Statement, space: number): string {
  const head = argument === undefined ? keyword : keyword + hideFalseBreaks(printArgument(argument, space));
  if (children.length === 0) return `${head};`;
  const body = children.map((child) => printStatement(child, space));
  return space === 0 ? `${head} { ${body.join(' ')} }` : `${head} {\n${indentString(body.join('\n'), space)}\n}`;
}

/** YANG text that scans back to the same statements. A `space` of 0 puts it on one line. */
export function print(statement: Statement, { space = 2 }: { readonly space?: number | undefined } = {}): string {
  const text = printStatement(statement, space > 0 ? Math.floor(space) : 0);
  return text.replace(/[\uFDD0-\uFDD2]/g, (mark) => FALSE_BREAKS[STAND_INS.indexOf(mark)]!);
}
