import type { Catalog, CatalogNode } from './catalog';

/** A node at one of the places where it occurs. */
export interface Place {
  readonly node: CatalogNode;
  readonly parent: Place | undefined;
}

/** Choices and cases are in the tree, but in no path. */
export function isStep({ kind }: CatalogNode): boolean {
  return kind !== 'choice' && kind !== 'case';
}

export function placesIn(catalog: Catalog, parent?: Place): Place[] {
  return (parent?.node ?? catalog).children.map((node) => ({ node, parent }));
}

/** The places from the top down to this one. */
export function lineageOf(place: Place | undefined): Place[] {
  const places: Place[] = [];
  for (let each = place; each; each = each.parent) places.push(each);
  return places.reverse();
}

const isMountedTop = ({ node }: Place): boolean => node.marks.includes('mounted');

/** RFC 7951 4: qualified at the top of a schema, and where the module changes. */
export function memberAt(place: Place): string {
  const { node, parent } = place;
  let holder = parent;
  while (holder && !isStep(holder.node)) holder = holder.parent;
  return holder?.node.module === node.module && !isMountedTop(place) ? node.name : `${node.module}:${node.name}`;
}

/**
 * The text that stands for a place in links, and from one catalog to the next. It is the path without keys. A choice or
 * a case adds its name in brackets to the address of its parent.
 */
export function addressOf(place: Place): string {
  const lineage = lineageOf(place);
  const lastStep = lineage.findLastIndex(({ node }) => isStep(node));
  return lineage
    .map((each, depth) => (isStep(each.node) ? `/${memberAt(each)}` : depth > lastStep ? `/(${memberAt(each)})` : ''))
    .join('');
}

/** The place at an address, if there is one. A name needs no module where it is the only one of its kind. */
export function placeAt(catalog: Catalog, address: string): Place | undefined {
  const stepsIn = (parent: Place | undefined): Place[] =>
    placesIn(catalog, parent).flatMap((place) => (isStep(place.node) ? place : stepsIn(place)));
  let found: Place | undefined;
  for (const step of address.split('/').filter(Boolean)) {
    const bracketed = /^\((.*)\)$/.exec(step)?.[1];
    const places = bracketed ? placesIn(catalog, found).filter(({ node }) => !isStep(node)) : stepsIn(found);
    const name = bracketed ?? step;
    found = places.find((place) => memberAt(place) === name) ?? places.find(({ node }) => node.name === name);
    if (!found) return undefined;
  }
  return found;
}

/** The address of one of the `targets` of the leaf at a place. */
export function targetAddress(place: Place, target: string): string {
  if (target.startsWith('/')) {
    const lineage = lineageOf(place);
    const top = lineage.findLastIndex(isMountedTop);
    const point = lineage.slice(0, Math.max(top, 0)).findLast(({ node }) => isStep(node));
    return (point ? addressOf(point) : '') + target;
  }
  const steps = addressOf(place).split('/');
  for (const step of target.split('/')) {
    if (step === '..') steps.pop();
    else steps.push(step);
  }
  return steps.join('/');
}
