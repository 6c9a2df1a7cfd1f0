import { YangError } from 'yang-ts';
import { type Exchange, type Failure, HttpError } from './exchange';
import { abridged, faultsToTell } from './failures';

const MOST_FAULTS = 20;

export function sendJson(
  exchange: Exchange,
  status: number,
  text: string,
  headers?: Readonly<Record<string, string>>,
): void {
  exchange.send(
    status,
    { 'content-type': 'application/json; charset=utf-8', 'cache-control': 'no-cache', ...headers },
    text,
  );
}

/** The message has a line for each fault. */
export function errorBody(error: Error): string {
  const faults = error instanceof YangError ? faultsToTell(error, MOST_FAULTS) : [error];
  return JSON.stringify({ error: { message: faults.map(({ message }) => abridged(message)).join('\n') } });
}

export function failAsJson(exchange: Exchange, { status, headers, error }: Failure): void {
  sendJson(exchange, status, errorBody(error), headers);
}

export function requireMethod({ method }: Exchange, allowed: readonly string[]): void {
  if (allowed.includes(method)) return;
  const allow = allowed.join(', ');
  throw new HttpError(405, `Found the method ${method}. This resource takes ${allow}.`, undefined, { allow });
}
