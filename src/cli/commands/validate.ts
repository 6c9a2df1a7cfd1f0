import { decode, prepare, readSource } from '../shared/data';
import { checkEdit, isEdit } from '../shared/edits';
import type { Invocation } from '../shared/invocation';

export async function run(invocation: Invocation): Promise<undefined> {
  const { flags, report } = invocation;
  const { registry, options, files } = await prepare(invocation);
  for (const [index, file] of files.entries()) {
    report.progress(index, files.length, file);
    await report.attempt(async () => {
      const source = await readSource(file, report, registry.limits.inputSize);
      if (isEdit(registry, source, flags)) checkEdit(registry, source, flags);
      else decode(registry, source, options);
    }, file);
  }
}
