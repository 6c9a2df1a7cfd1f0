import type { PatchEdit, Store } from 'yang-ts';
import { choose } from '../shared/choices';
import { formatNameOf, prepare } from '../shared/data';
import type { Invocation } from '../shared/invocation';

function editsBetween(from: Store, to: Store): readonly PatchEdit[] {
  return from.diff(to)['ietf-yang-patch:yang-patch'].edit ?? [];
}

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

export async function run(invocation: Invocation): Promise<string | undefined> {
  const { flags, report } = invocation;
  const asPatch =
    choose('-f', flags.format, { text: false, json: true, patch: true }) ??
    (flags.json || formatNameOf(flags.output) === 'json');
  const { files, open } = await prepare(invocation, 2);
  const before = await report.attempt(() => open(files[0]!));
  const after = await report.attempt(() => open(files[1]!));
  if (!before || !after) return undefined;
  if (asPatch) return `${JSON.stringify(before.diff(after), null, 2)}\n`;
  const undoing = new Map(editsBetween(after, before).map((edit) => [edit.target, edit]));
  return editsBetween(before, after)
    .map((edit) => `${describe(edit, undoing.get(edit.target))}\n`)
    .join('');
}
