/** The limits of event streams and websockets. */
export interface LiveOptions {
  /** The bytes that may wait for one client before it is dropped. */
  readonly maxBacklog?: number | undefined;
  /** The bytes of the largest request on a websocket. */
  readonly maxMessage?: number | undefined;
  /** For each websocket. */
  readonly maxSubscriptions?: number | undefined;
  /** In centiseconds. */
  readonly minPeriod?: number | undefined;
  /** The milliseconds between keep-alives. */
  readonly keepAlive?: number | undefined;
  readonly log?: ((line: string) => void) | undefined;
}

export type Settings = { readonly [Name in keyof LiveOptions]-?: NonNullable<LiveOptions[Name]> };

export function settingsOf(options: LiveOptions): Settings {
  return {
    maxBacklog: options.maxBacklog ?? 4 * 2 ** 20,
    maxMessage: options.maxMessage ?? 64 * 2 ** 10,
    maxSubscriptions: options.maxSubscriptions ?? 32,
    minPeriod: options.minPeriod ?? 10,
    keepAlive: options.keepAlive ?? 30_000,
    log: options.log ?? (() => {}),
  };
}
