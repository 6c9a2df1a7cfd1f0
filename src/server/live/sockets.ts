import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocket, WebSocketServer } from 'ws';
import { requirePeer } from '../setup/peers';
import type { Settings } from '../setup/settings';
import type { ServedStore } from '../storage/served-store';
import { Subscriber } from './subscriber';

interface PushSockets {
  /** How many are open. */
  readonly size: number;
  /** Takes over a request that has passed the guards. It throws a `YangError` if `ws` is not installed. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): void;
}

const GOING_AWAY = 1001;
const CLOSING_MS = 500;

/** Subscriptions to the datastore (RFC 8641) over websockets. */
export function pushSockets(served: ServedStore, settings: Settings): PushSockets {
  const subscribers = new Map<WebSocket, Subscriber>();
  let server: WebSocketServer | undefined;
  let lastId = 0;

  function accept(socket: WebSocket): void {
    const drop = (): void => {
      settings.log('Dropped a websocket: The client does not keep up.');
      subscriber.close();
      socket.terminate();
    };
    const send = (text: string): void => {
      if (socket.readyState !== socket.OPEN) return;
      if (socket.bufferedAmount > settings.maxBacklog) drop();
      else socket.send(text);
    };
    const subscriber = new Subscriber(served, settings, { send, drop }, () => (lastId = (lastId % 0xffffffff) + 1));
    subscribers.set(socket, subscriber);

    // Requests are answered in order, and no more are read while some wait.
    let answers = Promise.resolve();
    let waiting = 0;
    socket.on('message', (data: Buffer) => {
      if (waiting++ === 0) socket.pause();
      answers = answers.then(async () => {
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
    socket.on('ping', () => socket.bufferedAmount > settings.maxBacklog && drop());
    socket.on('error', (error) => settings.log(`Closed a websocket: ${error.message}`));
    socket.on('close', () => {
      clearInterval(timer);
      subscriber.close();
      subscribers.delete(socket);
    });
  }

  return {
    get size() {
      return subscribers.size;
    },
    upgrade(request, socket, head) {
      server ??= new (requirePeer<typeof import('ws')>('ws', '8').WebSocketServer)({
        noServer: true,
        clientTracking: false,
        maxPayload: settings.maxMessage,
      });
      server.handleUpgrade(request, socket, head, accept);
    },
    close() {
      server?.close();
      for (const [socket, subscriber] of subscribers) {
        subscriber.close();
        socket.close(GOING_AWAY);
        setTimeout(() => socket.terminate(), CLOSING_MS).unref();
      }
    },
  };
}
