import type createDebug from 'debug';

declare const require: (id: 'debug') => typeof createDebug;

let mayTrace = (): boolean => true;
let create: typeof createDebug | undefined;

/** Keeps the `debug` package, which is slow to load, from loading until `test` says that a trace may be wanted. */
export function deferTracing(test: () => boolean): void {
  mayTrace = test;
}

/** The parts of a trace, with each function among them replaced by what it gives. */
export function calledIn(parts: readonly unknown[]): unknown[] {
  return parts.flatMap((part) => (typeof part === 'function' ? part() : [part]));
}

/** One namespace of the `debug` package. */
export class Trace {
  private logger: createDebug.Debugger | undefined;

  constructor(private readonly namespace: string) {}

  get enabled(): boolean {
    if (!create && mayTrace()) create = require('debug');
    return this.active;
  }

  /** As `enabled`, at no cost, for hot paths. It stays false until some other trace has loaded the package. */
  get active(): boolean {
    if (!create) return false;
    this.logger ??= create(this.namespace);
    return this.logger.enabled;
  }

  log(format: unknown, ...values: unknown[]): void {
    if (this.enabled) this.logger!(format, ...values);
  }
}
