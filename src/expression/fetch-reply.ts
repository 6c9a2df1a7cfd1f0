import { schemaError } from '../base/error';
import { quote } from '../base/wording';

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

/** RFC 7950 6: modules are UTF-8. As with files, the default dialect also reads UTF-16 with its mark, and else Latin-1. */
function decode(bytes: Uint8Array, strict: boolean): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const message = 'Found bytes that are not UTF-8, which is the encoding that a module must have.';
    if (strict) throw schemaError({ code: 'invalid-encoding', message });
    const mark = bytes.subarray(0, 2).join();
    return new TextDecoder(mark === '255,254' ? 'utf-16le' : mark === '254,255' ? 'utf-16be' : 'latin1').decode(bytes);
  }
}

/** The text of a reply, or `undefined` if it says that there is no such module. */
export async function textOfReply(reply: FetchReply, strict: boolean): Promise<string | undefined> {
  if (reply === undefined || reply === null) return undefined;
  if (typeof reply === 'string') return reply;
  if (ArrayBuffer.isView(reply))
    return decode(new Uint8Array(reply.buffer, reply.byteOffset, reply.byteLength), strict);
  // `instanceof` would miss a buffer from another frame.
  if (Object.prototype.toString.call(reply) === '[object ArrayBuffer]')
    return decode(new Uint8Array(reply as ArrayBuffer), strict);
  const response = reply as FetchResponse;
  const isResponse = typeof response.arrayBuffer === 'function' && typeof response.status === 'number';
  if (isResponse && response.ok) return decode(new Uint8Array(await response.arrayBuffer()), strict);
  if (isResponse && response.status === 404) return undefined;
  const message = isResponse
    ? `The reply has the status ${response.status}.`
    : `Found ${quote(reply)}. Expected text, bytes, a Response or nothing.`;
  throw schemaError({ code: 'fetch-failed', message });
}
