import type { IncomingMessage } from 'node:http';
import { type Registry, YangError } from 'yang-ts';
import type { LoginOptions, User } from './user';

/** What a request asks for. */
export interface Access {
  /** HEAD is given as GET. */
  readonly method: string;
  /** Below the mount point, with canonical names and keys. It is decoded, except for `/`, `,` and `%` inside a key. */
  readonly path: string;
  /** The node that a REST or RESTCONF request names, as in `/m:list=key/leaf`, or `/` for the whole datastore. */
  readonly resource: string | undefined;
  readonly request: IncomingMessage;
  /** Who has logged in, if the server asks for a login. */
  readonly user?: User | undefined;
}

export interface GuardOptions {
  /** Only `true` lets a request pass. It is asked after any token or login has been checked. */
  readonly authorize?: ((access: Access) => boolean | PromiseLike<boolean>) | undefined;
  /** Serves addresses other than loopback without credentials. */
  readonly insecure?: boolean | undefined;
  /** More names that the `Host` header may have. */
  readonly allowedHosts?: readonly string[] | undefined;
  /** The web origins, besides the server's own, whose pages may call it. */
  readonly allowedOrigins?: readonly string[] | undefined;
}

/** The limits of event streams and websockets. */
interface LiveOptions {
  /** The bytes that may wait for a client that has stopped reading. More may wait for one that reads on. */
  readonly maxBacklog?: number | undefined;
  /** The bytes of the largest request on a websocket. */
  readonly maxMessage?: number | undefined;
  /** For each websocket. */
  readonly maxSubscriptions?: number | undefined;
  /** In centiseconds. */
  readonly minPeriod?: number | undefined;
  /** The milliseconds between keep-alives. */
  readonly keepAlive?: number | undefined;
}

/** The limits that keep anyone from waiting without end. */
interface WaitOptions {
  /** The milliseconds that a binding may take. If omitted, 60,000. */
  readonly bindingTimeout?: number | undefined;
  /** The milliseconds that a request waits for its turn to write. If omitted, 10,000. */
  readonly queueTimeout?: number | undefined;
  /** How many requests may wait for their turn to write. If omitted, 4,096. */
  readonly maxQueue?: number | undefined;
  /** The bytes that their bodies may have together. If omitted, 32 MiB. */
  readonly maxQueueBytes?: number | undefined;
}

export interface ServerOptions extends LoginOptions, GuardOptions, LiveOptions, WaitOptions {
  readonly registry: Registry;
  /** A SQLite file, `:memory:`, a `postgres://` URL or libpq's keywords. If omitted, `yang.db`. */
  readonly store?: string | undefined;
  /** Fills a store that was never written: plain data, or JSON or XML as text or bytes. */
  readonly data?: string | object | undefined;
  /** The format of `data`, where that is text or bytes. */
  readonly dataFormat?: 'json' | 'xml' | undefined;
  /** The name that errors give the text of `data`. */
  readonly file?: string | undefined;
  /** The most bytes that a request's body may have. If omitted, 1 MiB. */
  readonly bodyLimit?: number | undefined;
  /** Gets a line for each request and each failure. */
  readonly log?: ((line: string) => void) | undefined;
  /** Serves the metrics of Prometheus at `/metrics`, or at this path. */
  readonly metrics?: boolean | string | undefined;
  /** Enforces the access rules of RFC 8341. They do not hold for the recovery user, whose name is `recovery` if omitted. */
  readonly nacm?: boolean | { readonly recoveryUser?: string | undefined } | undefined;
  /** @internal For the command: where it will listen. That is tried first, so that a refusal leaves the store alone. */
  readonly willListen?: ListenOptions | undefined;
  /** @internal As `willListen`, for NETCONF. Its options are checked where they are used. */
  readonly willListenNetconf?: object | undefined;
}

export interface ListenOptions {
  /** If omitted, 5050. With 0 the system picks one. */
  readonly port?: number | undefined;
  /** If omitted, 127.0.0.1. */
  readonly host?: string | undefined;
  /** A certificate and its key, in PEM. */
  readonly tls?: { readonly cert: string | Buffer; readonly key: string | Buffer } | undefined;
}

export const badOption = (message: string): YangError => new YangError({ code: 'bad-option', message });

export function checkAddress(host: string, port: number): void {
  if (!Number.isInteger(port) || port < 0 || port > 65535)
    throw badOption(`Found the port ${port}. Expected an integer in 0..65535.`);
  if (typeof host !== 'string' || !host) throw badOption('The host must be a name or an address.');
}

export function cannotListen(host: string, port: number, reason: string, cause: unknown): YangError {
  return new YangError({ code: 'cannot-listen', message: `Cannot listen on ${host} port ${port}: ${reason}.`, cause });
}

export const serverClosed = (): YangError => new YangError({ code: 'cannot-listen', message: 'The server is closed.' });
