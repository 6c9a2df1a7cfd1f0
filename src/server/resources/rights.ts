import type { Readable } from '#engine';
import type { Exchange } from '../http/exchange';
import type { ServedStore } from '../storage/served-store';

/** What a GET is limited to, if anything. Call it inside `read`. */
export function readableBy(served: ServedStore, { user, response }: Exchange): Readable | undefined {
  const rights = served.rightsOf(user);
  if (!rights) return undefined;
  // One entity tag stands for what each user sees of a version, so a cache must keep the users apart.
  response.appendHeader('vary', 'authorization');
  rights.requireCounterpart('get');
  return rights.readable;
}
