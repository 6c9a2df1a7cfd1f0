import { schemaError } from '../base/error';
import type { Limits } from '../base/limits';
import { Lines } from '../base/lines';
import { quote } from '../base/wording';
import { nestedTooDeep } from './scanner';
import type { Statement } from './statement';

/** A statement as the yang-parser package gives it. */
export interface ParserTree {
  readonly prf?: string | null | undefined;
  readonly kw: string;
  readonly arg?: string | false | null | undefined;
  readonly substmts?: readonly ParserTree[] | undefined;
}

function convert(tree: unknown, limits: Limits, file: string | undefined, depth: number): Statement {
  const refuse = (message: string): Error => schemaError({ code: 'syntax', message, at: { file, line: 1, column: 1 } });
  if (depth > limits.statementDepth) throw refuse(nestedTooDeep(limits));
  const { prf, kw, arg, substmts = [] } = (tree ?? {}) as ParserTree;
  if (typeof kw !== 'string' || !Array.isArray(substmts) || (prf && typeof prf !== 'string') || Object(arg) === arg) {
    throw refuse(`Found ${quote(tree)}. Expected a statement with "kw", "arg" and "substmts".`);
  }
  return {
    keyword: prf ? `${prf}:${kw}` : kw,
    argument: arg === false || arg === null || arg === undefined ? undefined : String(arg),
    children: substmts.map((child) => convert(child, limits, file, depth + 1)),
    file,
    line: 1,
    column: 1,
  };
}

/** yang-parser keeps no positions, so every statement is placed at the start of the text. */
export function fromParserTree(tree: unknown, limits: Limits, file?: string): Statement {
  return convert(tree, limits, file, 0);
}

/** Reads text exactly as yang-js does. The package is loaded on first use. */
export function scanWithYangParser(text: string, limits: Limits, file?: string): Statement {
  const parser: { parse(text: string): ParserTree } | undefined = require('yang-parser');
  if (!parser) {
    const message = 'Found the parser "yang-parser", which the browser build leaves out. Expected no "parser" option.';
    throw schemaError({ code: 'bad-option', message });
  }
  let tree: ParserTree;
  try {
    tree = parser.parse(text);
  } catch (cause) {
    const { offset = 0 } = cause as { offset?: number };
    const at = new Lines(text, file).position(offset);
    const message = `Invalid YANG syntax: yang-parser stopped at ${quote(text.slice(offset, offset + 40))}.`;
    throw schemaError({ code: 'syntax', message, at, cause });
  }
  return fromParserTree(tree, limits, file);
}
