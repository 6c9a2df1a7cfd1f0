import { type Limits, Registry, YangError } from 'yang-ts';
import { UsageError } from './usage';

/** The limits that the values of `--limit` change. */
export function limitsOf(values: readonly string[] = []): Partial<Limits> {
  const entries = values.map((given) => {
    const [, name, value] = /^(\w+)=(\d+|Infinity)$/.exec(given) ?? [];
    if (!name) throw new UsageError(`Found "${given}" for --limit. Expected NAME=N, as in dataDepth=2000.`);
    return [name, Number(value)] as const;
  });
  const limits = Object.fromEntries(entries);
  try {
    new Registry({ limits });
  } catch (error) {
    throw error instanceof YangError ? new UsageError(error.message) : error;
  }
  return limits;
}

/** A refusal at a limit ends with the library's option. This takes that off, and gives the flag as a hint. */
export function withLimitFlag(message: string): { message: string; hint?: string } {
  const [sentence, name] = / The option limits\.(\w+) raises this limit\./.exec(message) ?? [];
  if (!sentence) return { message };
  return { message: message.replace(sentence, ''), hint: `To raise limits.${name}, add "--limit ${name}=N".` };
}
