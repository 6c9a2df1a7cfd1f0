import { getSystemErrorMap } from 'node:util';
import { YangError } from 'yang-ts';
import { theOption, toRaise } from '#engine';
import type { Settings } from './options';

export function timedOut({ address, timeout }: Settings, what: string): YangError {
  const message = `${address.name} did not finish ${what} within ${timeout} s.`;
  return new YangError({ code: 'device-timeout', message, hint: `To wait longer, add ${theOption('timeout')}.` });
}

export function tooBig({ address, limits }: Settings): YangError {
  const message = `${address.name} sent a message of more than ${limits.inputSize} bytes. ${toRaise('inputSize')}`;
  return new YangError({ code: 'too-big', tag: 'too-big', message });
}

export function cannotConnect({ address }: Settings, cause: NodeJS.ErrnoException, hint?: string): YangError {
  // A name with several addresses fails with an error for each.
  const { errno = 0, message }: NodeJS.ErrnoException = cause instanceof AggregateError ? cause.errors[0] : cause;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message.trim().replace(/\.$/, '');
  return new YangError({
    code: 'cannot-connect',
    message: `Cannot connect to ${address.name}: ${reason}.`,
    hint,
    cause,
  });
}

export function notSupported(message: string, hint?: string): YangError {
  return new YangError({ code: 'missing-capability', tag: 'operation-not-supported', message, hint });
}

/** Whether the device has answered with a refusal, after which the connection is as good as before. */
export function isRefusal(error: unknown): error is YangError {
  return error instanceof YangError && error.code === 'rpc-error';
}

/** What `action` gives, or nothing if the device refuses it. */
export async function unlessRefused<T>(action: Promise<T>): Promise<T | undefined> {
  try {
    return await action;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}
