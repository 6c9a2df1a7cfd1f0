import { YangError } from 'yang-ts';
import { prepare } from '../shared/data';
import type { Invocation } from '../shared/invocation';

/** The faults that leaving nodes out can cause, as the filter of a NETCONF `get` does. */
const OF_PARTIAL_DATA = new Set<YangError['code']>([
  'mandatory',
  'missing-choice',
  'too-few-elements',
  'must',
  'when',
  'instance-required',
]);

export async function run(invocation: Invocation): Promise<undefined> {
  const { flags, report } = invocation;
  const { files, open } = await prepare(invocation);
  const isPartial = flags.type === 'get' || flags.type === 'getconfig';
  for (const [index, file] of files.entries()) {
    report.progress(index, files.length, file);
    try {
      await open(file);
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      for (const fault of error.errors)
        if (!isPartial || !OF_PARTIAL_DATA.has(fault.code)) report.add(fault, 'error', file);
    }
  }
}
