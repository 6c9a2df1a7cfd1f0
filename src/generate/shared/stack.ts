import { YangError } from 'yang-ts';
import { isStackOverflow, TOO_DEEP_FOR_STACK } from '../../base/limits';

export function tooDeepForStack(cause?: unknown): YangError {
  return new YangError({ ...TOO_DEEP_FOR_STACK, cause });
}

/**
 * Turns a stack overflow into a `YangError`, and leaves other errors as they are. A raised limit can let in input that
 * is too deep for the stack.
 */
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
