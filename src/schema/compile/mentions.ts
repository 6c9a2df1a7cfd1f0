// To learn which modules the nodes of a module depend on, all its statements must be linked. Where linking is put off,
// a search of the plain text shows that for nearly all modules there is nothing to learn.
import { splitName } from '../../base/names';
import { textAround } from '../../syntax/scanned';
import { shapesData } from '../draft/targets';
import type { Module, Source } from '../link/module';

/** This also finds prose that has these words, which does no harm. */
const PATH_OR_DEFAULT = /\b(path|default)\s([^;{]*)/g;
const NAME = /[\w.-]+(?::[\w.-]+)?/g;

/** Whether a text may have a leafref into a module of `withNodes`, or a default from one of `withIdentities`. */
function mentions(source: Source, withNodes: ReadonlySet<Module>, withIdentities: ReadonlySet<Module>): boolean {
  const known = [source.module, ...source.imports.values()];
  if (!known.some((module) => withNodes.has(module) || withIdentities.has(module))) return false;
  const text = textAround(source.statement);
  if (text === undefined) return true;
  for (const [, keyword, rest] of text.matchAll(PATH_OR_DEFAULT)) {
    for (const word of rest!.replace(/["']\s*\+\s*["']/g, '').match(NAME) ?? []) {
      const [prefix, name] = splitName(word);
      const module = source.moduleOf(prefix);
      if (!module) continue;
      if (keyword === 'path' && prefix !== '' && withNodes.has(module)) return true;
      if (keyword === 'default' && withIdentities.has(module) && module.definitions.get('identity', name)) return true;
    }
  }
  return false;
}

/**
 * The modules whose nodes may depend on one that is not implemented.
 * @param loaded Each module after those that it imports.
 */
export function modulesThatMayReachOut(
  loaded: readonly Module[],
  isImplemented: (module: Module) => boolean,
): Set<Module> {
  const others = loaded.filter((module) => !isImplemented(module));
  const withNodes = new Set(others.filter(shapesData));
  const withIdentities = new Set(others.filter((module) => module.definitions.namesOf('identity').length > 0));
  const found = new Set<Module>();
  for (const module of withNodes.size + withIdentities.size > 0 ? loaded : []) {
    const mayReach =
      module.imports.some((imported) => found.has(imported)) ||
      module.sources.some((source) => mentions(source, withNodes, withIdentities));
    if (mayReach) found.add(module);
  }
  return found;
}
