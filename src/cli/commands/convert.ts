import { FILE_FORMATS } from '../../front/formats';
import { UsageError } from '../../front/usage';
import { oneOf } from '../shared/choices';
import { encoderFor, formatNameOf, prepare, readSource } from '../shared/data';
import { convertEdit } from '../shared/edits';
import type { Invocation } from '../shared/invocation';
import { loadModules } from '../shared/modules';

export async function run(invocation: Invocation): Promise<string> {
  const { flags, operands } = invocation;
  const names = [...FILE_FORMATS.map(({ name }) => name), 'yang', 'yin'];
  const format = oneOf('-f', flags.format ?? formatNameOf(flags.output), names);
  if (!format) throw new UsageError(`Expected -f with ${names.slice(0, -1).join(', ')} or ${names.at(-1)}.`);
  if (format === 'yang' || format === 'yin') {
    const { modules } = loadModules(invocation, operands);
    if (modules.length > 1) throw new UsageError(`Found ${modules.length} modules. Expected one to convert.`);
    return `${modules[0]!.toString({ format, space: 2 }).trimEnd()}\n`;
  }
  const encode = encoderFor(flags);
  const { registry, files, open } = await prepare(invocation, 1);
  if (flags.type === 'edit') {
    const source = await readSource(files[0]!, invocation.report, registry.limits.inputSize);
    return convertEdit(registry, source, flags, format);
  }
  return encode(await open(files[0]!));
}
