import { type DiffOptions, type Store, YangError } from 'yang-ts';
import { UsageError } from '../../front/usage';
import { choose } from '../shared/choices';
import { decode, formatNameOf, prepare, readSource } from '../shared/data';
import { describeDifference } from '../shared/difference';
import { applyEdit } from '../shared/edits';
import type { Invocation } from '../shared/invocation';

type Ignored = DiffOptions['ignore'];

/** Writes a difference, and tells whether there is any. */
type Writer = (before: Store, after: Store, ignore: Ignored) => [text: string, differs: boolean];

const pretty = (data: unknown): string => `${JSON.stringify(data, null, 2)}\n`;

const asText: Writer = (before, after, ignore) => {
  const text = describeDifference(before, after, ignore);
  return [text, text !== ''];
};

const asPatch: Writer = (before, after, ignore) => {
  const patch = before.diff(after, { ignore });
  return [pretty(patch), patch['ietf-yang-patch:yang-patch'].edit.length > 0];
};

const asEditConfig: Writer = (before, after, ignore) => {
  const xml = before.diff(after, { format: 'edit-config', ignore, space: 2 });
  return [xml && `${xml}\n`, xml !== ''];
};

const asGnmi: Writer = (before, after, ignore) => {
  const request = before.diff(after, { format: 'gnmi', ignore });
  return [pretty(request), Object.keys(request).length > 0];
};

const WRITERS = { text: asText, json: asPatch, patch: asPatch, 'edit-config': asEditConfig, gnmi: asGnmi };

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, report } = invocation;
  const extension = flags.json ? 'json' : formatNameOf(flags.output);
  const write = choose('-f', flags.format, WRITERS) ?? (extension === 'json' ? asPatch : asText);
  const { registry, options, files, open } = await prepare(invocation, 2);
  const [oldFile = '', newFile = ''] = files;

  /** With `-t edit`, the second file is an edit, and what it would do to the first is shown. */
  async function preview(): Promise<[Store, Store]> {
    const data = await readSource(oldFile, report, registry.limits.inputSize);
    const edit = await readSource(newFile, report, registry.limits.inputSize);
    const read = (): Store => decode(registry, data, { ...options, partial: true });
    return [read(), await applyEdit(read(), edit, flags)];
  }

  const [before, after] =
    flags.type === 'edit'
      ? await preview()
      : [await report.attempt(() => open(oldFile)), await report.attempt(() => open(newFile))];
  if (!before || !after) return undefined;
  try {
    const [text, differs] = write(before, after, flags.ignore);
    report.signals = differs && flags['exit-code'] === true;
    return text;
  } catch (error) {
    throw error instanceof YangError && error.code === 'bad-path' ? new UsageError(error.message) : error;
  }
}
