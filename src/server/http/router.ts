import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Log } from '../setup/log';
import type { User } from '../setup/user';
import { type Api, type Exchange, HttpError } from './exchange';
import { failureOf } from './failures';
import type { Guards } from './guards';
import { HttpExchange, splitTarget } from './http-exchange';
import { inTurn } from './pipeline';
import { errorBody } from './replies';

export const HEALTH = '/health';
const EXPOSED = 'content-location, etag, link, location, preference-applied, retry-after, x-total-count';

interface Routes {
  /** The last one also answers the paths that none owns. */
  readonly apis: readonly Api[];
  readonly guards: Guards;
  readonly bodyLimit: number;
  readonly log: Log | undefined;
  readonly authorize: ((request: IncomingMessage, path: string, user: User | undefined) => Promise<void>) | undefined;
  /** Runs the work of answering a request, to count and time it. */
  readonly measure: ((exchange: Exchange, work: () => Promise<void>) => Promise<void>) | undefined;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, user: User | undefined): void;
}

const stopping = (): HttpError =>
  new HttpError(503, 'The server is stopping.', 'operation-failed', { connection: 'close' });

/** Lets the pages of an allowed origin read the reply. It answers whether the request was only a preflight. */
function shareWith(origin: string, exchange: Exchange): boolean {
  const { request, response, method } = exchange;
  response.setHeader('access-control-allow-origin', origin);
  response.setHeader('access-control-expose-headers', EXPOSED);
  if (method !== 'OPTIONS' || !request.headers['access-control-request-method']) return false;
  exchange.send(204, {
    'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS',
    'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '',
  });
  return true;
}

/** Takes each request through the guards to the API that owns it. */
export class Router {
  private readonly running = new Set<Promise<void>>();
  private readonly log: Log;
  private isClosed = false;

  constructor(private readonly routes: Routes) {
    this.log = routes.log ?? (() => {});
  }

  handle(request: IncomingMessage, response: ServerResponse, next?: () => void): void {
    const { apis, bodyLimit } = this.routes;
    const exchange = new HttpExchange(request, response, bodyLimit);
    const api = apis.find((each) => each.owns(exchange.path));
    if (!api && next) return void next();
    inTurn(request, response, () => this.start(api ?? apis.at(-1)!, exchange));
  }

  private start(api: Api, exchange: HttpExchange): void {
    const { request, response } = exchange;
    if (this.routes.log) {
      const finish = this.record(request, exchange.base + exchange.path);
      response.once('close', () => finish(response.headersSent ? response.statusCode : 'aborted'));
    }
    const answered = this.routes.measure?.(exchange, () => this.answer(api, exchange)) ?? this.answer(api, exchange);
    const work = answered.then(() => void this.running.delete(work));
    this.running.add(work);
  }

  /** @param path Below the mount point. */
  async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, path: string): Promise<void> {
    const { guards, authorize, upgrade } = this.routes;
    const finish = this.record(request, splitTarget(request)[0]);
    socket.on('error', () => socket.destroy());
    try {
      guards.checkSource(request);
      const user = guards.asksForLogin ? await guards.identify(request) : undefined;
      await authorize?.(request, path, user);
      if (this.isClosed) throw stopping();
      upgrade(request, socket, head, user);
      finish('upgrade');
    } catch (thrown) {
      const { status, headers, error } = failureOf(thrown, this.log);
      const body = errorBody(error);
      const all = { ...headers, connection: 'close', 'content-type': 'application/json' };
      const lines = Object.entries({ ...all, 'content-length': Buffer.byteLength(body) }).map((pair) =>
        pair.join(': '),
      );
      socket.end([`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...lines, '', body].join('\r\n'), () =>
        socket.destroy(),
      );
      finish(status);
    }
  }

  /** Refuses new requests, ends the streams, and resolves when the others have their answers. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const api of this.routes.apis) api.close?.();
    await Promise.all(this.running);
  }

  private async answer(api: Api, exchange: HttpExchange): Promise<void> {
    const { guards, authorize } = this.routes;
    const { request, response, path } = exchange;
    try {
      // A cache must not give a page the reply to a request that had no origin.
      if (guards.allowsOrigins) response.appendHeader('vary', 'origin');
      const foreign = guards.checkSource(request);
      if (foreign && shareWith(foreign, exchange)) return;
      if (path !== HEALTH) {
        if (guards.asksForLogin) exchange.user = await guards.identify(request);
        if (authorize) await authorize(request, path, exchange.user);
      }
      if (this.isClosed) throw stopping();
      await api.handle(exchange);
    } catch (error) {
      try {
        const failure = failureOf(error, this.log);
        if (response.headersSent) response.destroy();
        else api.fail(exchange, failure);
      } catch (second) {
        failureOf(second, this.log);
        response.destroy();
      }
    }
  }

  /** The query and the headers stay out of the log, since they may hold secrets. */
  private record({ method, socket }: IncomingMessage, path: string): (outcome: number | string) => void {
    const start = performance.now();
    const subject = `${socket.remoteAddress ?? '-'} ${method} ${path.replace(/^(\w+:\/\/)[^/]*@/, '$1')}`;
    return (outcome) => this.log(`${subject} ${outcome} ${(performance.now() - start).toFixed(1)}ms`);
  }
}
