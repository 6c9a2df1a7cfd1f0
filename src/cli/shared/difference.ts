import { type DiffOptions, type PatchEdit, Store, type YangPatch } from 'yang-ts';

/** An edit's value, without the name around it. */
function shown(edit: PatchEdit | undefined): string {
  const members = Object.values(edit?.value ?? {});
  return members.length === 0 ? '' : JSON.stringify(members.length === 1 ? members[0] : edit?.value);
}

function describe(edit: PatchEdit, undo: PatchEdit | undefined): string {
  const { operation, target, where, point } = edit;
  const place = where ? ` (${[where, point].filter(Boolean).join(' ')})` : '';
  if (operation === 'move') return `> ${target}${place}`;
  if (operation === 'delete' || operation === 'remove') return `- ${target}${undo?.value ? `: ${shown(undo)}` : ''}`;
  return undo?.value ? `~ ${target}: ${shown(undo)} -> ${shown(edit)}` : `+ ${target}: ${shown(edit)}${place}`;
}

export function editsBetween(from: Store, to: Store, ignore?: DiffOptions['ignore']): PatchEdit[] {
  // A top node that is named "diff" hides the method.
  const diff: (this: Store, other: Store, options: Pick<DiffOptions, 'ignore'>) => YangPatch = Store.prototype.diff;
  return diff.call(from, to, { ignore })['ietf-yang-patch:yang-patch'].edit;
}

/** A line for each difference between two stores. */
export function describeDifference(before: Store, after: Store, ignore?: DiffOptions['ignore']): string {
  const undoing = new Map(editsBetween(after, before, ignore).map((edit) => [edit.target, edit]));
  return editsBetween(before, after, ignore)
    .map((edit) => `${describe(edit, undoing.get(edit.target))}\n`)
    .join('');
}
