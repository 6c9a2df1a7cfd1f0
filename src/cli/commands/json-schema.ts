import { jsonSchema } from 'yang-ts/generate';
import { UsageError } from '../../front/usage';
import { contentOf } from '../shared/data';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const content = contentOf(invocation.flags);
  if (content !== 'config' && content !== 'all')
    throw new UsageError(`Found "${invocation.flags.type}" for -t. Expected config or data.`);
  const { registry } = loadModules(invocation, invocation.operands);
  return `${JSON.stringify(jsonSchema(registry, { content }), null, 2)}\n`;
}
