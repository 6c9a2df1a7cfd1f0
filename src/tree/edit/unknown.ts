import { theOption } from '../../base/advice';
import type { Fault } from '../../base/error';
import { listNames, quote } from '../../base/wording';
import { hasMembers, Unfit } from '../input';
import type { Shape } from '../shape/shape';
import { unknownMember, unknownNamespace } from '../validate/faults';

/** What becomes of the nodes and annotations that no module defines, whatever the dialect. */
export type UnknownTreatment = 'error' | 'drop';

/** Whether input stands for XML that needs a namespace which no module has. */
export function isForeign(input: unknown): input is Unfit {
  return input instanceof Unfit && input.fault.tag === 'unknown-namespace';
}

/** The attributes `operation`, `insert`, `key` and `value`, by their module or by their namespace. */
const OF_AN_EDIT = /(^ietf-netconf|:netconf:base:1\.0\}):operation$|(^yang|:yang:1\}):(insert|key|value)$/;

export function unknownAnnotation(names: readonly string[], hint?: string): Fault {
  const message = `No module defines the annotation${names.length > 1 ? 's' : ''} ${listNames(names)}.`;
  const advice = names.some((name) => OF_AN_EDIT.test(name))
    ? `It belongs to an edit-config. To check one, add ${theOption('content', 'edit')}.`
    : hint;
  return { code: 'unknown-annotation', tag: 'unknown-attribute', message, hint: advice };
}

/** The fault of a member that the schema lacks. Where no module defines an annotation, it may hold metadata. */
export function unknownFault(parent: Shape, member: string, input: unknown): Fault {
  if (isForeign(input)) return input.fault;
  // The default dialect keeps an XML element of an unknown namespace under such a name.
  const [, namespace, name] = /^\{(.+)\}(.+)$/s.exec(member) ?? [];
  if (namespace && name)
    return { ...unknownNamespace(parent, namespace, name), code: 'unknown-member', tag: 'unknown-element' };
  const names = member.startsWith('@') ? [input].flat().filter(hasMembers).flatMap(Object.keys) : [];
  return names.length > 0 ? unknownAnnotation([...new Set(names)]) : unknownMember(parent, member);
}

export function withAdviceToDrop(fault: Fault): Fault {
  return { ...fault, hint: fault.hint ?? `To leave it out, read the data with ${theOption('unknown', 'drop')}.` };
}

/** A fault as the warning that takes its place. */
export function dropped(fault: Fault, member?: string): Fault {
  const isNamed = member === undefined || fault.message.includes(quote(member));
  return {
    ...fault,
    message: `${fault.message} ${isNamed ? 'It' : quote(member.replace(/^\{.*\}/, ''))} was dropped.`,
  };
}
