import { badOption, checkAddress } from './options';
import { checkNumber, LONGEST_TIMER } from './settings';
import type { User } from './user';

/** What a NETCONF request asks for. */
export interface NetconfAccess {
  readonly user: User;
  readonly sessionId: number;
  /** The name of an operation of the protocol, such as `edit-config`, or the path of an rpc or action, such as `/m:ping`. */
  readonly operation: string;
}

export interface NetconfOptions {
  /** If omitted, 830. With 0 the system picks one. */
  readonly port?: number | undefined;
  /** If omitted, 127.0.0.1. */
  readonly host?: string | undefined;
  /** The file of the private host key, which is made if it is missing. If omitted, one beside the store. */
  readonly hostKey?: string | undefined;
  /** Only `true` lets a request pass. A server that has an `authorize` hook for HTTP needs this one too. */
  readonly authorize?: ((access: NetconfAccess) => boolean | PromiseLike<boolean>) | undefined;
  /** How many sessions may be open. If omitted, 64. */
  readonly maxSessions?: number | undefined;
  /** The milliseconds that a client has to log in and open a session, and then to send its hello. If omitted, 60,000. */
  readonly loginTimeout?: number | undefined;
  /** The milliseconds that a client has to send the rest of a message. If omitted, 300,000. */
  readonly messageTimeout?: number | undefined;
}

const NUMBERS = {
  maxSessions: { usual: 64, least: 1, most: Infinity, unit: 'sessions' },
  loginTimeout: { usual: 60_000, least: 1, most: LONGEST_TIMER, unit: 'milliseconds' },
  messageTimeout: { usual: 300_000, least: 1, most: LONGEST_TIMER, unit: 'milliseconds' },
} as const;

/** The options of one listener, checked and with their defaults. */
export interface NetconfSettings
  extends Readonly<Record<keyof typeof NUMBERS, number>>,
    Pick<NetconfOptions, 'hostKey' | 'authorize'> {
  readonly port: number;
  readonly host: string;
}

export function netconfSettingsOf(options: NetconfOptions): NetconfSettings {
  if (typeof options !== 'object' || !options)
    throw badOption(`Found ${options}. Expected options such as { port: 8300 }.`);
  const { port = 830, host = '127.0.0.1', hostKey, authorize } = options;
  checkAddress(host, port);
  if (hostKey !== undefined && (typeof hostKey !== 'string' || !/^.+$/.test(hostKey)))
    throw badOption('The option "hostKey" must be the name of a file.');
  if (authorize !== undefined && typeof authorize !== 'function')
    throw badOption('The hook that authorizes NETCONF requests must be a function.');
  const number = (name: keyof typeof NUMBERS): number => checkNumber(name, options[name], NUMBERS[name]);
  return {
    port,
    host,
    hostKey,
    authorize,
    maxSessions: number('maxSessions'),
    loginTimeout: number('loginTimeout'),
    messageTimeout: number('messageTimeout'),
  };
}
