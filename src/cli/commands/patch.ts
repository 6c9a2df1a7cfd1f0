import { FORMATS, isProtocolFormat } from '#engine';
import { UsageError } from '../../front/usage';
import { decode, encoderFor, prepare, readSource, type Source } from '../shared/data';
import { applyEdit } from '../shared/edits';
import type { Invocation } from '../shared/invocation';

function isYangPatch({ text, format }: Source): boolean {
  return format.firstName(text) === 'yang-patch';
}

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, report } = invocation;
  const encode = encoderFor(flags);
  const { registry, options, files } = await prepare(invocation, 2);
  const { inputSize } = registry.limits;
  const data = await readSource(files[0]!, report, inputSize);
  const change = await readSource(files[1]!, report, inputSize);
  // Outside XML, any data would pass for an edit that merges, so a mistaken file is an edit only if a flag says so.
  const isAsked = flags.type === 'edit' || flags['default-operation'] !== undefined;
  const isEdit = isAsked || (change.format === FORMATS.xml && !isYangPatch(change));
  if (!isEdit && !isProtocolFormat(change.format)) {
    const expected = Object.keys(FORMATS).join(' or ').toUpperCase();
    const found = `${change.file} is ${change.format.name.toUpperCase()}`;
    throw new UsageError(`${found}. Expected a YANG Patch in ${expected}. For an edit-config, add "-t edit".`);
  }
  const store = decode(registry, data, options);
  const patched = await report.attempt(
    () => (isEdit ? applyEdit(store, change, flags) : store.patch(change.text, { force: options.content === 'all' })),
    change.file,
  );
  return patched && encode(store, data.format);
}
