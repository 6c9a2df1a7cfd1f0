import { YangError } from 'yang-ts';

export function tooDeepForStack(cause?: unknown): YangError {
  const message = 'The input nests deeper than the stack allows.';
  const hint = 'Lower the limits on depth that were raised.';
  return new YangError({ code: 'too-deep', tag: 'too-big', message, hint, cause });
}

/** What to throw in place of an error. A raised limit lets in what may be too deep to walk. */
export function explainOverflow(error: unknown): unknown {
  // Firefox calls it too much recursion.
  const overflowed =
    error instanceof Error && /^(RangeError: Maximum call stack|InternalError: too much)/.test(`${error}`);
  return overflowed ? tooDeepForStack(error) : error;
}

export function withinStack<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainOverflow(error);
  }
}
