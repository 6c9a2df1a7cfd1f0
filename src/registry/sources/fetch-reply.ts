import { schemaError } from '../../base/error';
import { isTextSource, type TextSource } from '../../base/text';
import { quote } from '../../base/wording';

/** What the library needs of a `Response`. */
export interface FetchResponse {
  readonly ok: boolean;
  readonly status: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** A module's text or bytes, or nothing if there is no such module. */
export type FetchReply = string | Uint8Array | ArrayBuffer | FetchResponse | null | undefined;

/** Gets a module or submodule for `registry.load`. `revision` is given only if one is asked for. */
export type FetchModule = (name: string, revision: string | undefined) => FetchReply | PromiseLike<FetchReply>;

/** The text or bytes of a reply, or `undefined` if it says that there is no such module. */
export async function textOfReply(reply: FetchReply): Promise<TextSource | undefined> {
  if (reply === undefined || reply === null) return undefined;
  if (isTextSource(reply)) return reply;
  const response = reply as FetchResponse;
  const isResponse = typeof response.arrayBuffer === 'function' && typeof response.status === 'number';
  if (isResponse && response.ok) return response.arrayBuffer();
  if (isResponse && response.status === 404) return undefined;
  const message = isResponse
    ? `The reply has the status ${response.status}.`
    : `Found ${quote(reply)}. Expected text, bytes, a Response or nothing.`;
  throw schemaError({ code: 'fetch-failed', message });
}
