import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { YangError } from 'yang-ts';
import { badOption, cannotListen, checkAddress, type ListenOptions } from '../setup/options';
import type { Guards } from './guards';

export interface Listener {
  readonly server: http.Server;
  readonly url: string;
  /** Ends the connections that remain, of any kind. */
  drop(): void;
}

async function open(
  handler: http.RequestListener,
  guards: Guards,
  port: number,
  host: string,
  tls: ListenOptions['tls'],
): Promise<Listener> {
  // The address that was checked is the one to listen on, whatever the name resolves to later.
  const { address } = await lookup(host.replace(/^\[(.*)\]$/, '$1'));
  guards.admitListener(host, address);
  const server = tls ? https.createServer(tls, handler) : http.createServer(handler);
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    // A connection comes again each time that its offer of an upgrade is declined.
    if (!sockets.has(socket)) sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  await once(server.listen(port, address), 'listening');
  const bound = (server.address() as AddressInfo).port;
  return {
    server,
    url: `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${bound}`,
    drop() {
      for (const socket of sockets) socket.destroy();
    },
  };
}

export async function listen(handler: http.RequestListener, guards: Guards, options: ListenOptions): Promise<Listener> {
  if (typeof options !== 'object') throw badOption(`Found ${options}. Expected options such as { port: 5050 }.`);
  const { port = 5050, host = '127.0.0.1', tls } = options;
  checkAddress(host, port);
  if (tls && !(tls.cert?.length && tls.key?.length)) throw badOption('TLS needs both a certificate and its key.');
  try {
    return await open(handler, guards, port, host, tls);
  } catch (cause) {
    if (cause instanceof YangError) throw cause;
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const reason = /^ERR_(OSSL|SSL)/.test(code) ? `the TLS certificate or key is unusable (${message})` : message;
    throw cannotListen(host, port, reason, cause);
  }
}

/** Rejects as `listen` would. Only the system can tell whether a port is free, so it takes the port for a moment. */
export async function tryListening(guards: Guards, options: ListenOptions): Promise<void> {
  const { server, drop } = await listen(() => {}, guards, options);
  drop();
  await once(server.close(), 'close');
}
