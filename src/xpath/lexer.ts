import { YangError } from '../base/error';
import type { ErrorCode } from '../base/error-codes';
import type { Limits } from '../base/limits';
import { toRaise } from '../base/limits';
import { quote } from '../base/wording';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  /** As written, so a string has its quotes. */
  readonly text: string;
  readonly offset: number;
}

function tokenPattern(name: string, flags: string): RegExp {
  return new RegExp(
    String.raw`${name}(?::(?:${name}|\*))?|\d+(?:\.\d*)?|\.\d+|"[^"]*"|'[^']*'|\.\.|::|//|[!<>]=|[-()[\].@,/|+=<>*$]`,
    flags,
  );
}

const NOT_ASCII = /[^ -~\t\r\n]/;
const ASCII_TOKEN = tokenPattern(String.raw`[A-Za-z_][\w.-]*`, 'y');
/** Unicode's classes take milliseconds to compile, so they wait for a text that needs them. */
let unicodeToken: RegExp | undefined;

function patternFor(text: string): RegExp {
  if (!NOT_ASCII.test(text)) return ASCII_TOKEN;
  unicodeToken ??= tokenPattern(String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_.\xb7-]*`, 'uy');
  return unicodeToken;
}

function kindOf(token: string): Token['kind'] {
  const first = token[0]!;
  if (first === '"' || first === "'") return 'string';
  if (first === '.') return token === '.' || token === '..' ? 'symbol' : 'number';
  if (first >= '0' && first <= '9') return 'number';
  return first < 'A' || '[]|'.includes(first) ? 'symbol' : 'name';
}

export function xpathError(text: string, offset: number, code: ErrorCode, problem: string, hint?: string): YangError {
  const place = offset < text.length ? `character ${offset + 1}` : 'the end';
  return new YangError({ code, message: `At ${place} of XPath ${quote(text)}: ${problem}`, hint });
}

/**
 * XPath 1.0 3.7. Whether `*` or a name such as `div` is an operator depends on what came before it,
 * which the parser knows from its place in the grammar.
 */
export function tokenize(text: string, limits: Limits): Token[] {
  if (text.length > limits.xpathSize) {
    const problem = `it has more than ${limits.xpathSize} characters. ${toRaise('xpathSize')}`;
    throw xpathError(text, limits.xpathSize, 'xpath-limit', problem);
  }
  const tokens: Token[] = [];
  const pattern = patternFor(text);
  for (let offset = 0; offset < text.length; ) {
    const first = text[offset]!;
    if (' \t\r\n'.includes(first)) {
      offset++;
      continue;
    }
    pattern.lastIndex = offset;
    if (!pattern.test(text)) {
      const problem = `"'`.includes(first)
        ? `the string has no closing ${first}.`
        : `found ${quote(first)}, which starts no name, number, string or operator.`;
      throw xpathError(text, offset, 'xpath-syntax', problem);
    }
    const token = text.slice(offset, pattern.lastIndex);
    tokens.push({ kind: kindOf(token), text: token, offset });
    offset += token.length;
  }
  tokens.push({ kind: 'end', text: '', offset: text.length });
  return tokens;
}
