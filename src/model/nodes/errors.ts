import { YangError } from '../../base/error';
import { type Cursor, cursorAt } from '../../datastore/cursor';
import type { Session } from '../../datastore/datastore';
import type { Annotator } from '../../tree/validate/diagnostics';

type Placed = Pick<YangError, 'uri' | 'src' | 'ctx'>;

/** Makes an error of whatever a binding threw, and gives it yang-js's `uri`, `src` and `ctx`. */
export function decorate(thrown: unknown, cursor: Cursor, doing: unknown): Error {
  const error: Error & Placed =
    thrown instanceof Error
      ? thrown
      : new YangError({ code: 'refused', tag: 'operation-failed', path: cursor.identifier, message: String(thrown) });
  if (error.src !== undefined || !Object.isExtensible(error)) return error;
  error.uri ??= cursor.property.uri;
  return Object.defineProperties(error, {
    src: { value: cursor.property, writable: true, configurable: true },
    ctx: { value: doing, writable: true, configurable: true },
  });
}

export function annotator(session: Session, doing: string): Annotator {
  return {
    finish(error, { branch, shape }) {
      const cursor = cursorAt(session, branch);
      decorate(error, shape ? cursor.child(shape) : cursor, doing);
    },
  };
}

const rewritten = new WeakSet<object>();

/** Lets the nearest `error` binding, at the fault or above it, put its own error in the place of ours. */
export function rewrite(error: unknown): unknown {
  const { src } = (error ?? {}) as Placed;
  for (let cursor = (src as { cursor?: Cursor } | undefined)?.cursor; cursor; cursor = cursor.parent) {
    const binding = cursor.session.bindings?.bindingOf(cursor.shape);
    if (!binding?.error || rewritten.has(error as Error)) continue;
    rewritten.add(error as Error);
    try {
      const replacement = binding.error(error as Error) ?? error;
      if (!(replacement instanceof Promise)) return replacement;
      void cursor.session.events.guard(() => replacement);
      return error;
    } catch (thrown) {
      // The caller may still have to undo its writes.
      return thrown;
    }
  }
  return error;
}
