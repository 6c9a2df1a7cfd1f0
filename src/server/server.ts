import type { Server as HttpServer, IncomingMessage, ServerResponse } from 'node:http';
import { Registry } from 'yang-ts';
import { normalise } from './access';
import { HttpError } from './http/exchange';
import { Guards } from './http/guards';
import { type Listener, listen, tryListening } from './http/listener';
import { Router } from './http/router';
import { takeUpgrades } from './http/upgrades';
import { pushSockets } from './live/sockets';
import { Metrics } from './metrics';
import { admitNetconf, type NetconfAddress, NetconfServer, tryListeningNetconf } from './netconf/index';
import { restApi } from './rest/index';
import { restconfApi } from './restconf/index';
import { serviceApi } from './service';
import { describeCrash } from './setup/log';
import type { NetconfOptions } from './setup/netconf-options';
import { badOption, type ListenOptions, type ServerOptions, serverClosed } from './setup/options';
import { type Settings, settingsOf } from './setup/settings';
import type { User } from './setup/user';
import { atMost } from './setup/waiting';
import { openServedStore } from './storage/open';
import type { ServedStore } from './storage/served-store';
import { Logins } from './users/logins';

const PUSH = '/push';
/** How long `close` waits for the requests under way, and then for their clients to hang up. */
const GRACE_MILLISECONDS = 5000;
const LINGER_MILLISECONDS = 1000;

/** A request handler, for Express or `node:http`, that can also listen by itself. */
export interface Server extends Pick<ServedStore, 'read' | 'write'> {
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void;
  /** Where the data is kept, without any password. */
  readonly location: string;
  /** Serves on a port of its own, websockets included, and gives its URL. */
  listen(options?: ListenOptions): Promise<{ readonly url: string; readonly port: number }>;
  /** Serves NETCONF over SSH on a port of its own. It needs the package `ssh2`, and a way to log in. */
  listenNetconf(options?: NetconfOptions): Promise<NetconfAddress>;
  /** Takes the websockets of a host program's server. @param base Where the handler is mounted, such as `/api`. */
  attach(httpServer: HttpServer, base?: string): void;
  /** Finishes the requests under way, ends streams, websockets and sessions, and closes the store. */
  close(): Promise<void>;
}

function serve(
  served: ServedStore,
  guards: Guards,
  logins: Logins,
  options: ServerOptions,
  settings: Settings,
): Server {
  const { bodyLimit, log } = settings;
  const sockets = pushSockets(served, settings);
  const restconf = restconfApi(served, settings);
  const subscribers = (): Record<string, number> => ({
    'event-stream': restconf.streams.size,
    websocket: sockets.size,
  });
  const metrics = settings.metrics === undefined ? undefined : new Metrics(settings.metrics, served, subscribers);

  async function authorize(request: IncomingMessage, path: string, user: User | undefined): Promise<void> {
    const method = request.method === 'HEAD' ? 'GET' : request.method!;
    let verdict: unknown;
    try {
      const target = metrics?.owns(path) ? { path, resource: undefined } : normalise(path, served.unsynced.shape);
      verdict = await options.authorize!({ method, ...target, request, user });
    } catch (cause) {
      throw new Error(`The authorize hook failed: ${describeCrash(cause)}`);
    }
    if (verdict !== true) throw new HttpError(403, 'The request is not allowed.', 'access-denied');
  }

  const router = new Router({
    apis: [serviceApi(served), ...(metrics ? [metrics] : []), restconf, restApi(served, log)],
    guards,
    bodyLimit,
    log: options.log && log,
    authorize: options.authorize && authorize,
    measure: metrics?.measure.bind(metrics),
    upgrade: (request, socket, head, user) => sockets.upgrade(request, socket, head, user),
  });
  const handler = (request: IncomingMessage, response: ServerResponse, next?: () => void): void =>
    router.handle(request, response, next);
  const listeners: Listener[] = [];
  const detachers: (() => void)[] = [];
  let netconf: NetconfServer | undefined;
  let closed: Promise<void> | undefined;

  function attach(httpServer: HttpServer, base = ''): void {
    const path = base.replace(/\/$/, '') + PUSH;
    detachers.push(takeUpgrades(httpServer, path, (...offer) => void router.upgrade(...offer, PUSH)));
  }

  async function close(): Promise<void> {
    const stopped = listeners.map(({ server }) => new Promise((resolve) => server.close(resolve)));
    for (const detach of detachers) detach();
    sockets.close();
    await atMost(GRACE_MILLISECONDS, Promise.all([router.close(), netconf?.drain()]));
    const sweep = setInterval(() => listeners.map(({ server }) => server.closeIdleConnections()), 10);
    await Promise.all([atMost(LINGER_MILLISECONDS, Promise.all(stopped)), netconf?.close()]);
    clearInterval(sweep);
    for (const listener of listeners) listener.drop();
    await served.close();
  }

  return Object.assign(handler, {
    location: served.location,
    read: served.read.bind(served),
    write: served.write.bind(served),
    attach,
    async listen(where: ListenOptions = {}) {
      const listener = await listen(handler, guards, where);
      if (closed) {
        listener.server.close();
        throw serverClosed();
      }
      listeners.push(listener);
      attach(listener.server.on('error', (error) => log(`error: ${error.message}`)));
      return { url: listener.url, port: Number(listener.url.split(':').at(-1)) };
    },
    async listenNetconf(where: NetconfOptions = {}) {
      const checked = admitNetconf(where, options, logins);
      if (closed) throw serverClosed();
      netconf ??= new NetconfServer(served, settings, logins, metrics);
      return await netconf.listen(checked);
    },
    close: () => (closed ??= close()),
  });
}

/** Opens the store, and gives the handler that serves it. */
export async function createServer(options: ServerOptions): Promise<Server> {
  if (!(options?.registry instanceof Registry)) throw badOption('The option "registry" must be a Registry.');
  const settings = settingsOf(options);
  const logins = new Logins(options, settings, Boolean(options.authorize));
  const guards = new Guards(options, logins);
  if (options.willListen) await tryListening(guards, options.willListen);
  if (options.willListenNetconf) await tryListeningNetconf(admitNetconf(options.willListenNetconf, options, logins));
  const served = await openServedStore(options.registry, { ...options, log: settings.log });
  try {
    return serve(served, guards, logins, options, settings);
  } catch (error) {
    await served.close();
    throw error;
  }
}
