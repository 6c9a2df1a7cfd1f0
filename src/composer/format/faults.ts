import { YangError } from 'yang-ts';
import type { Position } from '../../base/error';
import type { ErrorCode } from '../../base/error-codes';

export type { Position };

export function refusal(code: ErrorCode, message: string, at?: Position, cause?: unknown): YangError {
  const error = new YangError({ code, message, at, cause });
  error.name = 'ExpressionError';
  return error;
}

export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}…` : value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  return isRecord(value) ? 'an object' : String(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

type Relocation = (at: Position) => Position | undefined;

/** A copy of an error, with its position moved to the place in the file that the user wrote. */
export function relocated(fault: YangError, place: Relocation): YangError {
  const { code, reason: message, hint, path, file, line, column = 1, name } = fault;
  if (line === undefined) return fault;
  return Object.assign(new YangError({ code, message, hint, path, at: place({ file, line, column }) }), { name });
}

export function relocating<T>(place: Relocation, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const errors = error.errors.map((fault) => relocated(fault, place));
    throw Object.defineProperty(errors[0]!, 'errors', { value: errors });
  }
}
