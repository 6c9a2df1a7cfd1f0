import type { ServerResponse } from 'node:http';
import { type Data, type Format, type Notification, type Property, YangError } from 'yang-ts';
import { cursorOf, type ProtocolFormat, SelectedDocument } from '#engine';
import { type Exchange, HttpError } from '../http/exchange';
import type { Settings } from '../setup/settings';
import type { User } from '../setup/user';
import type { ServedStore } from '../storage/served-store';
import { Outbox, type Outlet } from './outbox';

/** The name of the one stream, which has every notification. */
export const STREAM = 'NETCONF';

const HEADERS = {
  'content-type': 'text/event-stream',
  'cache-control': 'no-cache, no-transform',
  // Without this, nginx holds the events back until its buffer is full.
  'x-accel-buffering': 'no',
};

export interface EventStreams {
  /** How many are open. */
  readonly size: number;
  /** Starts a reply that stays open, or rejects with an `HttpError`. */
  serve(exchange: Exchange, format: ProtocolFormat<Format>): Promise<void>;
  close(): void;
}

interface Client {
  readonly response: ServerResponse;
  readonly outbox: Outbox;
  readonly format: ProtocolFormat<Format>;
  readonly filter: string | undefined;
  readonly user: User | undefined;
}

/** Every line gets the field's name, so that no line of the data can end the event or start another. */
function eventOf(text: string): string {
  return `data: ${text.replace(/\r\n|[\r\n]/g, '\ndata: ')}\n\n`;
}

async function filterOf({ query }: Exchange, served: ServedStore): Promise<string | undefined> {
  for (const name of query.keys()) {
    if (name === 'filter' && query.getAll(name).length === 1) continue;
    const message = `Found the query parameter ${JSON.stringify(name)}. A stream takes only "filter", once.`;
    throw new HttpError(400, message, 'invalid-value');
  }
  const filter = query.get('filter') ?? undefined;
  if (filter === undefined) return undefined;
  const nothing = await served.read(
    (store) => new SelectedDocument(cursorOf(store), { xpath: '/..', state: true, bound: false }),
  );
  try {
    nothing.matches(filter);
  } catch (error) {
    throw error instanceof YangError ? new HttpError(400, `In the filter: ${error.message}`, 'invalid-value') : error;
  }
  return filter;
}

/** Notifications as server-sent events (RFC 8040 6). */
export function eventStreams(served: ServedStore, { maxBacklog, keepAlive, log }: Settings): EventStreams {
  const clients = new Set<Client>();
  let closed = false;

  function forget(client: Client): void {
    clients.delete(client);
    client.outbox.close();
  }

  function drop(client: Client, reason: string): void {
    log(`Dropped an event stream: ${reason}`);
    forget(client);
    client.response.destroy();
  }

  function admit({ response, user }: Exchange, format: Client['format'], filter: string | undefined): void {
    const undrained: (() => void)[] = [];
    response.on('drain', () => {
      for (const done of undrained.splice(0)) done();
    });
    const outlet: Outlet = {
      // Middleware that wraps `write`, as `compression` does, may drop a callback, but keeps the result and `drain`.
      write(piece, _, done) {
        const hasRoom = response.write(piece);
        if (!hasRoom) undrained.push(done);
        return hasRoom;
      },
      drop: () => drop(client, 'The client does not keep up.'),
    };
    const client = { response, format, filter, user, outbox: new Outbox(outlet, maxBacklog) };
    clients.add(client);
    response.on('close', () => forget(client));
  }

  function publish(data: Data, notification: Notification): void {
    if (clients.size === 0) return;
    const cursor = cursorOf((data?._ ?? notification) as Property);
    const document = new SelectedDocument(cursor, { state: true, bound: false });
    const events: Record<string, string> = {};
    const verdicts = new Map<string, boolean>();
    const passes = (filter: string): boolean => {
      const verdict = verdicts.get(filter) ?? document.matches(filter);
      verdicts.set(filter, verdict);
      return verdict;
    };
    const time = new Date();
    for (const client of clients) {
      const { filter, format } = client;
      try {
        if (served.rightsOf(client.user)?.mayReceive(cursor.path) === false) continue;
        if (filter !== undefined && !passes(filter)) continue;
        client.outbox.send(
          (events[format.name] ??= eventOf(format.encloseNotification(time, document.encode(format.name)))),
        );
      } catch (error) {
        drop(client, `${error}`);
      }
    }
  }

  const unsubscribe = served.onNotification(publish);
  const timer = setInterval(() => {
    for (const { outbox } of clients) outbox.send(':\n\n');
  }, keepAlive).unref();

  return {
    get size() {
      return clients.size;
    },
    async serve(exchange, format) {
      const { response, method } = exchange;
      const filter = await filterOf(exchange, served);
      response.writeHead(200, HEADERS);
      if (method === 'HEAD' || closed || response.destroyed) return void response.end();
      response.flushHeaders();
      admit(exchange, format, filter);
    },
    close() {
      closed = true;
      unsubscribe();
      clearInterval(timer);
      for (const client of clients) {
        const { response, outbox } = client;
        outbox.flush();
        forget(client);
        response.writableLength > 0 ? response.destroy() : response.end();
      }
    },
  };
}
