import type { CST, Document } from 'yaml';
import { YangError } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';
import { type Limits, TOO_DEEP_FOR_STACK, toRaise } from '../../base/limits';
import { lookalikeHint } from '../../base/text';

export type YamlPackage = typeof import('yaml');

/** The parser takes over ten times the memory for a value that the JSON reader does. */
const WEIGHT = 10;
/** Each value but the top one comes after one of these. */
const BEFORE_VALUE = new Set([':', '-', '?', ',', '[', '{']);

interface YamlRules {
  readonly schema: 'core' | 'failsafe';
  readonly limits: Limits;
  refusal(offset: number, message: string, more?: { code?: ErrorCode; hint?: string | undefined }): YangError;
  /** Throws if collections may not nest this deep. */
  checkDepth(depth: number, offset: number): void;
}

/** Refuses a text with too many values, before any of them takes memory. */
function checkCount({ Lexer }: YamlPackage, text: string, { limits, refusal }: YamlRules): void {
  const most = Math.ceil(limits.inputNodes / WEIGHT);
  if (text.length <= most) return;
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (!BEFORE_VALUE.has(lexeme) || ++count <= most) continue;
    const message = `The YAML has more than ${most} values, each of which counts as ${WEIGHT} of JSON.`;
    throw refusal(0, `${message} ${toRaise('inputNodes')}`, { code: 'too-big' });
  }
}

/** Parses while it watches the depth, since the parser has no limit and would fill the heap with open brackets. */
function* syntaxOf({ Lexer, Parser }: YamlPackage, text: string, { checkDepth }: YamlRules): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // Its stack holds the document and a scalar beside the collections.
    checkDepth(parser.stack.length - 2, parser.offset - 1);
  }
  yield* parser.end();
}

/** The one document of a text. Repeated keys are for the caller to find, since the package takes quadratic time. */
export function parseYaml(yaml: YamlPackage, written: string, rules: YamlRules): Document.Parsed {
  const { schema, refusal } = rules;
  const text = written.replace(/\r(?!\n)/g, '\n');
  if (text.trim() === '') throw refusal(0, 'The text is empty. Expected YAML.');
  checkCount(yaml, text, rules);
  const composer = new yaml.Composer({ schema, uniqueKeys: false, merge: false, logLevel: 'error' });
  const [document, second] = composer.compose(syntaxOf(yaml, text, rules), true, text.length);
  const { errors, warnings } = document!;
  if (errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) throw new YangError(TOO_DEEP_FOR_STACK);
  // The failsafe schema knows no tags, and takes every scalar as it is written.
  const tags = schema === 'failsafe' ? [] : warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
  const [fault] = [...errors, ...tags];
  if (fault)
    throw refusal(fault.pos[0], fault.message.replace(/\.?$/, '.'), { hint: lookalikeHint(text.slice(...fault.pos)) });
  if (second) throw refusal(second.range[0], 'Found a second document. Expected one.');
  return document!;
}
