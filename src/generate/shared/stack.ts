import { YangError } from 'yang-ts';
import { isStackOverflow, TOO_DEEP_FOR_STACK } from '../../base/limits';

export function tooDeepForStack(cause?: unknown): YangError {
  return new YangError({ ...TOO_DEEP_FOR_STACK, cause });
}

/** What to throw in place of an error. A raised limit lets in what may be too deep to walk. */
export function explainOverflow(error: unknown): unknown {
  return isStackOverflow(error) ? tooDeepForStack(error) : error;
}

export function withinStack<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainOverflow(error);
  }
}
