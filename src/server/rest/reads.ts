import type { RetrieveOptions } from 'yang-ts';
import { type Cursor, countReadable, propertyOf, type Readable, retrieve } from '#engine';
import { type Exchange, HttpError, quoted } from '../http/exchange';
import type { Target } from '../resources/target';
import { isReachable, notFound, pathOf, withNode } from './target';

const EVERYTHING: RetrieveOptions = { content: 'all', defaults: 'all' };

interface Page {
  readonly offset: number;
  readonly limit: number | undefined;
}

export const wrapped = ({ shape }: Target, content: string): string => `{"${shape.qualifiedName}":${content}}`;

/** The JSON of a node without its name, with defaults and bound state. An entry is an object, not an array of one. */
export async function contentOf(
  node: Cursor,
  readable: Readable | undefined,
  page?: Page,
): Promise<string | undefined> {
  const text = await retrieve(node, page ? { ...EVERYTHING, ...page } : EVERYTHING, undefined, readable);
  if (text === undefined) return undefined;
  const name = node.shape.qualifiedName;
  const isEntry = node.role === 'entry';
  // The annotations of a leaf or leaf-list come beside it.
  if (text.includes(`"@${name}":`)) return JSON.stringify(isEntry ? JSON.parse(text)[name][0] : JSON.parse(text)[name]);
  return isEntry ? text.slice(name.length + 5, -2) : text.slice(name.length + 4, -1);
}

/**
 * As `contentOf`, but a list or a plain container that holds nothing is empty, and anything else that is absent a 404.
 */
export async function show(root: Cursor, target: Target, readable: Readable | undefined, page?: Page): Promise<string> {
  requireReadable(target, readable);
  let reachable = false;
  const content = await withNode(root, target, (node) => {
    reachable = isReachable(node);
    return contentOf(node, readable, page);
  });
  if (content !== undefined) return content;
  if (reachable && target.isCollection) return '[]';
  if (reachable && target.shape.nonPresence) return '{}';
  throw notFound(target);
}

/** What may not be read is answered like what is not there. */
export function requireReadable(target: Target, readable: Readable | undefined): void {
  if (readable?.has(pathOf(target)) === false) throw notFound(target);
}

/** Whether a user whose reading is limited finds anything at a node. */
export async function showsAny(node: Cursor, readable: Readable): Promise<boolean> {
  return (await retrieve(node, { ...EVERYTHING, depth: 1, limit: 1 }, undefined, readable)) !== undefined;
}

export async function countOf(root: Cursor, target: Target, readable: Readable | undefined): Promise<number> {
  requireReadable(target, readable);
  if (readable) return await withNode(root, target, (node) => countReadable(node, readable));
  return (await withNode(root, target, (node) => propertyOf(node).data))?.length ?? 0;
}

export function pageOf({ query }: Exchange, target: Target): Page | undefined {
  if (!query.has('offset') && !query.has('limit')) return undefined;
  if (!target.isCollection) throw new HttpError(400, 'Only a list or a leaf-list takes offset and limit.');
  const [offset = 0, limit] = ['offset', 'limit'].map((name) => {
    const text = query.getAll(name).join();
    if (!query.has(name) || /^\d{1,15}$/.test(text)) return text ? Number(text) : undefined;
    throw new HttpError(400, `Found ${quoted(text)} for ${name}. Expected an integer of 0 or more.`);
  });
  return { offset, limit };
}

/** The total, and the links of RFC 8288. */
export function pageHeaders(uri: string, { offset, limit }: Page, total: number): Record<string, string> {
  const headers = { 'x-total-count': `${total}` };
  if (!limit) return headers;
  const link = (relation: string, start: number): string =>
    `<${uri}?offset=${start}&limit=${limit}>; rel="${relation}"`;
  const links = [
    offset + limit < total && link('next', offset + limit),
    offset > 0 && link('prev', Math.max(0, offset - limit)),
    link('first', 0),
    link('last', Math.max(0, Math.ceil(total / limit) - 1) * limit),
  ];
  return { ...headers, link: links.filter(Boolean).join(', ') };
}
