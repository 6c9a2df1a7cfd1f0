export { connect } from './connect';
export type { Device } from './device/device';
export type {
  DatastoreName,
  DeviceNotification,
  GetOptions,
  NotificationOptions,
  Notifications,
  ReadOptions,
} from './device/types';
export type { CommitOptions, EditConfigOptions, NetconfDevice } from './netconf/netconf-device';
export type { Difference, PushOptions, PushResult } from './push/options';
export { type DeviceState, PushError } from './push/push-error';
export type { RestconfDevice } from './restconf/restconf-device';
export type { ConnectOptions, Secret } from './setup/options';
