// What `pull` leaves in a folder, and `push` finds there again.

import fs from 'node:fs';
import path from 'node:path';
import { type Data, Store, YangError } from 'yang-ts';
import { hasMembers } from '#engine';
import { onDisk, replaceFile } from '../../front/files';
import { isFile } from '../../node/disk';
import { readFile } from '../shared/files';

export const DEVICE_FILES = { xml: 'device.xml', json: 'device.json' };

export const MOUNT_FILES = { xml: 'mounts.xml', json: 'mounts.json' };

export const modulesIn = (folder: string): string => path.join(folder, 'modules');

export const isPulled = (folder: string): boolean =>
  Object.values(DEVICE_FILES).some((name) => isFile(path.join(folder, name)));

/** A configuration holds secrets, so a new file is for its owner alone. */
export function writeConfig(file: string, text: string): void {
  onDisk('write', file, () => fs.writeFileSync(file, '', { flag: 'a', mode: 0o600 }));
  replaceFile(file, text);
}

const baseFileOf = (file: string): string => path.join(path.dirname(file), `.${path.basename(file)}.base`);

/** Another user, or a port that is spelt out, does not make another device. */
function deviceAt({ protocol, hostname, port }: URL): string {
  return `${protocol}//${hostname.toLowerCase()}${port === '' || port === '830' ? '' : `:${port}`}`;
}

/** Keeps the configuration that a file was made from, by which a push tells the user's edits from those of others. */
export function keepBase(file: string, url: URL, config: Store): void {
  const json = Store.prototype.encode.call(config);
  writeConfig(baseFileOf(file), `{"device":${JSON.stringify(deviceAt(url))},"config":${json}}\n`);
}

/** The base of a file, if that was pulled from this device. */
export function baseOf(file: string, url: URL): Data | undefined {
  const baseFile = baseFileOf(file);
  if (!isFile(baseFile)) return undefined;
  const text = readFile(baseFile, Infinity);
  try {
    const { device, config } = JSON.parse(text);
    if (hasMembers(config)) return device === deviceAt(url) ? config : undefined;
  } catch {
    // The error below says what to do about it.
  }
  const hint = 'Pull again, or delete it.';
  throw new YangError({ code: 'unreadable-file', message: `${baseFile} is not as pull wrote it.`, hint });
}
