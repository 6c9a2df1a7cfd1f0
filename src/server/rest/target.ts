import { type Property, Store, YangError } from 'yang-ts';
import { decodeSegment, HttpError, quoted } from '../http/exchange';
import { isOperation, memberName, type SchemaNode } from '../resources/schema';
import type { Names } from './names';

/** What a URI names. */
export interface Target {
  readonly node: SchemaNode;
  /** Whether it is one entry of the list `node`. */
  readonly isEntry: boolean;
  /** Its RESTCONF path. */
  readonly resource: string;
  /** How many parents up the nearest presence container is, or 0 if none lies between it and the nearest entry. */
  readonly presenceAbove: number;
}

/** Several keys are joined by commas. Where there is one, a comma is part of it. */
function keysIn(segment: string, { keys, name }: SchemaNode): string {
  const values = keys.length === 1 ? [segment] : segment.split(',');
  if (values.length === keys.length) return values.map((value) => encodeURIComponent(decodeSegment(value))).join();
  const expected = keys.length > 0 ? `has the keys ${keys.map((key) => key.name).join()}` : 'has no key';
  throw new HttpError(404, `Found the key ${quoted(segment)}. The list ${name} ${expected}.`);
}

/** Reads a path such as `/prefix:list/key/leaf`. */
export function locate(names: Names, path: string): Target {
  const segments = path.replace(/\/$/, '').split('/');
  let target: Target | undefined;
  for (let index = 1; index < segments.length; index++) {
    const parent = target?.node;
    const spelling = decodeSegment(segments[index]!);
    if (parent && isOperation(parent))
      throw new HttpError(404, `There is nothing below the ${parent.kind} ${parent.name}.`);
    const found = names.find(parent, spelling);
    if (found.length !== 1)
      throw new HttpError(404, `There is no resource ${quoted(spelling)}. ${names.explain(parent, spelling)}`);
    const node = found[0]!;
    const isEntry = node.kind === 'list' && index + 1 < segments.length;
    const step = `/${memberName(node, parent)}${isEntry ? `=${keysIn(segments[++index]!, node)}` : ''}`;
    const presenceAbove = isEntry ? 0 : parent?.presence ? 1 : target?.presenceAbove ? target.presenceAbove + 1 : 0;
    target = { node, isEntry, resource: (target?.resource ?? '') + step, presenceAbove };
  }
  if (target) return target;
  throw new HttpError(404, `The path names no resource. ${names.explain(undefined, '')}`);
}

/** The REST path of a RESTCONF path, in which every other `=` is escaped. */
export const uriOf = (resource: string): string => resource.replaceAll('=', '/');

export const notFound = ({ resource }: Target): HttpError => new HttpError(404, `${uriOf(resource)} does not exist.`);

/** Calls `action` with the node, even if absent. An entry that is not there, or that no key could name, is a 404. */
export async function withNode<Result>(
  store: Store,
  target: Target,
  action: (node: Property) => Result,
): Promise<Awaited<Result>> {
  let found: Property | undefined | Promise<Property | undefined>;
  try {
    found = isOperation(target.node) ? store.resource(target.resource) : Store.wire(store).find(target.resource);
  } catch (error) {
    if (!(error instanceof YangError) || error.code !== 'bad-target') throw error;
    throw new HttpError(404, `${notFound(target).message} ${error.reason}`);
  }
  // Stored data must be read before the first wait.
  const node = found instanceof Promise ? await found : found;
  if (!node) throw notFound(target);
  return await action(node);
}

/** Whether all the presence containers above a node exist. */
export function isReachable(node: Property, { presenceAbove }: Target): boolean {
  let above: Property | undefined = node;
  for (let step = 0; step < presenceAbove; step++) above = above?.parent;
  return presenceAbove === 0 || (above?.active ?? false);
}
