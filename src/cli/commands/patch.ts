import { FORMATS, isProtocolFormat } from '#engine';
import { UsageError } from '../../front/usage';
import { decode, encoderFor, prepare, readSource } from '../shared/data';
import type { Invocation } from '../shared/invocation';

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, report } = invocation;
  const encode = encoderFor(flags);
  const { registry, options, files } = await prepare(invocation, 2);
  const { inputSize } = registry.limits;
  const data = await readSource(files[0]!, report, inputSize);
  const patch = await readSource(files[1]!, report, inputSize);
  if (!isProtocolFormat(patch.format)) {
    const expected = Object.keys(FORMATS).join(' or ').toUpperCase();
    throw new UsageError(`${patch.file} is ${patch.format.name.toUpperCase()}. Expected a YANG Patch in ${expected}.`);
  }
  const store = decode(registry, data, options);
  const patched = await report.attempt(() => store.patch(patch.text, { force: options.content === 'all' }), patch.file);
  return patched && encode(store, data.format);
}
