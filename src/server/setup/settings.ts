import { type Log, safeLog } from './log';
import { badOption, type ServerOptions } from './options';

/** Node runs a timer with a longer delay at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

const NUMBERS = {
  bodyLimit: { usual: 2 ** 20, least: 1, most: Number.MAX_SAFE_INTEGER, unit: 'bytes' },
  bindingTimeout: { usual: 60_000, least: 1, most: LONGEST_TIMER, unit: 'milliseconds' },
  queueTimeout: { usual: 10_000, least: 1, most: LONGEST_TIMER, unit: 'milliseconds' },
  maxQueue: { usual: 4096, least: 0, most: Infinity, unit: 'requests' },
  maxQueueBytes: { usual: 32 * 2 ** 20, least: 0, most: Infinity, unit: 'bytes' },
  maxBacklog: { usual: 4 * 2 ** 20, least: 0, most: Infinity, unit: 'bytes' },
  maxMessage: { usual: 64 * 2 ** 10, least: 1, most: Infinity, unit: 'bytes' },
  maxSubscriptions: { usual: 32, least: 0, most: Infinity, unit: 'subscriptions' },
  minPeriod: { usual: 10, least: 1, most: Infinity, unit: 'centiseconds' },
  keepAlive: { usual: 30_000, least: 1, most: LONGEST_TIMER, unit: 'milliseconds' },
} as const;

/** The paths of the server's other routes. */
const TAKEN_PATH = /^\/(health|push|swagger\.spec|openapi\.json|(restconf|\.well-known)(\/.*)?)$/;

type Name = keyof typeof NUMBERS;

/** The limits of a server, checked and with their defaults, its log, and the path of any metrics. */
export type Settings = Readonly<Record<Name, number>> & { readonly log: Log; readonly metrics: string | undefined };

interface NumberRule {
  readonly usual: number;
  readonly least: number;
  readonly most: number;
  readonly unit: string;
}

export function checkNumber(name: string, given: number | undefined, { usual, least, most, unit }: NumberRule): number {
  const value = given ?? usual;
  if ((Number.isInteger(value) || value === Infinity) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw badOption(`Found ${value} for "${name}". Expected a whole number of ${unit}, ${range}.`);
}

/** Where the option `metrics` puts the route, if anywhere. */
function metricsPath(option: unknown): string | undefined {
  if (option === undefined || option === false) return undefined;
  if (option === true) return '/metrics';
  if (typeof option === 'string' && /^(\/[\w.~-]+)+$/.test(option) && !TAKEN_PATH.test(option)) return option;
  throw badOption(`Found "${option}" for the path of the metrics. Expected one that is free, such as /-/metrics.`);
}

export function settingsOf(options: Omit<ServerOptions, 'registry'>): Settings {
  const numbers = (Object.keys(NUMBERS) as Name[]).map((name) => [
    name,
    checkNumber(name, options[name], NUMBERS[name]),
  ]);
  return { ...Object.fromEntries(numbers), log: safeLog(options.log), metrics: metricsPath(options.metrics) };
}
