import type { Data } from 'yang-ts';
import { oneOf, RULES } from '../setup/options';

export type DatastoreName = 'running' | 'candidate' | 'startup';

export interface Filter {
  /** The path of a node, such as `/interfaces/interface[name='eth0']`, or for NETCONF a subtree filter as XML. */
  readonly filter?: string | undefined;
  /** For NETCONF: an XPath filter, with the names of modules as its prefixes. */
  readonly xpath?: string | undefined;
}

export interface GetOptions extends Filter {
  /** A mode of RFC 6243. */
  readonly defaults?: 'explicit' | 'trim' | 'report-all' | 'report-all-tagged' | undefined;
}

export interface ReadOptions extends GetOptions {
  /** For NETCONF. The default is `running`. */
  readonly source?: DatastoreName | undefined;
}

export interface NotificationOptions extends Filter {
  /** The default is `NETCONF`. */
  readonly stream?: string | undefined;
  /** Asks for a replay from this time. */
  readonly startTime?: Date | undefined;
  readonly stopTime?: Date | undefined;
  /** Ends the iteration. */
  readonly signal?: AbortSignal | undefined;
}

export interface DeviceNotification {
  readonly eventTime: Date;
  /** The notification, as RFC 7951 data. It is empty if it does not fit the modules. */
  readonly data: Data;
  /** The message as it came. */
  readonly text: string;
}

export interface Notifications extends AsyncIterableIterator<DeviceNotification> {
  /** Resolves once the device has taken the subscription. */
  readonly ready: Promise<void>;
}

const FILTER_RULES = { filter: RULES.text, xpath: RULES.text };
export const DATASTORE_RULE = oneOf('running', 'candidate', 'startup');
export const GET_RULES = { ...FILTER_RULES, defaults: oneOf('explicit', 'trim', 'report-all', 'report-all-tagged') };
export const READ_RULES = { ...GET_RULES, source: DATASTORE_RULE };
export const NOTIFICATION_RULES = {
  ...FILTER_RULES,
  stream: RULES.text,
  startTime: RULES.date,
  stopTime: RULES.date,
  signal: RULES.signal,
};
