import { YangError } from 'yang-ts';

export interface Position {
  readonly file?: string | undefined;
  readonly line: number;
  readonly column: number;
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function refusal(code: string, message: string, at?: Position, cause?: unknown): YangError {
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

/** The fault at the place that the user wrote. */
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

export function tooDeepForStack(cause: unknown): YangError {
  const message = 'The schema nests deeper than the stack allows. Lower limits.statementDepth.';
  return refusal('too-deep', message, undefined, cause);
}

/** A raised limit lets in what may be too deep to walk. */
export function withinStack<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const overflowed = error instanceof RangeError && error.message.startsWith('Maximum call stack');
    throw overflowed ? tooDeepForStack(error) : error;
  }
}
