import { YangError } from '../../base/error';
import { checkInputSize } from '../../base/limits';
import { Offsets } from '../../base/offsets';
import { listNames, quote, spellingHint } from '../../base/wording';
import { readXml, type XmlElement } from '../../syntax/xml';
import { hasMembers, type Members, Token } from '../../tree/input';
import { JsonReader } from '../json/reader';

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

const TOP = 'ietf-yang-patch:yang-patch';
const NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-yang-patch';
const WITH_VALUE = ['create', 'insert', 'merge', 'replace'];
const OPERATIONS = [...WITH_VALUE, 'delete', 'move', 'remove'];
export const PLACES: readonly Where[] = ['last', 'first', 'before', 'after'];

/** The value of an edit that came as XML, which can only be read once its target is known. */
export class XmlValue extends Token {
  constructor(readonly element: XmlElement) {
    super();
  }
}

function malformed(message: string, hint?: string): YangError {
  return new YangError({ code: 'bad-patch', tag: 'malformed-message', path: `/${TOP}`, message, hint });
}

function membersOf(data: unknown, what: string, required: string[], optional: string[]): Members {
  if (!hasMembers(data)) throw malformed(`Found ${quote(data)} for ${what}. Expected an object.`);
  const known = [...required, ...optional];
  const stray = Object.keys(data).find((name) => !known.includes(name));
  if (stray)
    throw malformed(`Found ${quote(stray)} in ${what}. Expected ${listNames(known)}.`, spellingHint(stray, known));
  const missing = required.find((name) => data[name] === undefined);
  if (missing) throw malformed(`${quote(missing)} is missing from ${what}.`);
  const notText = known.find(
    (name) => ![TOP, 'edit', 'value'].includes(name) && typeof (data[name] ?? '') !== 'string',
  );
  if (notText) throw malformed(`Found ${quote(data[notText])} for ${quote(notText)} in ${what}. Expected a string.`);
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
    throw malformed(`Found the operation ${quote(operation)} in ${what}. Expected ${listNames(OPERATIONS)}.`);
  if (!PLACES.includes(where))
    throw malformed(`Found ${quote(where)} for "where" in ${what}. Expected ${listNames(PLACES)}.`);
  const places = operation === 'insert' || operation === 'move';
  const wanted = {
    value: WITH_VALUE.includes(operation),
    point: places && (where === 'before' || where === 'after'),
    where: places && edit.where !== undefined,
  };
  for (const [name, isWanted] of Object.entries(wanted)) {
    if (isWanted === (edit[name as keyof PatchEdit] !== undefined)) continue;
    throw malformed(
      `${quote(name)} ${isWanted ? 'is missing from' : 'has no place in'} ${what}, which is a ${operation}.`,
    );
  }
  return edit;
}

function fromXml(element: XmlElement, depth: number): unknown {
  if (depth === 3 && element.name === 'value') return new XmlValue(element);
  if (depth > 0 && element.name !== 'yang-patch' && element.name !== 'edit') return element.text;
  const members = new Map<string, unknown>();
  const edits: unknown[] = [];
  for (const child of element.children) {
    const name =
      child.namespace !== NAMESPACE
        ? `{${child.namespace}}${child.name}`
        : depth === 0
          ? `ietf-yang-patch:${child.name}`
          : child.name;
    if (name === 'edit') edits.push(fromXml(child, depth + 1));
    else if (members.has(name)) throw malformed(`${quote(name)} is given more than once.`);
    members.set(name, name === 'edit' ? edits : fromXml(child, depth + 1));
  }
  return Object.fromEntries(members);
}

export function parsePatch(text: string, strict: boolean, isXml = text.trimStart().startsWith('<')): unknown {
  checkInputSize(text);
  const offsets = new Offsets(text);
  return isXml ? fromXml(readXml(text, offsets), 0) : new JsonReader(text, offsets, strict).read();
}

/** Checks the form of a patch, given as an object or as JSON or XML text, and gives its edits. */
export function readPatch(patch: unknown, strict: boolean): PatchEdit[] {
  const data = typeof patch === 'string' ? parsePatch(patch, strict) : patch;
  const top = membersOf(data, 'the patch', [TOP], []);
  const { edit = [] } = membersOf(top[TOP], 'the patch', ['patch-id'], ['comment', 'edit']);
  if (!Array.isArray(edit)) throw malformed(`Found ${quote(edit)} for "edit". Expected an array.`);
  const ids = new Set<string>();
  return edit.map(checkEdit).map((each) => {
    if (ids.size === ids.add(each['edit-id']).size) throw malformed(`Two edits have the id ${quote(each['edit-id'])}.`);
    return each;
  });
}
