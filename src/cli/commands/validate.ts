import { prepare } from '../shared/data';
import type { Invocation } from '../shared/invocation';

export async function run(invocation: Invocation): Promise<undefined> {
  const { report } = invocation;
  const { files, open } = await prepare(invocation);
  for (const [index, file] of files.entries()) {
    report.progress(index, files.length, file);
    await report.attempt(() => open(file), file);
  }
}
