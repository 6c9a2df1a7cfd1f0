import { UsageError } from '../../front/usage';
import { decode, encoderFor, prepare, readSource } from '../shared/data';
import type { Invocation } from '../table';

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, report } = invocation;
  const encode = encoderFor(flags);
  const { registry, options, files } = await prepare(invocation, 2);
  const { inputSize } = registry.limits;
  const data = await readSource(files[0]!, report, inputSize);
  const patch = await readSource(files[1]!, report, inputSize);
  if (patch.format === 'yaml') throw new UsageError(`${patch.file} is YAML. Expected a YANG Patch in JSON or XML.`);
  const store = await decode(registry, data, options);
  const patched = await report.attempt(() => store.patch(patch.text, { force: options.content === 'all' }), patch.file);
  return patched && encode(store, data.format);
}
