import { tree } from 'yang-ts/generate';
import { blamingUsage, wholeNumber } from '../shared/choices';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const { flags } = invocation;
  const options = {
    depth: wholeNumber('--depth', flags.depth),
    path: flags.from,
    groupings: flags.groupings,
    uses: flags.uses,
    lineLength: wholeNumber('--line-length', flags['line-length']),
  };
  const { registry, names } = loadModules(invocation, invocation.operands);
  return blamingUsage(() => names.map((module) => tree(registry, { ...options, module })).join('\n'));
}
