import { Store } from 'yang-ts';
import { tree, types } from 'yang-ts/generate';
import { describeDifference } from '../../../../src/cli/shared/difference';
import { catalogOf } from '../../../../src/generate/explore/describe';

// A top node of the same name would hide a method.
const { diff, edit, encode } = Store.prototype;

/** Each gives `{ content }`, or a `{ note }` that says why there is none. */
export const SCHEMA_VIEWS = {
  tree: (registry) => ({ content: catalogOf(registry) }),
  diagram: (registry) => ({ content: tree(registry) }),
  types: (registry) => ({ content: types(registry) }),
};

export function encoded(document, format) {
  if (document.isEdit) return { note: 'An edit is not data. "Diff" shows what it does to another document.' };
  return document.store && { content: encode.call(document.store, { format, space: 2 }) };
}

const FORMS = {
  lines: describeDifference,
  'edit-config': (before, after) => diff.call(before, after, { format: 'edit-config', space: 2 }),
  patch: (before, after) => JSON.stringify(diff.call(before, after), null, 2),
};

/** What turns `base` into `document`. If that is an edit, it is what the edit would change. */
export async function difference(base, document, form) {
  if (!base) return { note: 'Open or add a second document of data, to see what turns it into this one.' };
  if (base.isEdit) return { note: `${base.file.name} is an edit. Choose data to start from.` };
  if (!base.store) return { note: `${base.file.name} has faults. Choose it under "Data" to see them.` };
  if (!document.isValid) return undefined;
  const { format, unknown } = document.options;
  const copy = () => base.registry.decode(base.text, base.options);
  const after = document.store ?? (await edit.call(copy(), document.text, { format, unknown }));
  return { content: FORMS[form](base.store, after) };
}
