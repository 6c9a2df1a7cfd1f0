import type { Format } from 'yang-ts';
import { acceptedRanges, type Exchange, HttpError } from '../http/exchange';

export const FORMATS: readonly Format[] = ['json', 'xml'];

const dataType = (format: Format): string => `application/yang-data+${format}`;
const patchType = (format: Format): string => `application/yang-patch+${format}`;

export const ACCEPT_PATCH = { 'Accept-Patch': [...FORMATS.map(dataType), ...FORMATS.map(patchType)].join(', ') };

export interface Body {
  readonly text: string;
  readonly format: Format;
  readonly isYangPatch: boolean;
}

function contentType({ request }: Exchange): string {
  return (request.headers['content-type'] ?? '').split(';')[0]!.trim().toLowerCase();
}

/** RFC 7231 5.3.2: the most specific range that matches decides. */
function quality(exchange: Exchange, format: Format): number {
  const ranges = acceptedRanges(exchange);
  for (const name of [dataType(format), `application/${format}`, 'application/*', '*/*']) {
    const range = ranges.find(({ type }) => type === name);
    if (range) return range.weight;
  }
  return 0;
}

/** RFC 8040 5.2: where the client leaves the choice open, the reply takes the encoding of the request. */
export function preferredFormat(exchange: Exchange): { format: Format; isAccepted: boolean } {
  const [json, xml] = [quality(exchange, 'json'), quality(exchange, 'xml')];
  const isXml = json === xml ? contentType(exchange).endsWith('xml') : xml > json;
  return { format: isXml ? 'xml' : 'json', isAccepted: json > 0 || xml > 0 };
}

export function replyFormat(exchange: Exchange): Format {
  const { format, isAccepted } = preferredFormat(exchange);
  if (isAccepted) return format;
  throw new HttpError(406, `The Accept header must allow ${FORMATS.map(dataType).join(' or ')}.`, 'invalid-value');
}

/** The body of a request, if it has one. */
export async function readBody(exchange: Exchange): Promise<Body | undefined> {
  const text = await exchange.body();
  if (text.trim() === '') return undefined;
  const type = contentType(exchange);
  const isPatch = exchange.method === 'PATCH';
  for (const format of FORMATS) {
    if (type === dataType(format) || type === `application/${format}`) return { text, format, isYangPatch: false };
    if (isPatch && type === patchType(format)) return { text, format, isYangPatch: true };
  }
  const allowed = isPatch ? ACCEPT_PATCH['Accept-Patch'] : FORMATS.map(dataType).join(', ');
  const message = `Found the Content-Type "${type}". Expected one of ${allowed}.`;
  throw new HttpError(415, message, 'invalid-value', isPatch ? ACCEPT_PATCH : {});
}

/** RFC 8040 5.5: every reply says whether it may be cached. */
export const NO_CACHE = { 'Cache-Control': 'no-cache', Vary: 'Accept' };

export function sendData(
  exchange: Exchange,
  status: number,
  format: Format,
  text: string,
  headers: Readonly<Record<string, string>> = {},
): void {
  exchange.send(status, { ...NO_CACHE, ...headers, 'Content-Type': dataType(format) }, text);
}
