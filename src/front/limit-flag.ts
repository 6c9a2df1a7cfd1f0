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

/** A refusal at a limit names the library's option. This gives the flag that does the same for a command. */
export function hintToRaise({ reason }: YangError): string | undefined {
  const name = /The option limits\.(\w+) raises this limit/.exec(reason)?.[1];
  return name && `Add "--limit ${name}=N".`;
}
