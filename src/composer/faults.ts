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

/** Runs `action`, and moves each of its faults to the place that the user wrote. */
export function relocating<T>(place: (at: Position) => Position | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof YangError)) throw error;
    const errors = error.errors.map((fault) => {
      const { code, reason: message, hint, path, file, line, column = 1, name } = fault;
      if (line === undefined) return fault;
      return Object.assign(new YangError({ code, message, hint, path, at: place({ file, line, column }) }), { name });
    });
    throw Object.defineProperty(errors[0]!, 'errors', { value: errors });
  }
}
