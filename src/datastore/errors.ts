import { YangError } from '../base/error';
import { faultAt } from '../path/errors';
import type { Annotator } from '../tree/validate/diagnostics';
import { type Cursor, cursorAt } from './cursor';
import type { Datastore } from './datastore';

type Placed = Pick<YangError, 'uri' | 'src' | 'ctx'>;

/** Makes an error of whatever a binding threw, and gives it yang-js's `uri`, `src` and `ctx`. */
export function decorate(thrown: unknown, cursor: Cursor, doing: unknown): Error {
  const error: Error & Placed =
    thrown instanceof Error
      ? thrown
      : new YangError({ code: 'refused', tag: 'operation-failed', ...faultAt(cursor.path), message: String(thrown) });
  if (error.src !== undefined || !Object.isExtensible(error)) return error;
  const handle = cursor.datastore.observer.handleOf(cursor);
  error.uri ??= handle.uri;
  return Object.defineProperties(error, {
    src: { value: handle, writable: true, configurable: true },
    ctx: { value: doing, writable: true, configurable: true },
  });
}

export function annotator(datastore: Datastore, doing: string): Annotator {
  return {
    finish(error, { branch, shape }) {
      const cursor = cursorAt(datastore, branch);
      decorate(error, shape ? cursor.child(shape) : cursor, doing);
    },
  };
}

const rewritten = new WeakSet<object>();

/** Lets the nearest `error` binding, at the fault or above it, put its own error in the place of ours. */
export function rewrite(error: unknown): unknown {
  const { src } = (error ?? {}) as Placed;
  for (let cursor = (src as { cursor?: Cursor } | undefined)?.cursor; cursor; cursor = cursor.parent) {
    const binding = cursor.datastore.bindings?.bindingOf(cursor.shape);
    if (!binding?.error || rewritten.has(error as Error)) continue;
    rewritten.add(error as Error);
    try {
      const replacement = binding.error(error as Error) ?? error;
      if (!(replacement instanceof Promise)) return replacement;
      void cursor.datastore.guard(() => replacement);
      return error;
    } catch (thrown) {
      // The caller may still have to undo its writes.
      return thrown;
    }
  }
  return error;
}
