import type { CST, Document } from 'yaml';
import type { Limits, YangError } from 'yang-ts';
import { toRaise } from '../base/limits';
import { lookalikeHint } from '../base/text';
import { tooDeepForStack } from '../generate/shared/stack';

/** The parser takes over ten times the memory for a value that the JSON reader does. */
const WEIGHT = 10;
/** Each value but the top one comes after one of these. */
const BEFORE_VALUE = new Set([':', '-', '?', ',', '[', '{']);

interface YamlRules {
  readonly schema: 'core' | 'failsafe';
  readonly limits: Limits;
  refusal(offset: number, message: string, more?: { code?: string; hint?: string | undefined }): YangError;
  /** Throws if collections may not nest this deep. */
  checkDepth(depth: number, offset: number): void;
}

/** The package takes long to load, and most runs read no YAML. */
export const yamlPackage = (): typeof import('yaml') => require('yaml');

/** Counts before any value takes memory. */
function checkCount(text: string, { limits, refusal }: YamlRules): void {
  const most = Math.ceil(limits.inputNodes / WEIGHT);
  if (text.length <= most) return;
  let count = 0;
  for (const lexeme of new (yamlPackage().Lexer)().lex(text)) {
    if (!BEFORE_VALUE.has(lexeme) || ++count <= most) continue;
    const message = `The YAML has more than ${most} values, each of which counts as ${WEIGHT} of JSON.`;
    throw refusal(0, `${message} ${toRaise('inputNodes')}`, { code: 'too-big' });
  }
}

/** The parser has no limit of its own, and would fill the heap with open brackets. */
function* syntaxOf(text: string, { checkDepth }: YamlRules): Generator<CST.Token> {
  const { Lexer, Parser } = yamlPackage();
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // Its stack holds the document and a scalar beside the collections.
    checkDepth(parser.stack.length - 2, parser.offset - 1);
  }
  yield* parser.end();
}

/** The one document of a text. Repeated keys are for the caller to find, since the package takes quadratic time. */
export function parseYaml(written: string, rules: YamlRules): Document.Parsed {
  const { schema, refusal } = rules;
  const text = written.replace(/\r(?!\n)/g, '\n');
  if (text.trim() === '') throw refusal(0, 'The text is empty. Expected YAML.');
  checkCount(text, rules);
  const composer = new (yamlPackage().Composer)({ schema, uniqueKeys: false, merge: false, logLevel: 'error' });
  const [document, second] = composer.compose(syntaxOf(text, rules), true, text.length);
  const { errors, warnings } = document!;
  if (errors.some(({ code }) => code === 'RESOURCE_EXHAUSTION')) throw tooDeepForStack();
  // The failsafe schema knows no tags, and takes every scalar as it is written.
  const tags = schema === 'failsafe' ? [] : warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
  const [fault] = [...errors, ...tags];
  if (fault)
    throw refusal(fault.pos[0], fault.message.replace(/\.?$/, '.'), { hint: lookalikeHint(text.slice(...fault.pos)) });
  if (second) throw refusal(second.range[0], 'Found a second document. Expected one.');
  return document!;
}
