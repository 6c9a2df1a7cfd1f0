import { UsageError } from '../../front/usage';
import { oneOf } from '../shared/choices';
import { encoderFor, extensionOf, prepare } from '../shared/data';
import { loadModules } from '../shared/modules';
import type { Invocation } from '../table';

export async function run(invocation: Invocation): Promise<string> {
  const { flags, operands } = invocation;
  const format = oneOf('-f', flags.format ?? extensionOf(flags.output), ['json', 'xml', 'yaml', 'yang', 'yin']);
  if (!format) throw new UsageError('Expected -f with json, xml, yaml, yang or yin.');
  if (format === 'yang' || format === 'yin') {
    const { modules } = loadModules(invocation, operands);
    if (modules.length > 1) throw new UsageError(`Found ${modules.length} modules. Expected one to convert.`);
    return `${modules[0]!.toString({ format, space: 2 }).trimEnd()}\n`;
  }
  const encode = encoderFor(flags);
  const { files, open } = await prepare(invocation, 1);
  return encode(await open(files[0]!), format);
}
