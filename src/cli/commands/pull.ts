import fs from 'node:fs';
import path from 'node:path';
import { modulesWithMounted, schemaOf } from '#engine';
import { onDisk, replaceFile } from '../../front/files';
import { UsageError } from '../../front/usage';
import { openDevice, urlIn } from '../remote/connection';
import { DEVICE_FILES, keepBase, MOUNT_FILES, modulesIn, writeConfig } from '../remote/folder';
import { Questions } from '../remote/questions';
import { encoderFor } from '../shared/data';
import type { Invocation } from '../shared/invocation';

const formatOf = (text: string): 'xml' | 'json' => (text.trimStart().startsWith('<') ? 'xml' : 'json');

/** Saves what `-x` takes, and gives its file. */
function saveMounts(folder: string, text: string | undefined): string | undefined {
  const file = text && path.join(folder, MOUNT_FILES[formatOf(text)]);
  if (file) replaceFile(file, `${text.trimEnd()}\n`);
  return file;
}

export async function run(invocation: Invocation): Promise<string> {
  const { flags, operands, report } = invocation;
  const url = urlIn(operands[0]);
  if (operands.length > 2) throw new UsageError('Expected a URL, and at most one folder.');
  const folder = operands[1] ?? url.hostname.replace(/^\.|[^\w.-]/g, '_');
  const encode = encoderFor(flags);
  const modules = modulesIn(folder);
  const device = await openDevice(invocation, url, modules, new Questions());
  const config = await device.read().finally(() => device.close());
  for (const warning of config.warnings) report.add(warning, 'warning');
  const text = encode(config);
  const deviceFile = path.join(folder, DEVICE_FILES[formatOf(device.deviceFile)]);
  const configFile = path.join(folder, `config.${flags.format ?? 'json'}`);
  onDisk('write', modules, () => fs.mkdirSync(modules, { recursive: true }));
  replaceFile(deviceFile, `${device.deviceFile.trimEnd()}\n`);
  const mounts = saveMounts(folder, device.mountsFile);
  writeConfig(configFile, text);
  keepBase(configFile, url, config);
  if (flags.json) return `${JSON.stringify({ config: configFile, device: deviceFile, mounts, modules }, null, 2)}\n`;
  const { size } = modulesWithMounted(schemaOf(device.registry));
  return `Saved ${configFile}, ${deviceFile}, ${mounts ? `${mounts}, ` : ''}and ${size} module${size === 1 ? '' : 's'} in ${modules}.\n`;
}
