// The paths of a schema node. The writers of src/path need shapes and the values of keys, and a page has neither.

import type { CatalogNode, Fact } from './catalog';
import { isStep, lineageOf, memberAt, type Place } from './places';

function stepsTo(place: Place): Place[] {
  return lineageOf(place).filter(({ node }) => isStep(node));
}

function wildcards({ keys }: CatalogNode): string {
  return keys.map((key) => `[${key}=*]`).join('');
}

/** The path of all instances of a node, with modules and keys, as the commands read it. */
export function pathWithKeys(place: Place): string {
  return stepsTo(place)
    .map((step) => `/${memberAt(step)}${wildcards(step.node)}`)
    .join('');
}

/** The same without modules, as gNMI writes it. */
export function gnmiPath(place: Place): string {
  return stepsTo(place)
    .map(({ node }) => `/${node.name}${wildcards(node)}`)
    .join('');
}

/** A node's path in each spelling that can name it, with `{key}` in place of the value of a key. */
export function spellingsOf(place: Place): Fact[] {
  if (!isStep(place.node)) return [];
  const steps = stepsTo(place);
  const isPositional = ({ node }: Place): boolean => node !== place.node && node.kind === 'list' && !node.keys.length;
  const spell = (entry: (keys: readonly string[]) => string): string =>
    steps
      .map((step) => {
        const { keys } = step.node;
        return `/${memberAt(step)}${keys.length > 0 ? entry(keys) : isPositional(step) ? '[{position}]' : ''}`;
      })
      .join('');
  const joined = (keys: readonly string[]): string => keys.map((key) => `{${key}}`).join();
  const { access, kind } = place.node;
  const isData = access !== '--';
  const isResource = (isData || kind === 'rpc' || kind === 'action') && !steps.some(isPositional);
  const spellings: (Fact | false)[] = [
    ['Instance identifier', spell((keys) => keys.map((key) => `[${key}='{${key}}']`).join(''))],
    isData && ['Short form', spell((keys) => `['${joined(keys)}']`)],
    isResource && ['RESTCONF', spell((keys) => `=${joined(keys)}`)],
    isResource && ['REST', spell((keys) => `/${joined(keys)}`)],
    isData && ['gNMI', gnmiPath(place)],
  ];
  return spellings.filter((spelling) => spelling !== false);
}
