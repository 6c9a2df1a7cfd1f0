import type { Registry } from 'yang-ts';
import type { NodeKind } from '../../schema/nodes';
import { rank } from '../catalog/ranking';
import { pathWithKeys } from '../catalog/spellings';
import { badOption, checkOptionNames } from '../shared/input';
import { withinStack } from '../shared/stack';
import { catalogOf } from './describe';

export interface SearchOptions {
  /** The modules whose nodes are searched, with the nodes above and below them. If omitted, all implemented modules. */
  readonly modules?: string | readonly string[] | undefined;
  /** The most matches to give: 20 by default, or `Infinity` for all. */
  readonly max?: number | undefined;
}

export interface SearchMatch {
  /** With `[key=*]` for each key of each list on the way. */
  readonly path: string;
  readonly kind: NodeKind;
  /** `--` for operations, notifications, structures and their contents. */
  readonly access: 'rw' | 'ro' | '--';
  /** The built-in type of a leaf or leaf-list. */
  readonly type?: string;
  /** The typedef that it names, as `module:name`. */
  readonly typedef?: string;
  readonly description?: string;
}

export interface SearchResult {
  /** How many nodes match, which may be more than `max`. */
  readonly total: number;
  readonly matches: SearchMatch[];
}

/** Finds schema nodes by their names, types and descriptions, best first. */
export function search(registry: Registry, words: string, options: SearchOptions = {}): SearchResult {
  checkOptionNames(options, ['modules', 'max']);
  const { modules, max = 20 } = options;
  if (typeof words !== 'string') throw badOption(words, 'the words to search for, as text');
  if (max !== Infinity && !(Number.isInteger(max) && max > 0)) throw badOption(max, 'a whole number from 1 as "max"');
  const catalog = catalogOf(registry, modules);
  const { total, places } = withinStack(() => rank(catalog, words, max));
  const matches = places.map((place): SearchMatch => {
    const { kind, access, type, description } = place.node;
    return {
      path: pathWithKeys(place),
      kind,
      access,
      ...(type && { type: type.base }),
      ...(type && type.name !== type.base && { typedef: type.name }),
      ...(description && { description }),
    };
  });
  return { total, matches };
}
