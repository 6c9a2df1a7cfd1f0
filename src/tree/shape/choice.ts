import type { SchemaNode } from '../../schema/nodes';
import { anyHasData, type Branch } from '../storage/branch';
import type { Condition } from './condition';
import type { Shape } from './shape';

export interface Choice {
  readonly node: SchemaNode;
  readonly cases: Case[];
  /** The data nodes of all its cases, nested choices included. */
  readonly members: Shape[];
  readonly within: Case | undefined;
  /** Its own conditions, and those of the cases and choices around it. */
  readonly whens: readonly Condition[];
}

export interface Case {
  readonly node: SchemaNode;
  readonly choice: Choice;
  readonly members: Shape[];
}

/** RFC 7950 7.6.1: a case's defaults and mandatory nodes count if it has data, or is the default of an empty choice. */
export function caseInUse(parent: Branch, inCase: Case | undefined): boolean {
  if (inCase === undefined || anyHasData(parent, inCase.members)) return true;
  const { choice } = inCase;
  return (
    choice.node.defaultCase === inCase.node && !anyHasData(parent, choice.members) && caseInUse(parent, choice.within)
  );
}

export function outermostChoice(inCase: Case): Choice {
  return inCase.choice.within ? outermostChoice(inCase.choice.within) : inCase.choice;
}

/** The nodes that cannot exist beside those of `inCase`. */
export function rivalsOf(inCase: Case | undefined): Shape[] {
  if (inCase === undefined) return [];
  const { cases, within } = inCase.choice;
  return [...cases.flatMap((other) => (other === inCase ? [] : other.members)), ...rivalsOf(within)];
}

/** Whether a branch is an empty container in a case that is not in use, or inside one. Its constraints do not apply. */
export function isDormant([shape, parent]: Branch): boolean {
  return shape.nonPresence && (!caseInUse(parent!, shape.inCase) || isDormant(parent!));
}
