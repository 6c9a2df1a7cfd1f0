import type { Registry } from 'yang-ts';
import type { Schema } from '../../schema/nodes';
import { badOption, checkOptionNames, schemaOf } from '../shared/input';
import { SCANNERS } from './scan/index';
import type { TextFormat } from './scan/item';

export interface EditingOptions {
  /** Without it, a text that starts with `<` is XML, one that starts with `{` is JSON, and any other is YAML. */
  readonly format?: TextFormat | undefined;
}

/** Checks the arguments of a question about a place in a text. */
export function readRequest(
  registry: Registry,
  text: string,
  offset: number,
  options: EditingOptions,
): { schema: Schema; format: TextFormat } {
  const schema = schemaOf(registry);
  if (typeof text !== 'string') throw badOption(text, 'a text');
  if (!Number.isInteger(offset) || offset < 0 || offset > text.length)
    throw badOption(offset, `an offset in 0..${text.length}`);
  checkOptionNames(options, ['format']);
  const { format = /^\s*</.test(text) ? 'xml' : /^\s*\{/.test(text) ? 'json' : 'yaml' } = options;
  if (!Object.hasOwn(SCANNERS, format)) throw badOption(format, 'the format "json", "xml" or "yaml"');
  return { schema, format };
}
