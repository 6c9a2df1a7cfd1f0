import { YangError } from '../base/error';

/** The `AbortSignal` of the platform. The declarations must compile for a program that has no types for one. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Own } }
  ? Own
  : { readonly aborted: boolean; readonly reason: unknown };

export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

/** Bounds how long the bindings of one piece of work may take. Once one is late, the whole of it has failed. */
export class Deadline {
  /** Set once a binding was late. */
  error: YangError | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  private waiting: Set<(error: YangError) => void> | undefined = undefined;

  constructor(
    private readonly milliseconds: number,
    private readonly onExpiry?: () => void,
  ) {}

  get signal(): Signal {
    this.controller ??= new AbortController();
    if (this.error) this.controller.abort(this.error);
    return this.controller.signal;
  }

  /** What a binding gave. A promise is rejected when it, or another that is waited for meanwhile, takes too long. */
  bound<T>(result: T | PromiseLike<T>): T | PromiseLike<T> {
    if (this.milliseconds === Infinity || !isPromise(result)) return result;
    this.waiting ??= new Set();
    const { waiting } = this;
    return new Promise<T>((resolve, reject) => {
      const timer = setTimeout(() => this.expire(), this.milliseconds);
      const end = (): void => {
        clearTimeout(timer);
        waiting.delete(fail);
      };
      const fail = (error: unknown): void => {
        end();
        reject(error);
      };
      waiting.add(fail);
      result.then((value) => {
        end();
        resolve(value);
      }, fail);
    });
  }

  private expire(): void {
    const message = `A binding took more than ${this.milliseconds} ms, and was given up.`;
    const hint = 'The option bindingTimeout raises this limit.';
    this.error ??= new YangError({ code: 'binding-timeout', tag: 'operation-failed', path: '/', message, hint });
    this.onExpiry?.();
    for (const fail of [...(this.waiting ?? [])]) fail(this.error);
    this.controller?.abort(this.error);
  }
}
