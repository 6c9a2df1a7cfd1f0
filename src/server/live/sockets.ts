import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocket, WebSocketServer } from 'ws';
import { requirePeer } from '../../front/peers';
import type { Settings } from '../setup/settings';
import type { User } from '../setup/user';
import type { ServedStore } from '../storage/served-store';
import { Outbox, type Outlet, PIECE_BYTES } from './outbox';
import { Selections } from './selections';
import { Subscriber } from './subscriber';

interface PushSockets {
  /** How many are open. */
  readonly size: number;
  /** Takes over a request that has passed the guards. It throws a `YangError` if `ws` is not installed. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, user: User | undefined): void;
  close(): void;
}

const GOING_AWAY = 1001;
const CLOSING_MS = 500;

/** Subscriptions to the datastore (RFC 8641) over websockets. */
export function pushSockets(served: ServedStore, settings: Settings): PushSockets {
  const subscribers = new Map<WebSocket, { subscriber: Subscriber; outbox: Outbox }>();
  const selections = new Selections(served);
  let server: WebSocketServer | undefined;
  let lastId = 0;

  function accept(socket: WebSocket, user: User | undefined): void {
    const drop = (): void => {
      settings.log('Dropped a websocket: The client does not keep up.');
      subscriber.close();
      outbox.close();
      socket.terminate();
    };
    const write: Outlet['write'] = (piece, fin, done) => {
      if (socket.readyState === socket.OPEN) socket.send(piece, { binary: false, fin }, done);
      return false;
    };
    const outbox = new Outbox({ write, drop }, settings.maxBacklog);
    const send = (text: string): void => outbox.send(text);
    const subscriber = new Subscriber(
      served,
      selections,
      settings,
      { send, drop, user },
      () => (lastId = (lastId % 0xffffffff) + 1),
    );
    subscribers.set(socket, { subscriber, outbox });

    // Requests are answered in order, and no more are read while some wait, or while too much is unsent.
    let answers = Promise.resolve();
    let waiting = 0;
    socket.on('message', (data: Buffer) => {
      if (waiting++ === 0) socket.pause();
      answers = answers.then(async () => {
        await outbox.room();
        if (socket.readyState === socket.OPEN) await subscriber.answer(data);
        await new Promise(setImmediate);
        if (--waiting === 0) socket.resume();
      });
    });

    let isAlive = true;
    const timer = setInterval(() => {
      if (!isAlive && waiting === 0) return drop();
      isAlive = false;
      socket.ping();
    }, settings.keepAlive).unref();
    socket.on('pong', () => (isAlive = true));
    // Pongs do not go through the outbox, which itself gives the socket less than two pieces.
    socket.on('ping', () => socket.bufferedAmount > settings.maxBacklog + 2 * PIECE_BYTES && drop());
    socket.on('error', (error) => settings.log(`Closed a websocket: ${error.message}`));
    socket.on('close', () => {
      clearInterval(timer);
      subscriber.close();
      outbox.close();
      subscribers.delete(socket);
    });
  }

  return {
    get size() {
      return subscribers.size;
    },
    upgrade(request, socket, head, user) {
      server ??= new (requirePeer<typeof import('ws')>('ws', '8').WebSocketServer)({
        noServer: true,
        clientTracking: false,
        maxPayload: settings.maxMessage,
      });
      server.handleUpgrade(request, socket, head, (opened) => accept(opened, user));
    },
    close() {
      server?.close();
      for (const [socket, { subscriber, outbox }] of subscribers) {
        subscriber.close();
        outbox.flush();
        outbox.close();
        socket.close(GOING_AWAY);
        setTimeout(() => socket.terminate(), CLOSING_MS).unref();
      }
    },
  };
}
