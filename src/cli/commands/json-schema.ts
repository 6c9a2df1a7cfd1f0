import { jsonSchema } from 'yang-ts/generate';
import { UsageError } from '../../front/usage';
import { contentOf } from '../shared/data';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const content = contentOf(invocation.flags);
  const { type = 'config' } = invocation.flags;
  // The schema demands what is mandatory, so it describes neither partial data nor an edit.
  if ((content !== 'config' && content !== 'all') || ['edit', 'get', 'getconfig'].includes(type))
    throw new UsageError(`Found "${type}" for -t. Expected config or data.`);
  const { registry } = loadModules(invocation, invocation.operands);
  return `${JSON.stringify(jsonSchema(registry, { content }), null, 2)}\n`;
}
