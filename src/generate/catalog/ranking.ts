import { type Catalog, type CatalogNode, isRetired } from './catalog';
import { isStep, type Place } from './places';
import { SCORES, type Word, wordsOf } from './word';

export interface Ranking {
  /** How many places match. */
  readonly total: number;
  /** The best of them, best first. Equals are in the order of the schema. */
  readonly places: readonly Place[];
}

/** People name the way first and the thing last, as in "interface mtu". */
const LAST_WORD_BONUS = 0.1;
const COST_OF_LEVEL = 2;
const COST_OF_STATE = 6;
const COST_OF_RETIREMENT = 15;

/** The most words at the end of a search that together are a name, as "hold time" is `hold-time`. */
function wordsSpelling(name: string, words: readonly Word[]): number {
  let rest = name.toLowerCase();
  for (let count = 1; count <= words.length; count++) {
    const { text } = words.at(-count)!;
    if (!rest.endsWith(text)) break;
    rest = rest.slice(0, -text.length).replace(/[-_.]$/, '');
    if (rest === '') return count;
  }
  return 0;
}

/** @param above What each word scored in the names of the ancestors. */
function scoreOf(node: CatalogNode, words: readonly Word[], above: readonly number[]): number | undefined {
  if (!isStep(node) || node.kind === 'input' || node.kind === 'output') return undefined;
  if (!words.some((word) => word.inNode(node) > 0)) return undefined;
  if (!words.every((word, index) => above[index]! > 0 || word.inNode(node) > 0)) return undefined;
  const firstOfName = words.length - wordsSpelling(node.name, words);
  let sum = LAST_WORD_BONUS * words.at(-1)!.inName(node.name);
  words.forEach((word, index) => {
    if (index < firstOfName) sum += Math.max(word.inNode(node), above[index]!);
    else sum += index === words.length - 1 ? SCORES.wholeName : SCORES.leadsName;
  });
  return sum - (node.access === 'rw' ? 0 : COST_OF_STATE) - (isRetired(node) ? COST_OF_RETIREMENT : 0);
}

/**
 * Finds the places where each word is in the node's name, type or description, or in the name of an ancestor. At least
 * one must be in the node itself.
 */
export function rank(catalog: Catalog, query: string, limit: number): Ranking {
  const words = wordsOf(query);
  let best: { place: Place; score: number }[] = [];
  let threshold = -Infinity;
  let total = 0;

  function keepBest(): void {
    best = best.sort((a, b) => b.score - a.score).slice(0, limit);
    if (best.length === limit) threshold = best.at(-1)!.score;
  }

  function visit(node: CatalogNode, parent: Place | undefined, above: readonly number[], depth: number): void {
    if (!words.some((word) => word.inSubtree(node) > 0)) return;
    if (!words.every((word, index) => above[index]! > 0 || word.inSubtree(node) > 0)) return;
    const place = { node, parent };
    const found = scoreOf(node, words, above);
    if (found !== undefined) {
      total++;
      const score = found - depth * COST_OF_LEVEL;
      if (score > threshold) best.push({ place, score });
      if (best.length >= 2 * limit) keepBest();
    }
    if (node.children.length === 0) return;
    const counts = isStep(node);
    const below = counts ? words.map((word, i) => Math.max(above[i]!, SCORES.above * word.inName(node.name))) : above;
    for (const child of node.children) visit(child, place, below, counts ? depth + 1 : depth);
  }

  const nothingAbove = words.map(() => 0);
  for (const node of catalog.children) visit(node, undefined, nothingAbove, 0);
  keepBest();
  return { total, places: best.map(({ place }) => place) };
}
