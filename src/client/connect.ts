import { NetconfDevice } from './netconf/netconf-device';
import { Api } from './restconf/api';
import { RestconfDevice } from './restconf/restconf-device';
import { type ConnectOptions, settingsOf } from './setup/options';

/** Logs in to a device, and builds the registry of its modules. */
export function connect(url: `netconf:${string}`, options?: ConnectOptions): Promise<NetconfDevice>;
export function connect(url: `http${'' | 's'}:${string}`, options?: ConnectOptions): Promise<RestconfDevice>;
export function connect(url: string, options?: ConnectOptions): Promise<NetconfDevice | RestconfDevice>;
export async function connect(url: string, options: ConnectOptions = {}): Promise<NetconfDevice | RestconfDevice> {
  const settings = settingsOf(url, options);
  if (settings.address.protocol === 'netconf:') return NetconfDevice.open(settings);
  return new RestconfDevice(await Api.open(settings));
}
