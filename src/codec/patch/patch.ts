import { checkInputSize } from '../../base/limits';
import { listNames, quote, spellingHint } from '../../base/wording';
import { hasMembers, type Members } from '../../tree/input';
import { type ProtocolFormat, type Source, sourceOf } from '../format/data-format';
import { badPatch, PATCH_MEMBER } from '../format/patch-syntax';
import { detectFormat } from '../formats';

export type Where = 'before' | 'after' | 'first' | 'last';

/** One edit of a YANG Patch. `target` and `point` are RESTCONF paths, such as `/m:list=key/leaf`. */
export interface PatchEdit {
  'edit-id': string;
  operation: 'create' | 'delete' | 'insert' | 'merge' | 'move' | 'replace' | 'remove';
  target: string;
  point?: string;
  where?: Where;
  /** The target node, as the one member of an object. */
  value?: { [member: string]: unknown };
}

/** A YANG Patch (RFC 8072) in its JSON form. */
export interface YangPatch {
  'ietf-yang-patch:yang-patch': { 'patch-id': string; comment?: string; edit: PatchEdit[] };
}

const WITH_VALUE = ['create', 'insert', 'merge', 'replace'];
const OPERATIONS = [...WITH_VALUE, 'delete', 'move', 'remove'];
export const PLACES: readonly Where[] = ['last', 'first', 'before', 'after'];

function membersOf(data: unknown, what: string, required: string[], optional: string[]): Members {
  if (!hasMembers(data)) throw badPatch(`Found ${quote(data)} for ${what}. Expected an object.`);
  const known = [...required, ...optional];
  const stray = Object.keys(data).find((name) => !known.includes(name));
  if (stray)
    throw badPatch(`Found ${quote(stray)} in ${what}. Expected ${listNames(known)}.`, spellingHint(stray, known));
  const missing = required.find((name) => data[name] === undefined);
  if (missing) throw badPatch(`${quote(missing)} is missing from ${what}.`);
  const notText = known.find(
    (name) => ![PATCH_MEMBER, 'edit', 'value'].includes(name) && typeof (data[name] ?? '') !== 'string',
  );
  if (notText) throw badPatch(`Found ${quote(data[notText])} for ${quote(notText)} in ${what}. Expected a string.`);
  return data;
}

function checkEdit(data: unknown, index: number): PatchEdit {
  const what = `edit ${index + 1}`;
  const edit = membersOf(
    data,
    what,
    ['edit-id', 'operation', 'target'],
    ['point', 'where', 'value'],
  ) as unknown as PatchEdit;
  const { operation, where = 'last' } = edit;
  if (!OPERATIONS.includes(operation))
    throw badPatch(`Found the operation ${quote(operation)} in ${what}. Expected ${listNames(OPERATIONS)}.`);
  if (!PLACES.includes(where))
    throw badPatch(`Found ${quote(where)} for "where" in ${what}. Expected ${listNames(PLACES)}.`);
  const places = operation === 'insert' || operation === 'move';
  const wanted = {
    value: WITH_VALUE.includes(operation),
    point: places && (where === 'before' || where === 'after'),
    where: places && edit.where !== undefined,
  };
  for (const [name, isWanted] of Object.entries(wanted)) {
    if (isWanted === (edit[name as keyof PatchEdit] !== undefined)) continue;
    throw badPatch(
      `${quote(name)} ${isWanted ? 'is missing from' : 'has no place in'} ${what}, which is a ${operation}.`,
    );
  }
  return edit;
}

type Rules = Pick<Source, 'strict' | 'limits'>;

/** The JSON form of a patch, which is not yet checked. */
export function parsePatch(text: string, rules: Rules, format: ProtocolFormat = detectFormat(text)): unknown {
  checkInputSize(text, rules.limits);
  return format.readPatch(sourceOf(text, rules));
}

/** Checks the form of a patch, given as an object or as text, and gives its edits. */
export function readPatch(patch: unknown, rules: Rules): PatchEdit[] {
  const data = typeof patch === 'string' ? parsePatch(patch, rules) : patch;
  const top = membersOf(data, 'the patch', [PATCH_MEMBER], []);
  const { edit = [] } = membersOf(top[PATCH_MEMBER], 'the patch', ['patch-id'], ['comment', 'edit']);
  if (!Array.isArray(edit)) throw badPatch(`Found ${quote(edit)} for "edit". Expected an array.`);
  const ids = new Set<string>();
  return edit.map(checkEdit).map((each) => {
    if (ids.size === ids.add(each['edit-id']).size) throw badPatch(`Two edits have the id ${quote(each['edit-id'])}.`);
    return each;
  });
}
