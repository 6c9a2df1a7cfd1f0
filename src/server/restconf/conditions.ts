import type { Store } from 'yang-ts';
import { type Exchange, HttpError } from '../http/exchange';
import type { ServedStore, Stamp } from '../storage/served-store';
import { ENCODINGS, type Encoding, preferredFormat } from './media';

/**
 * Every data resource goes by the state of the whole datastore, as RFC 8040 3.5.1 and 3.5.2 allow. By 3.4.1.2, each
 * encoding has a tag of its own.
 */
export function entityTag({ id, version, commitId }: Stamp, format: Encoding): string {
  return `"${id}-${version}-${commitId.replace(/\D/g, '')}-${format.name}"`;
}

export function validators(stamp: Stamp, format: Encoding): Record<string, string> {
  return { ETag: entityTag(stamp, format), 'Last-Modified': stamp.modified.toUTCString() };
}

function lists(header: string, tags: readonly string[]): boolean {
  return header.split(',').some((item) => item.trim() === '*' || tags.includes(item.trim()));
}

function failed(header: string): HttpError {
  return new HttpError(412, `The condition in ${header} does not hold.`, 'operation-failed');
}

/**
 * Judges the conditional headers in the order of RFC 7232 6, and answers whether a reader's copy is current.
 * @param format The encoding that is read. A write may quote the tag of either.
 */
export function checkConditions({ request }: Exchange, stamp: Stamp, exists: boolean, format?: Encoding): boolean {
  const { 'if-match': match, 'if-none-match': noneMatch } = request.headers;
  const tags = (format ? [format] : ENCODINGS).map((each) => entityTag(stamp, each));
  // HTTP dates are in whole seconds. One that cannot be read is NaN, and so decides nothing.
  const modified = Math.floor(stamp.modified.getTime() / 1000) * 1000;
  if (match !== undefined) {
    if (!exists || !lists(match, tags)) throw failed('If-Match');
  } else if (modified > Date.parse(request.headers['if-unmodified-since'] ?? '')) throw failed('If-Unmodified-Since');
  if (noneMatch === undefined)
    return format !== undefined && modified <= Date.parse(request.headers['if-modified-since'] ?? '');
  const isCurrent = exists && lists(noneMatch.replaceAll('W/', ''), tags);
  if (isCurrent && !format) throw failed('If-None-Match');
  return isCurrent;
}

/** Runs a write, and gives its result with the validators of the state that it left. */
export async function writeWithValidators<Result>(
  served: ServedStore,
  exchange: Exchange,
  action: (store: Store) => Promise<Result>,
): Promise<{ result: Result; headers: Record<string, string> }> {
  const { result, stampAfter } = await served.writeFor(exchange, async (store) => ({
    stampAfter: served.stampAfterWrite(),
    result: await action(store),
  }));
  const { format } = preferredFormat(exchange);
  const stamp = stampAfter();
  if (stamp.commitId === served.commitId) return { result, headers: validators(stamp, format) };
  // The date may also be that of a later commit, and would let this client overwrite a change that it has not seen.
  return { result, headers: { ETag: entityTag(stamp, format) } };
}
