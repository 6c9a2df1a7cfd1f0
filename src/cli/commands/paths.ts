import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const { registry, names } = loadModules(invocation, invocation.operands);
  const rows = names.flatMap((name) => registry.paths(name));
  if (invocation.flags.json) return `${JSON.stringify(rows, null, 2)}\n`;
  return rows.map(({ path, kind, access, type }) => `${[path, kind, access, type ?? '-'].join('\t')}\n`).join('');
}
