import { theCall } from '../../base/advice';
import { IS_NAME } from '../../base/names';
import { closestName, quote } from '../../base/wording';
import type { Schema } from '../../schema/nodes';
import { describeOmission } from './omissions';

/** Why data cannot have what it names, and what to do about it. Each is made of whole sentences. */
export interface Explanation {
  readonly reason?: string | undefined;
  readonly hint?: string | undefined;
}

/** A name with more edits than this is another module, and no misspelling. Names of modules share long beginnings. */
export const MOST_EDITS = 2;

/** Why a module, given by its name or its prefix, has neither data nor identities, if that is so. */
export function whyModuleIsAbsent({ modules, implemented, omissions }: Schema, given: string): Explanation | undefined {
  const omission = modules.has(given) ? undefined : omissions.ofModule(given);
  if (omission) return { reason: describeOmission(omission) };
  const named = modules.get(given);
  const meant = named ? [named] : [...modules.values()].filter(({ prefix }) => prefix === given);
  if (meant.some(({ name }) => implemented.has(name))) return undefined;
  if (meant[0]) {
    // RFC 7950 5.6.5.
    const { name } = meant[0];
    return {
      reason: `The module ${quote(name)} is only imported, and data must be in a module that is implemented.`,
      hint: `To implement it, add ${theCall('import', name)}.`,
    };
  }
  const near = closestName(given, implemented, MOST_EDITS);
  const load = IS_NAME.test(given)
    ? `If that is a module's name, and not a prefix, add ${theCall('import', given)}.`
    : undefined;
  return {
    reason: `No module ${quote(given)} is loaded.`,
    hint: near ? `Did you mean the module ${quote(near)}?` : load,
  };
}

const DATA_KEYWORDS = /^(container|list|leaf|leaf-list|anydata|anyxml|rpc|notification)$/;
const definers = new WeakMap<Schema, Map<string, string[]>>();

/** The modules that are only imported, and that have an identity or a top node of this name. */
export function importOnlyDefiners(schema: Schema, kind: 'identity' | 'node', name: string): readonly string[] {
  let index = definers.get(schema);
  if (!index) {
    definers.set(schema, (index = new Map()));
    for (const module of schema.modules.values()) {
      if (schema.implemented.has(module.name)) continue;
      for (const { keyword, argument } of module.statement.children) {
        const key = `${DATA_KEYWORDS.test(keyword) ? 'node' : keyword} ${argument}`;
        if (/^(node|identity) /.test(key)) index.set(key, [...(index.get(key) ?? []), module.name]);
      }
    }
  }
  return index.get(`${kind} ${name}`) ?? [];
}
