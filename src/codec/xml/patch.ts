import { quote } from '../../base/wording';
import type { XmlElement } from '../../syntax/xml';
import { badPatch, DeferredValue } from '../format/patch-syntax';
import { XmlReader } from './reader';

const NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-yang-patch';
/** The depth of `/yang-patch/edit/value`. */
const VALUE_DEPTH = 3;

/** An element of another namespace gets a name that no patch has, so that the check of the patch refuses it. */
function memberFor({ namespace, name }: XmlElement, isTop: boolean): string {
  if (namespace !== NAMESPACE) return `{${namespace}}${name}`;
  return isTop ? `ietf-yang-patch:${name}` : name;
}

/** The JSON form of a YANG Patch (RFC 8072), or of its part at some depth. */
export function patchOf(element: XmlElement, depth = 0): unknown {
  if (depth === VALUE_DEPTH && element.name === 'value')
    return new DeferredValue((parent, path, content) =>
      new XmlReader(parent.shapes, content, parent.shapes.schema.limits).below(path).members(element, parent),
    );
  if (depth > 0 && element.name !== 'yang-patch' && element.name !== 'edit') return element.text;
  const members = new Map<string, unknown>();
  const edits: unknown[] = [];
  for (const child of element.children) {
    const name = memberFor(child, depth === 0);
    if (name === 'edit') edits.push(patchOf(child, depth + 1));
    else if (members.has(name)) throw badPatch(`${quote(name)} is given more than once.`);
    members.set(name, name === 'edit' ? edits : patchOf(child, depth + 1));
  }
  return Object.fromEntries(members);
}
