import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { cannotListen } from '../../setup/options';
import { type Reception, SshConnection } from './connection';

/** How many connections may be without a session. The oldest gives way, so that idle ones cannot keep a user out. */
const MOST_WAITING = 128;

export interface SshListener {
  readonly port: number;
  /** Takes no more connections. */
  stop(): void;
  /** Ends the connections that remain, and resolves when they have gone. */
  close(): Promise<void>;
}

export async function bind(server: Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host.replace(/^\[(.*)\]$/, '$1')), 'listening');
  } catch (cause) {
    throw cannotListen(host, port, (cause as Error).message, cause);
  }
}

export async function listenSsh(host: string, port: number, reception: Reception): Promise<SshListener> {
  const connections = new Map<Socket, SshConnection>();
  const server = createServer((socket) => {
    const waiting = [...connections].filter(([other, { hasSession }]) => !hasSession && !other.destroyed);
    if (waiting.length >= MOST_WAITING) waiting[0]?.[0].destroy();
    connections.set(socket, new SshConnection(socket, reception));
    socket.once('close', () => connections.delete(socket));
  });
  await bind(server, host, port);
  server.on('error', (error) => reception.log(`error: ${error.message}`));
  const closed = new Promise((resolve) => server.once('close', resolve));
  return {
    port: (server.address() as AddressInfo).port,
    stop: () => void server.close(),
    async close() {
      if (server.listening) server.close();
      for (const connection of connections.values()) connection.hangUp();
      await closed;
    },
  };
}
