import { YangError } from 'yang-ts';
import { tree } from 'yang-ts/generate';
import { UsageError } from '../../front/usage';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const { depth, from } = invocation.flags;
  if (depth !== undefined && !/^[1-9]\d*$/.test(depth))
    throw new UsageError(`Found "${depth}" for --depth. Expected a whole number from 1.`);
  const { registry, names } = loadModules(invocation, invocation.operands);
  try {
    return names.map((module) => tree(registry, { module, depth: Number(depth ?? Infinity), path: from })).join('\n');
  } catch (error) {
    throw error instanceof YangError && error.code === 'bad-option' ? new UsageError(error.message) : error;
  }
}
