export type Listener = (...args: never[]) => unknown;

interface Subscription {
  readonly event: string;
  readonly listener: Listener;
  readonly once: boolean;
}

/** The listeners of one expression. */
export class Listeners {
  private all: readonly Subscription[] = [];

  add(event: string, listener: Listener, once: boolean): void {
    this.all = [...this.all, { event, listener, once }];
  }

  remove(event: string, listener: Listener): void {
    this.all = this.all.filter((one) => one.event !== event || one.listener !== listener);
  }

  emit(event: string, self: unknown, args: readonly unknown[]): boolean {
    const called = this.all.filter((one) => one.event === event);
    this.all = this.all.filter((one) => !one.once || one.event !== event);
    for (const { listener } of called) Reflect.apply(listener, self, args);
    return called.length > 0;
  }
}
