import type { IncomingMessage, ServerResponse } from 'node:http';
import type { User } from '../setup/user';
import { type Exchange, HttpError } from './exchange';
import { textOf } from './text';

/** What Express and its body parsers add to a request. */
interface HostRequest extends IncomingMessage {
  readonly baseUrl?: string;
  readonly protocol?: string;
  readonly body?: unknown;
}

function tooLarge(limit: number): HttpError {
  const message = `The body is larger than the limit of ${limit} bytes. --body-limit or bodyLimit raises it.`;
  return new HttpError(413, message, 'too-big');
}

function receive(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // The rest of a long body is read and dropped, since a client may not look at the reply until it has sent all.
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else if (size - chunk.length <= limit) reject(tooLarge(limit));
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    const abandon = (): void => {
      if (!request.readableEnded) reject(new HttpError(400, 'The body ended early.', 'malformed-message'));
    };
    request.on('error', abandon).on('close', abandon);
    if (request.destroyed) abandon();
  });
}

/** The body that a parser of the host program has read already, and perhaps decoded. */
function recover({ body, headers }: HostRequest): Buffer | string {
  if (body === undefined || !(headers['transfer-encoding'] || Number(headers['content-length']))) return '';
  return Buffer.isBuffer(body) || typeof body === 'string' ? body : JSON.stringify(body);
}

async function readBody(request: HostRequest, limit: number): Promise<string> {
  const { 'content-length': length, 'content-encoding': encoding = 'identity' } = request.headers;
  if (Number(length) > limit) throw tooLarge(limit);
  if (!request.readableEnded && encoding !== 'identity')
    throw new HttpError(415, 'The body must not be compressed.', 'invalid-value');
  const body = request.readableEnded ? recover(request) : await receive(request, limit);
  if (Buffer.byteLength(body) > limit) throw tooLarge(limit);
  return typeof body === 'string' ? body : textOf(body, request.headers['content-type']);
}

export function splitTarget({ url = '/' }: IncomingMessage): [path: string, query: string] {
  const mark = url.indexOf('?');
  return mark < 0 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)];
}

export class HttpExchange implements Exchange {
  readonly method: string;
  readonly path: string;
  readonly query: URLSearchParams;
  readonly base: string;
  user: User | undefined = undefined;
  bodySize = 0;
  private text: Promise<string> | undefined;

  constructor(
    readonly request: HostRequest,
    readonly response: ServerResponse,
    private readonly bodyLimit: number,
  ) {
    const [path, query] = splitTarget(request);
    this.method = request.method ?? 'GET';
    this.path = path;
    this.query = new URLSearchParams(query);
    this.base = request.baseUrl ?? '';
  }

  get origin(): string {
    const { protocol, socket, headers } = this.request;
    // A client that forges the proxy's header changes only the URLs in its own reply.
    const isSecure = protocol === 'https' || 'encrypted' in socket || headers['x-forwarded-proto'] === 'https';
    return `${isSecure ? 'https' : 'http'}://${headers.host}`;
  }

  body(): Promise<string> {
    this.text ??= readBody(this.request, this.bodyLimit).then((text) => {
      this.bodySize = text.length;
      return text;
    });
    return this.text;
  }

  send(status: number, headers: Readonly<Record<string, string>> = {}, body = ''): void {
    const all: Record<string, string> = { 'x-content-type-options': 'nosniff', ...headers };
    // A header that is given here takes the place of one that the router or the host program has set.
    const varies = all.Vary && this.response.getHeader('vary');
    if (varies) all.Vary = [varies, all.Vary].flat().join(', ');
    if (status !== 204 && status !== 304) all['content-length'] = `${Buffer.byteLength(body)}`;
    this.response.writeHead(status, all).end(this.method === 'HEAD' ? undefined : body);
  }
}
