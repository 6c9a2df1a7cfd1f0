import { doc } from 'yang-ts/generate';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const { registry, names } = loadModules(invocation, invocation.operands);
  return doc(registry, { modules: names, title: invocation.flags.title });
}
