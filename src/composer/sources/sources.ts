import { type Limits, Registry, YangError } from 'yang-ts';
import { readBytes } from '../../front/files';
import { withinStack } from '../../generate/shared/stack';
import type { SchemaText } from '../format/contents';
import { isCore } from '../format/core-file';
import { type Position, refusal, relocating } from '../format/faults';
import { plainText } from '../format/plain-text';
import { type Outline, outlineOf, type Placer, printOutline } from './json-form';
import { unexpand } from './unexpand';
import { isYaml, readYaml } from './yaml';

/** The settings that bear on reading a text. */
export interface Reading {
  readonly strict: boolean;
  readonly limits: Limits;
}

/** A module or submodule that was read, and not yet compiled. */
export interface Source {
  readonly top: Outline;
  readonly file?: string | undefined;
  /** Gives its text, once the modules that it names can be found. */
  readonly written: (follow: (linkage: Outline) => Outline | undefined) => SchemaText;
  /** Where one of its statements is. */
  readonly place: (statement: Outline) => Position | undefined;
}

export const argumentsOf = ({ children }: Outline, keyword: string): string[] =>
  children.filter((child) => child.keyword === keyword).map(({ argument }) => argument ?? '');
export const revisionOf = (top: Outline): string => argumentsOf(top, 'revision').sort().at(-1) ?? '';
export const idOf = (top: Outline): string => [top.argument, revisionOf(top)].filter(Boolean).join('@');

export function sourceOfSchema(schema: Omit<SchemaText, 'id'>, reading: Reading, file?: string): Source {
  const { text, origin = (at) => at } = schema;
  const top = relocating(origin, () => Registry.read(text, reading));
  return {
    top,
    file,
    written: () => ({ ...schema, id: idOf(top), origin }),
    place: (each) => origin(each as typeof top),
  };
}

export function sourceOfText(text: string, reading: Reading, file?: string, warning?: YangError): Source {
  const origin = ({ line, column }: Position): Position => ({ file, line, column });
  const plain = plainText(text);
  if (isCore(plain)) {
    const message =
      'Found a core where a schema is expected. A core holds code, so only "load" opens one, and never under the name of a schema.';
    throw refusal('unexpected-core', message, origin({ line: 1, column: 1 }));
  }
  if (!file || !isYaml(file)) return sourceOfSchema({ text: plain, origin, warning }, reading, file);
  return withinStack(() => sourceOfForm(...readYaml(plain, file, reading.limits), reading, file));
}

export function sourceOfFile(file: string, reading: Reading): Source {
  const bytes = readBytes(file, reading.limits.inputSize);
  if (isYaml(file)) return sourceOfText(Registry.textOf(bytes, file), reading, file);
  const { text, guess } = Registry.moduleTextOf(bytes, file);
  // The strict dialect takes a guess only in prose, and needs the bytes to tell.
  if (guess && reading.strict) Registry.read(bytes, reading, file);
  return sourceOfText(text, reading, file, guess && new YangError({ ...guess.fault, tag: undefined }));
}

function sourceOfForm(form: unknown, place: Placer, { limits }: Reading, file?: string): Source {
  const top = outlineOf(form, place, limits);
  const written: Source['written'] = (follow) => {
    const { text, keys } = withinStack(() => printOutline(unexpand(top, follow)));
    return { id: idOf(top), text, origin: ({ line }) => place(keys[line] ?? []) };
  };
  return { top, file, written, place: ({ keys = [] }) => place(keys) };
}

/** An expression, a tree of yang-parser, or the `toJSON` form. */
export function sourceOfObject(schema: object, reading: Reading): Source {
  return withinStack(() => {
    if ('kw' in schema) return sourceOfText(printOutline(Registry.read(schema, reading)).text, reading);
    return 'toYIN' in schema ? sourceOfText(String(schema), reading) : sourceOfForm(schema, () => undefined, reading);
  });
}
