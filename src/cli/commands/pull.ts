import fs from 'node:fs';
import path from 'node:path';
import { schemaOf } from '#engine';
import { onDisk, replaceFile } from '../../front/files';
import { UsageError } from '../../front/usage';
import { openDevice, urlIn } from '../remote/connection';
import { DEVICE_FILES, keepBase, modulesIn, writeConfig } from '../remote/folder';
import { Questions } from '../remote/questions';
import { encoderFor } from '../shared/data';
import type { Invocation } from '../shared/invocation';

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
  const deviceFile = path.join(folder, DEVICE_FILES[device.deviceFile.trimStart().startsWith('<') ? 'xml' : 'json']);
  const configFile = path.join(folder, `config.${flags.format ?? 'json'}`);
  onDisk('write', modules, () => fs.mkdirSync(modules, { recursive: true }));
  replaceFile(deviceFile, `${device.deviceFile.trimEnd()}\n`);
  writeConfig(configFile, text);
  keepBase(configFile, url, config);
  if (flags.json) return `${JSON.stringify({ config: configFile, device: deviceFile, modules }, null, 2)}\n`;
  const { size } = schemaOf(device.registry).modules;
  return `Saved ${configFile}, ${deviceFile}, and ${size} module${size === 1 ? '' : 's'} in ${modules}.\n`;
}
