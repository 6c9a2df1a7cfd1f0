import { deferTracing } from '../base/trace';

/** Keeps the `debug` package from loading until the variable DEBUG is set, which `debug.enable` also does. */
export function traceOnlyIfAsked(): void {
  deferTracing(() => Boolean(process.env.DEBUG));
}
