import { type Registry, YangError } from 'yang-ts';
import { listNames, quote, spellingHint } from '../../base/wording';
import type { Schema } from '../../schema/nodes';

// The class comes from the package, since a copy in this bundle would fail `instanceof`.
export function badOption(found: unknown, expected: string, hint?: string): YangError {
  return new YangError({ code: 'bad-option', message: `Found ${quote(found)}. Expected ${expected}.`, hint });
}

export function schemaOf(registry: Registry): Schema {
  const schema = (registry as Registry | undefined)?.compiled;
  if (!(schema?.modules instanceof Map)) throw badOption(registry, 'a Registry');
  return schema;
}

export function checkOptionNames(options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || !options || Array.isArray(options))
    throw badOption(options, 'an object of options');
  for (const name of Object.keys(options)) {
    if (!names.includes(name))
      throw badOption(name, `one of the options ${listNames(names)}`, spellingHint(name, names));
  }
}

/** The given module names without repeats. If none are given, the names of all implemented modules. */
export function modulesNamed(schema: Schema, given: string | readonly string[] | undefined): string[] {
  if (given === undefined) return [...schema.implemented];
  const names = [...new Set([given].flat())];
  for (const name of names) {
    if (schema.modules.has(name)) continue;
    const expected = `one of the modules of this registry: ${listNames(schema.modules.keys()) || 'it has none'}`;
    throw badOption(name, expected, typeof name === 'string' ? spellingHint(name, schema.modules.keys()) : undefined);
  }
  return names;
}
