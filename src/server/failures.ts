import { inspect } from 'node:util';
import { YangError } from 'yang-ts';
import { type Failure, HttpError } from './exchange';

export type Log = (line: string) => void;

const STATUS_BY_TAG = new Map<string | undefined, number>([
  ['data-exists', 409],
  ['operation-not-supported', 501],
]);

/** What the library was doing when it refused data that a binding gave. */
const OUTGOING = new Set<unknown>(['get', 'output', 'notification', 'encode']);

/** A log that takes any text, writes it as one line, and never throws. */
export function safeLog(log: Log | undefined): Log {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return (line) => {
    try {
      log?.(line.replace(/\n\s*/g, ' | ').replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escaped));
    } catch {
      // A broken log must not fail a request.
    }
  };
}

export function describeCrash(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : inspect(error);
}

/** Whether the fault lies in a binding or in the server, and not in the request. */
function isInternal({ code, ctx, name }: YangError): boolean {
  // The library wraps a thrown value that is no error. Unlike `ctx.error`, it then says what was being done.
  if (code === 'refused') return ctx !== undefined;
  return OUTGOING.has(ctx) || code === 'async-setter' || name === 'ExpressionError';
}

export function failureOf(error: unknown, log: Log): Failure {
  if (error instanceof HttpError) return { status: error.status, headers: error.headers, error };
  if (error instanceof YangError && !isInternal(error))
    return { status: STATUS_BY_TAG.get(error.tag) ?? 400, headers: {}, error };
  log(`error: ${describeCrash(error)}`);
  return failureOf(new HttpError(500, 'The server could not complete the request.', 'operation-failed'), log);
}
