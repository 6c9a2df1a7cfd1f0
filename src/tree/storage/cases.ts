import type { Case } from '../shape/choice';
import type { Branch } from './branch';
import { anyHasData } from './branch';

/** RFC 7950 7.6.1: a case's defaults and mandatory nodes count if it has data, or is the default of an empty choice. */
export function caseInUse(parent: Branch, inCase: Case | undefined): boolean {
  if (inCase === undefined || anyHasData(parent, inCase.members)) return true;
  const { choice } = inCase;
  return (
    choice.node.defaultCase === inCase.node && !anyHasData(parent, choice.members) && caseInUse(parent, choice.within)
  );
}

/** Whether a branch is an empty container in a case that is not in use, or inside one. Its constraints do not apply. */
export function isDormant([shape, parent]: Branch): boolean {
  return shape.nonPresence && (!caseInUse(parent!, shape.inCase) || isDormant(parent!));
}
