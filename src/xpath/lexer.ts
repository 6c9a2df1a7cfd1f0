import { YangError } from '../base/error';
import { quote } from '../base/wording';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  /** As written, so a string has its quotes. */
  readonly text: string;
  readonly offset: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_.\xb7-]*`;
const TOKEN = new RegExp(
  String.raw`(${NAME}(?::(?:${NAME}|\*))?)|(\d+(?:\.\d*)?|\.\d+)|("[^"]*"|'[^']*')|\.\.|::|//|[!<>]=|[-()[\].@,/|+=<>*$]`,
  'uy',
);

export function xpathError(text: string, offset: number, code: string, problem: string, hint?: string): YangError {
  const place = offset < text.length ? `character ${offset + 1}` : 'the end';
  return new YangError({ code, message: `At ${place} of XPath ${quote(text)}: ${problem}`, hint });
}

/**
 * XPath 1.0 3.7. Whether `*` or a name such as `div` is an operator depends on what came before it,
 * which the parser knows from its place in the grammar.
 */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; ) {
    const first = text[offset]!;
    if (' \t\r\n'.includes(first)) {
      offset++;
      continue;
    }
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(text);
    if (!match) {
      const problem = `"'`.includes(first)
        ? `the string has no closing ${first}.`
        : `found ${quote(first)}, which starts no name, number, string or operator.`;
      throw xpathError(text, offset, 'xpath-syntax', problem);
    }
    const kind = match[1] ? 'name' : match[2] ? 'number' : match[3] ? 'string' : 'symbol';
    tokens.push({ kind, text: match[0], offset });
    offset += match[0].length;
  }
  tokens.push({ kind: 'end', text: '', offset: text.length });
  return tokens;
}
