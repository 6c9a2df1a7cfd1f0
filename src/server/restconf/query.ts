import type { PatchEdit, RetrieveOptions } from 'yang-ts';
import { type Exchange, HttpError } from '../http/exchange';

// The query parameters of RFC 8040 4.8.

const CONTENTS = { all: 'all', config: 'config', nonconfig: 'state' } as const;
const DEFAULTS = { explicit: 'explicit', 'report-all': 'all', trim: 'trim' } as const;
const PLACES = { first: 'first', last: 'last', before: 'before', after: 'after' } as const;

export type Placement = Pick<PatchEdit, 'where' | 'point'>;

export function badRequest(message: string): HttpError {
  return new HttpError(400, message, 'invalid-value');
}

export function allowParameters({ query }: Exchange, ...allowed: string[]): void {
  for (const name of query.keys()) {
    if (!allowed.includes(name))
      throw badRequest(`Found the query parameter "${name}". This request takes ${allowed.join(', ') || 'none'}.`);
    if (query.getAll(name).length > 1) throw badRequest(`The query parameter "${name}" is given more than once.`);
  }
}

function choice<Meaning>({ query }: Exchange, name: string, meanings: Record<string, Meaning>): Meaning | undefined {
  const word = query.get(name);
  if (word === null) return undefined;
  if (Object.hasOwn(meanings, word)) return meanings[word];
  throw badRequest(`Found "${word}" for "${name}". Expected one of ${Object.keys(meanings).join(', ')}.`);
}

export function depthOf({ query }: Exchange): number | undefined {
  const text = query.get('depth') ?? 'unbounded';
  if (text === 'unbounded') return undefined;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 65535) return Number(text);
  throw badRequest(`Found "${text}" for "depth". Expected 1 to 65535, or "unbounded".`);
}

export function retrieveOptions(exchange: Exchange): RetrieveOptions {
  allowParameters(exchange, 'content', 'depth', 'fields', 'with-defaults');
  return {
    content: choice(exchange, 'content', CONTENTS) ?? 'all',
    defaults: choice(exchange, 'with-defaults', DEFAULTS),
    depth: depthOf(exchange),
    fields: exchange.query.get('fields') ?? undefined,
  };
}

export function placementOf(exchange: Exchange): Placement | undefined {
  allowParameters(exchange, 'insert', 'point');
  const where = choice(exchange, 'insert', PLACES);
  const point = exchange.query.get('point') ?? undefined;
  if ((where === 'before' || where === 'after') !== (point !== undefined))
    throw badRequest('"point" must be given if "insert" is "before" or "after", and only then.');
  return where && { where, point };
}
