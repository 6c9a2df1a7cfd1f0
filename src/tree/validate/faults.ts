import { theOption } from '../../base/advice';
import type { Fault } from '../../base/error';
import { localNameOf } from '../../base/names';
import { listNames, quote } from '../../base/wording';
import type { Must, SchemaNode, When } from '../../schema/nodes';
import { childrenOf } from '../../syntax/statement';
import type { Refusal, Value } from '../../types/codec';
import type { Explanation } from '../explain/absent-modules';
import { describeLostPart } from '../explain/omissions';
import { whyMemberIsUnknown, whyNamespaceIsUnknown } from '../explain/unknown-members';
import { whyValueIsRefused } from '../explain/values';
import { Lexical, Unfit } from '../input';
import type { Choice } from '../shape/choice';
import type { Condition } from '../shape/condition';
import type { Shape } from '../shape/shape';

// The tags and app tags are those of RFC 7950 sections 8.3 and 15.

function expression({ xpath }: Must | When): string {
  return `"${xpath.text.trim().replace(/\s+/g, ' ')}"`;
}

function explained(fault: Fault, { reason, hint }: Explanation): Fault {
  return { ...fault, message: reason ? `${fault.message} ${reason}` : fault.message, hint };
}

export function invalidValue(input: unknown, { expected, info }: Refusal): Fault {
  if (input instanceof Unfit) return input.fault;
  const message = `Found ${quote(input)}. Expected ${expected}.`;
  return {
    code: 'invalid-value',
    tag: 'invalid-value',
    message,
    appTag: info?.appTag,
    errorMessage: info?.errorMessage,
  };
}

/** The fault of what was given for a leaf, with what may have been meant. */
export function refusedValue(shape: Shape, input: unknown, refusal: Refusal): Fault {
  const [found, prefixes] = input instanceof Lexical ? [input.text, input.prefixes] : [input];
  const fault = invalidValue(found, refusal);
  const reason = describeLostPart(shape.node.type);
  if (reason) return explained(fault, { reason });
  return typeof found === 'string' ? explained(fault, whyValueIsRefused(shape, found, prefixes)) : fault;
}

export function wrongForm(input: unknown, expected: string): Fault {
  if (input instanceof Unfit) return input.fault;
  return { code: 'wrong-form', tag: 'invalid-value', message: `Found ${quote(input)}. Expected ${expected}.` };
}

/** The conditions on a node, and on the statements that brought it, as a sentence. */
function featuresNeeded(node: SchemaNode | undefined): string {
  const statements = node ? [node.statement, ...node.broughtBy, ...node.amendments] : [];
  const conditions = statements
    .flatMap((statement) => childrenOf(statement, 'if-feature'))
    .map(({ argument = '' }) => argument);
  return conditions.length > 0 ? `It has if-feature ${listNames(conditions)}. ` : '';
}

/** The fault of a member that would be a node, if a feature were on. */
export function featureOff({ layout }: Shape, member: string): Fault | undefined {
  const name = localNameOf(member);
  if (!layout.disabled.has(name) || (layout.find(member) ?? layout.find(name))) return undefined;
  const message = `${quote(member)} needs a feature that is off.`;
  return {
    code: 'feature-off',
    tag: 'unknown-element',
    message,
    hint: `${featuresNeeded(layout.disabled.get(name))}The option features says which are on.`,
  };
}

export function unknownMember(parent: Shape, member: string): Fault {
  const off = featureOff(parent, member);
  if (off) return off;
  const message = `The schema has no ${quote(member)} here.`;
  return explained({ code: 'unknown-member', tag: 'unknown-element', message }, whyMemberIsUnknown(parent, member));
}

/** The fault of an XML element whose namespace is that of no module. */
export function unknownNamespace(parent: Shape, namespace: string, name: string): Fault {
  const message = namespace ? `No module has the namespace ${quote(namespace)}.` : `${quote(name)} is in no namespace.`;
  return explained(
    { code: 'unknown-namespace', tag: 'unknown-namespace', message },
    whyNamespaceIsUnknown(parent, namespace, name),
  );
}

export function repeatedMember({ member }: Shape): Fault {
  return { code: 'repeated-member', tag: 'bad-element', message: `${quote(member)} is given more than once.` };
}

export function readOnly(): Fault {
  const message = 'This is state data (config false), which is read-only in configuration.';
  const hint = `To allow state data, add ${theOption('content', 'all')}. For one write, add ${theOption('force', true)}.`;
  return { code: 'read-only', tag: 'invalid-value', message, hint };
}

export function misplacedMessage({ name, node }: Shape, content: string): Fault {
  const message = `The ${node.kind} ${quote(name)} has no place in content ${quote(content)}.`;
  const hint = `To read one, add ${theOption('content', node.kind === 'notification' ? 'notification' : 'rpc')}.`;
  return { code: 'misplaced-operation', tag: 'unknown-element', message, hint };
}

export function missingKey({ name }: Shape): Fault {
  return {
    code: 'missing-key',
    tag: 'missing-element',
    message: `The entry needs a value for its key ${quote(name)}.`,
  };
}

export function duplicateKey(): Fault {
  return { code: 'duplicate-key', tag: 'data-exists', message: 'Key conflict: another entry already has this key.' };
}

export function exists(): Fault {
  return { code: 'exists', tag: 'data-exists', message: 'It exists already, so it cannot be created.' };
}

export function duplicateValue(value: Value): Fault {
  return { code: 'duplicate-value', tag: 'data-exists', message: `The value ${quote(value)} may appear only once.` };
}

export function missingNode({ name, node }: Shape): Fault {
  return {
    code: 'mandatory',
    tag: 'missing-element',
    message: `The mandatory ${node.kind} ${quote(name)} is missing.`,
  };
}

export function missingChoice({ node, members }: Choice): Fault {
  const message = `The mandatory choice ${quote(node.name)} needs one of ${listNames(members.map((m) => m.member))}.`;
  return { code: 'missing-choice', tag: 'data-missing', appTag: 'missing-choice', message };
}

export function rivalCases(one: Shape, other: Shape): Fault {
  const message = `${quote(one.member)} and ${quote(other.member)} are in different cases of one choice.`;
  return { code: 'rival-cases', tag: 'bad-element', message };
}

export function wrongCount({ node }: Shape, count: number): Fault {
  const few = count < node.minElements;
  const code = few ? 'too-few-elements' : 'too-many-elements';
  const limit = few ? `min-elements is ${node.minElements}` : `max-elements is ${node.maxElements}`;
  const message = `Found ${count} ${count === 1 ? 'entry' : 'entries'}, but ${limit}.`;
  return { code, tag: 'operation-failed', appTag: code, message };
}

export function notUnique(leaves: readonly Shape[], otherPath: string): Fault {
  const message = `${listNames(leaves.map((leaf) => leaf.name))} must be unique, but ${otherPath} has the same.`;
  return { code: 'not-unique', tag: 'operation-failed', appTag: 'data-not-unique', message };
}

export function mustFails(must: Must): Fault {
  const { appTag = 'must-violation', errorMessage } = must;
  return { code: 'must', tag: 'operation-failed', appTag, errorMessage, message: `must ${expression(must)} is false.` };
}

export function whenFails({ source: when, refusal }: Condition): Fault {
  return (
    refusal ?? {
      code: 'when',
      tag: 'unknown-element',
      message: `It may exist only when ${expression(when)}, which is false.`,
    }
  );
}

export function missingInstance(message: string, hint?: string): Fault {
  return { code: 'instance-required', tag: 'data-missing', appTag: 'instance-required', message, hint };
}
