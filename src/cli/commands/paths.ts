import type { PathRow } from 'yang-ts';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

/** A path names a module where it changes, so the last one named is that of the node. */
const moduleOf = (path: string): string => path.slice(0, path.lastIndexOf(':')).split('/').at(-1)!;

export async function run(invocation: Invocation): Promise<string> {
  const { registry, names } = loadModules(invocation, invocation.operands);
  // One walk serves all modules, of which a device has a thousand.
  const byModule = new Map(names.map((name) => [name, [] as PathRow[]]));
  for (const row of registry.paths()) byModule.get(moduleOf(row.mountedAt ?? row.path))?.push(row);
  const rows = [...byModule.values()].flat();
  if (invocation.flags.json) return `${JSON.stringify(rows, null, 2)}\n`;
  return rows.map(({ path, kind, access, type }) => `${[path, kind, access, type ?? '-'].join('\t')}\n`).join('');
}
