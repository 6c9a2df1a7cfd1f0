import { inspect } from 'node:util';

export type Log = (line: string) => void;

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
