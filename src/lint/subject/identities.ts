import { splitName } from '../../base/names';
import { quote, spellingHint } from '../../base/wording';
import { type Module, withImports } from '../../schema/link/module';
import type { Identity } from '../../types/type';
import type { ParsedXPath } from '../../xpath/ast';

const known = new WeakMap<Module, ReadonlyMap<string, Identity>>();

/** By id, the identities of a module and of all that it imports. */
export function identitiesAround(module: Module): ReadonlyMap<string, Identity> {
  if (!known.has(module)) {
    const definitions = withImports([module]).flatMap((one) => one.definitionsOf('identity'));
    known.set(module, new Map(definitions.reverse().flatMap(({ id, identity }) => (identity ? [[id, identity]] : []))));
  }
  return known.get(module)!;
}

/** What to write in an expression in place of `text`, which names none of the candidates. */
export function identityHint(text: string, candidates: Iterable<Identity>, xpath: ParsedXPath): string | undefined {
  const [, local] = splitName(text);
  const all = [...candidates];
  const namesake = all.find(({ name }) => name === local);
  const names = all.map(({ name }) => name);
  if (!namesake) return spellingHint(local, names);
  const prefix = xpath.prefixFor?.(namesake.module);
  return prefix ? `Write ${quote(`${prefix}:${local}`)}.` : `Import ${quote(namesake.module)}, and use its prefix.`;
}
