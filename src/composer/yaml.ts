import type { Scalar } from 'yaml';
import type { Limits } from 'yang-ts';
import { lookalikeHint } from '../base/text';
import { type Position, reasonOf, refusal, show, tooDeepForStack } from './faults';
import { checkDepth, type Placer } from './json-form';

export const isYaml = (file: string): boolean => /\.ya?ml$/i.test(file);

/** Scalars stay as written, so that `1.0` and `2020-01-01` keep their text. */
export function readYaml(text: string, file: string, limits: Limits): [value: unknown, place: Placer] {
  const yaml: typeof import('yaml') = require('yaml');
  const lineCounter = new yaml.LineCounter();
  const at = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: line || 1, column: col || 1 };
  };
  if (text.trim() === '') throw refusal('syntax', 'The text is empty. Expected a schema.', at(0));

  // The parser has no limit of its own, and would fill the heap with open brackets. This pass also counts the lines.
  const parser = new yaml.Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new yaml.Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    checkDepth(parser.stack.length, limits, () => at(parser.offset - 1));
  }

  // The package's own search for repeated keys takes quadratic time.
  const options = { schema: 'failsafe', prettyErrors: false, logLevel: 'error', uniqueKeys: false } as const;
  const document = yaml.parseDocument(text, options);
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeepForStack(error);
  if (error) {
    const message = [`${error.message}.`, lookalikeHint(text.slice(...error.pos))].filter(Boolean).join(' ');
    throw refusal('syntax', message, at(error.pos[0]));
  }
  yaml.visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { value, range } of items.map(({ key }) => key).filter(yaml.isScalar)) {
        if (seen.has(value)) throw refusal('syntax', `The key ${show(value)} is given more than once.`, at(range![0]));
        seen.add(value);
      }
    },
  });

  const place: Placer = (keys) => {
    let node: unknown = document.contents;
    let offset = 0;
    for (const step of keys) {
      const pair = yaml.isMap(node) && node.items.find(({ key }) => yaml.isScalar(key) && key.value === step);
      if (!pair) break;
      offset = (pair.key as Scalar).range?.[0] ?? offset;
      node = pair.value;
    }
    return at(offset);
  };
  try {
    return [document.toJS(), place];
  } catch (cause) {
    throw refusal('syntax', `${reasonOf(cause)}.`, at(0), cause);
  }
}
