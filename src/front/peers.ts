import { createRequire } from 'node:module';
import { join } from 'node:path';
import { YangError } from 'yang-ts';

/** Loads an optional peer from beside this package, or else from the current folder, as a global command needs. */
export function requirePeer<T>(name: string, range: string): T {
  for (const from of [__filename, join(process.cwd(), 'package.json')]) {
    const load = createRequire(from);
    try {
      load.resolve(name);
    } catch {
      continue;
    }
    return load(name) as T;
  }
  const [peer] = name.split('/');
  const spec = /[\s<>|^*]/.test(range) ? `"${peer}@${range}"` : `${peer}@${range}`;
  const message = `This needs the package ${peer}, which is not installed.`;
  throw new YangError({ code: 'missing-peer', message, hint: `Run: npm install ${spec}` });
}
