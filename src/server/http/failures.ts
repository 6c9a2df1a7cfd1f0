import { YangError } from 'yang-ts';
import { describeCrash, type Log } from '../setup/log';
import { type Failure, HttpError } from './exchange';

const STATUS_BY_TAG = new Map<string | undefined, number>([
  ['data-exists', 409],
  ['operation-not-supported', 501],
]);

const MOST_TOLD_CHARACTERS = 200_000;
/** Of one message, or of the keys in one step of a path. */
export const LONGEST_TOLD = 4000;

/** What the library was doing when it refused data that a binding gave. */
const OUTGOING = new Set<unknown>(['get', 'output', 'notification', 'encode']);

/** Whether the fault lies in a binding or in the server, and not in the request. */
function isInternal({ code, ctx, name }: YangError): boolean {
  // A binding that refuses on purpose uses `ctx.error`, which sets no `ctx`. One that threw a bare value has it set.
  if (code === 'refused') return ctx !== undefined;
  return OUTGOING.has(ctx) || code === 'async-setter' || name === 'ExpressionError';
}

export function failureOf(error: unknown, log: Log): Failure {
  if (error instanceof HttpError) return { status: error.status, headers: error.headers, error };
  if (error instanceof YangError && error.code === 'binding-timeout') {
    log(`error: ${error.reason}`);
    return failureOf(new HttpError(504, 'A binding took too long, and was given up.', 'operation-failed'), log);
  }
  if (error instanceof YangError && error.code === 'too-many-logins')
    return failureOf(new HttpError(503, error.reason, 'operation-failed', { 'Retry-After': '1' }), log);
  if (error instanceof YangError && error.code === 'access-denied') return { status: 403, headers: {}, error };
  if (error instanceof YangError && error.code === 'locked') return { status: 409, headers: {}, error };
  if (error instanceof YangError && !isInternal(error))
    return { status: STATUS_BY_TAG.get(error.tag) ?? 400, headers: {}, error };
  log(`error: ${describeCrash(error)}`);
  return failureOf(new HttpError(500, 'The server could not complete the request.', 'operation-failed'), log);
}

/** A message may repeat a key or a path of any length. Its start and its end say where and why. */
export function abridged(message: string): string {
  if (message.length <= LONGEST_TOLD) return message;
  const [start, end] = [message.slice(0, LONGEST_TOLD / 2), message.slice(-LONGEST_TOLD / 2)];
  return `${start}…${end}`.replace(/\p{Surrogate}/gu, '');
}

/** Where a fault is in the text that the client sent, if it is there. */
export function placeOf({ file, line, column }: YangError): string | undefined {
  return line === undefined || file !== undefined ? undefined : `Line ${line}, column ${column}:`;
}

/**
 * The faults for a reply. Each repeats the keys above it, so all of them could take a thousand times the size of the
 * request. A note counts those left out, and the one that says that checking stopped is always kept.
 */
export function faultsToTell({ errors }: YangError, most = Infinity): YangError[] {
  const stop = errors.filter(({ code }) => code === 'too-many-errors');
  const faults = errors.filter((fault) => !stop.includes(fault));
  let size = 0;
  const told = faults.filter(({ message }, index) => {
    size += message.length;
    return index === 0 || (index < most && size <= MOST_TOLD_CHARACTERS);
  });
  const unlisted = faults.length - told.length + (stop[0]?.unlisted ?? 0);
  if (unlisted === 0) return [...errors];
  const message = `Faults that are not listed here: ${unlisted}.`;
  return [...told, new YangError({ code: 'too-many-errors', tag: 'too-big', message }), ...stop];
}
