import { inspect } from 'node:util';

export type Log = (line: string) => void;

const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** A log that takes any text, writes it as one line, and never throws. */
export function safeLog(log: Log | undefined): Log {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return (line) => {
    try {
      const outcome: unknown = log?.(line.replace(/\n\s*/g, ' | ').replace(UNPRINTABLE, escaped));
      // An async hook fails later, and Node would end the process for that.
      if (outcome) Promise.resolve(outcome).catch(() => {});
    } catch {
      // A broken log must not fail a request.
    }
  };
}

export function describeCrash(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : inspect(error);
}
