// A fault still says what was found and what was expected, but has no examples and little advice.
import { quote, spellingHint } from '../../base/wording';
import type * as recording from '../../schema/omissions';
import type * as leafrefs from '../../tree/explain/leafrefs';
import type * as omissions from '../../tree/explain/omissions';
import type * as members from '../../tree/explain/unknown-members';
import type * as values from '../../tree/explain/values';
import type * as expectations from '../../types/expectations';

export const whyMemberIsUnknown: typeof members.whyMemberIsUnknown = ({ layout }, member) => ({
  hint: spellingHint(member, layout.byMember.keys()),
});
export const whyNamespaceIsUnknown: typeof members.whyNamespaceIsUnknown = () => ({});
export const whyValueIsRefused: typeof values.whyValueIsRefused = () => ({});
export const targetsHint: typeof leafrefs.targetsHint = () => undefined;
export const describeLostPart: typeof omissions.describeLostPart = () => undefined;

export const expectedString: typeof expectations.expectedString = ({ typedefs: [name] }, pattern) =>
  name || !pattern
    ? `a valid ${name ?? 'string'}`
    : `a string that ${pattern.inverted ? 'does not match' : 'matches'} the pattern ${quote(pattern.text)}`;

export const expectedUnion: typeof expectations.expectedUnion = (union, members) =>
  `a valid ${union.typedefs[0] ?? members.map(({ typedefs, base }) => typedefs[0] ?? base).join(' or ')}`;

/** Nothing here asks why the schema lacks a node, so that is not remembered. */
export class Omissions implements Pick<recording.Omissions, 'addFault' | 'addNode'> {
  addFault(): void {}
  addNode(): void {}
}
