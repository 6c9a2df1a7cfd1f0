import type { Store } from 'yang-ts';
import type { Exchange } from '../http/exchange';
import { entityTag, validators } from './conditions';
import { preferredFormat } from './media';
import type { Service } from './service';

/** Runs a write, and gives its result with the validators of the state that it left. */
export async function writeWithValidators<Result>(
  { served }: Service,
  exchange: Exchange,
  action: (store: Store) => Promise<Result>,
): Promise<{ result: Result; headers: Record<string, string> }> {
  const { result, version } = await served.write(async (store) => {
    const before = served.version;
    return { result: await action(store), version: before + (store.changed ? 1 : 0) };
  });
  const { format } = preferredFormat(exchange);
  if (version >= served.version) return { result, headers: validators(served, format) };
  // The tag of a later commit would let this client overwrite a change that it has not seen.
  return { result, headers: { ETag: entityTag({ id: served.id, version }, format) } };
}
