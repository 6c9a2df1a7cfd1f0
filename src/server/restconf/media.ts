import { type Format, YangError } from 'yang-ts';
import { FORMATS, type ProtocolFormat } from '#engine';
import { acceptedRanges, type Exchange, HttpError } from '../http/exchange';

/** An encoding of messages (RFC 8040 5.2). */
export type Encoding = ProtocolFormat<Format>;

/** The first is the default. */
export const ENCODINGS: readonly Encoding[] = Object.values(FORMATS);

const DATA_TYPES = ENCODINGS.map(({ mediaTypes }) => mediaTypes.data);
const PATCH_TYPES = ENCODINGS.map(({ mediaTypes }) => mediaTypes.patch);

export const ACCEPT_PATCH = { 'Accept-Patch': [...DATA_TYPES, ...PATCH_TYPES].join(', ') };

export interface Body {
  readonly text: string;
  readonly format: Encoding;
  readonly isYangPatch: boolean;
}

function contentType({ request }: Exchange): string {
  return (request.headers['content-type'] ?? '').split(';')[0]!.trim().toLowerCase();
}

/** RFC 7231 5.3.2: the most specific range that matches decides. */
function quality(exchange: Exchange, format: Encoding): number {
  const ranges = acceptedRanges(exchange);
  for (const name of [format.mediaTypes.data, format.mediaTypes.generic, 'application/*', '*/*']) {
    const range = ranges.find(({ type }) => type === name);
    if (range) return range.weight;
  }
  return 0;
}

/** RFC 8040 5.2: where the client leaves the choice open, the reply takes the encoding of the request. */
export function preferredFormat(exchange: Exchange): { format: Encoding; isAccepted: boolean } {
  const best = Math.max(...ENCODINGS.map((format) => quality(exchange, format)));
  const equals = ENCODINGS.filter((format) => quality(exchange, format) === best);
  const sent = equals.find(({ name }) => contentType(exchange).endsWith(name));
  return { format: sent ?? equals[0]!, isAccepted: best > 0 };
}

export function replyFormat(exchange: Exchange): Encoding {
  const { format, isAccepted } = preferredFormat(exchange);
  if (isAccepted) return format;
  throw new HttpError(406, `The Accept header must allow ${DATA_TYPES.join(' or ')}.`, 'invalid-value');
}

const isUnencodable = (error: unknown): error is YangError =>
  error instanceof YangError && error.code === 'unencodable';

/** RFC 7951 5.5 and 5.6: anydata and anyxml may have no form in the other encoding, which is no fault of the server. */
export function asNotAcceptable(error: unknown): unknown {
  if (!isUnencodable(error)) return error;
  return new HttpError(406, `${error.message} Ask for another encoding.`, 'invalid-value');
}

/** Calls `reply` with the encoding that the client prefers, and then with another that it accepts, if that one fails. */
export async function inAcceptedFormat(exchange: Exchange, reply: (format: Encoding) => Promise<void>): Promise<void> {
  const preferred = replyFormat(exchange);
  try {
    await reply(preferred);
  } catch (error) {
    const other = ENCODINGS.find((format) => format !== preferred && quality(exchange, format) > 0);
    if (!other || !isUnencodable(error)) throw asNotAcceptable(error);
    await reply(other).catch((second) => Promise.reject(asNotAcceptable(second)));
  }
}

/** The body of a request, if it has one. */
export async function readBody(exchange: Exchange): Promise<Body | undefined> {
  const text = await exchange.body();
  if (text.trim() === '') return undefined;
  const type = contentType(exchange);
  const isPatch = exchange.method === 'PATCH';
  for (const format of ENCODINGS) {
    if (type === format.mediaTypes.data || type === format.mediaTypes.generic)
      return { text, format, isYangPatch: false };
    if (isPatch && type === format.mediaTypes.patch) return { text, format, isYangPatch: true };
  }
  const allowed = isPatch ? ACCEPT_PATCH['Accept-Patch'] : DATA_TYPES.join(', ');
  const message = `Found the Content-Type "${type}". Expected one of ${allowed}.`;
  throw new HttpError(415, message, 'invalid-value', isPatch ? ACCEPT_PATCH : {});
}

/** RFC 8040 5.5: every reply says whether it may be cached. */
export const NO_CACHE = { 'Cache-Control': 'no-cache', Vary: 'Accept' };

export function sendData(
  exchange: Exchange,
  status: number,
  format: Encoding,
  text: string,
  headers: Readonly<Record<string, string>> = {},
): void {
  exchange.send(status, { ...NO_CACHE, ...headers, 'Content-Type': format.mediaTypes.data }, text);
}
