import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ErrorTag } from 'yang-ts';
import type { User } from '../setup/user';

/** A refusal that is about HTTP, not about data. Its message is fit to send. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly tag?: ErrorTag,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

/** A client's text, cut to a length that suits a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

export function decodeSegment(segment: string): string {
  try {
    return segment.includes('%') ? decodeURIComponent(segment) : segment;
  } catch {
    throw new HttpError(400, `${quoted(segment)} is not percent-encoded UTF-8.`);
  }
}

/** A request that has passed the guards. */
export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly method: string;
  /** Below `base`, without the query, and still percent-encoded. */
  readonly path: string;
  readonly query: URLSearchParams;
  /** Where the server is mounted, such as `/api`, or empty. */
  readonly base: string;
  /** Who has logged in, if the server asks for a login. */
  readonly user: User | undefined;
  /** The scheme and host that the client used, for absolute URLs. */
  readonly origin: string;
  /** The body as text. It rejects with an `HttpError` if that is too large or badly encoded. */
  body(): Promise<string>;
  /** The length of the body, once it has been read. */
  readonly bodySize: number;
  /** Sends the whole reply. It leaves the body out for HEAD. */
  send(status: number, headers?: Readonly<Record<string, string>>, body?: string): void;
}

/** What a client may be told of a failure. */
export interface Failure {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  /** An `HttpError` or a `YangError`. A crash has been logged, and is here an `HttpError` that tells nothing of it. */
  readonly error: Error;
}

/** One family of routes. */
export interface Api {
  /** Whether the path is one of its own. */
  owns(path: string): boolean;
  /** Answers, or throws. */
  handle(exchange: Exchange): Promise<void>;
  /** Answers a failure, of `handle` or of a guard, with its own kind of error body. It may choose another status. */
  fail(exchange: Exchange, failure: Failure): void;
  /** Ends the replies that would stay open. */
  close?(): void;
}

/** Whether the client has asked for a reply without content (RFC 7240 4.2). The first `return` counts. */
export function prefersMinimal({ request }: Exchange): boolean {
  const preferences = `${request.headers.prefer ?? ''}`.replace(/"(\w*)"|"(?:[^"\\]|\\.)*"?/g, '$1');
  return /(?:^|,)\s*return\s*=\s*([^\s,;]*)/i.exec(preferences)?.[1]?.toLowerCase() === 'minimal';
}

/** The media ranges of the `Accept` header in lower case, in the client's order. */
export function acceptedRanges({ request }: Exchange): { readonly type: string; readonly weight: number }[] {
  return (request.headers.accept || '*/*').split(',').map((range) => {
    const [type = '', ...parameters] = range.split(';').map((part) => part.trim().toLowerCase());
    return { type, weight: Number(parameters.find((part) => part.startsWith('q='))?.slice(2) ?? 1) || 0 };
  });
}
