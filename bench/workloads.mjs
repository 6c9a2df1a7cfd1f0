import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Registry } from 'yang-ts';

export const shared = fileURLToPath(new URL('../../shared', import.meta.url));

const { workloads } = await import(pathToFileURL(path.join(shared, 'bench/workloads.mjs')));

/** The number of entries that each workload has at full size. */
const FULL_SIZES = { inventory: 20_000, interfaces: 20_000, acl: 5_000, routes: 20_000 };

export const names = Object.keys(workloads);

/** A workload at `scale` times its size, with its text and a strict registry of its modules. */
export function prepare(name, scale = 1) {
  const workload = workloads[name](Math.max(Math.round(FULL_SIZES[name] * scale), 100));
  const registry = new Registry({ search: [shared], strict: true });
  for (const module of workload.modules) registry.import(module);
  return { ...workload, name, registry, text: JSON.stringify(workload.data) };
}
