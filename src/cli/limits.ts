import { type Limits, Registry, YangError } from 'yang-ts';
import type { Flags } from './flags';
import { UsageError } from './usage';

/** The defaults, with what `--limit` changes. */
export function limitsOf(flags: Flags): Limits {
  const entries = (flags.limit ?? []).map((given) => {
    const [, name, value] = /^(\w+)=(\d+|Infinity)$/.exec(given) ?? [];
    if (!name) throw new UsageError(`Found "${given}" for --limit. Expected NAME=N, as in dataDepth=2000.`);
    return [name, Number(value)] as const;
  });
  try {
    return new Registry({ limits: Object.fromEntries(entries) }).limits;
  } catch (error) {
    throw error instanceof YangError ? new UsageError(error.message) : error;
  }
}

/** The library's messages name its option, which is spelt otherwise here. */
export function hintToRaise({ reason }: YangError): string | undefined {
  const name = /The option limits\.(\w+) raises this limit/.exec(reason)?.[1];
  return name && `Add "--limit ${name}=N".`;
}

export function tooDeepForStack(cause?: unknown): YangError {
  const message = 'The input nests deeper than the stack allows.';
  const hint = 'Lower limits.statementDepth, limits.dataDepth or limits.xpathDepth.';
  return new YangError({ code: 'too-deep', tag: 'too-big', message, hint, cause });
}

/** A raised limit lets in what may be too deep to write out again. */
export async function withinStack<T>(flags: Flags, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const overflowed = error instanceof RangeError && error.message.startsWith('Maximum call stack');
    throw overflowed && flags.limit ? tooDeepForStack(error) : error;
  }
}
