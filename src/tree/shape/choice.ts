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
export function caseInUse(parent: Branch, option: Case | undefined): boolean {
  if (option === undefined || anyHasData(parent, option.members)) return true;
  const { choice } = option;
  return (
    choice.node.defaultCase === option.node && !anyHasData(parent, choice.members) && caseInUse(parent, choice.within)
  );
}

export function outermostChoice(option: Case): Choice {
  return option.choice.within ? outermostChoice(option.choice.within) : option.choice;
}

/** The nodes that cannot exist beside those of `option`. */
export function rivalsOf(option: Case | undefined): Shape[] {
  if (option === undefined) return [];
  const { cases, within } = option.choice;
  return [...cases.flatMap((other) => (other === option ? [] : other.members)), ...rivalsOf(within)];
}

/** Whether a branch is an empty container in a case that is not in use, or inside one. Its constraints do not apply. */
export function isDormant([shape, parent]: Branch): boolean {
  return shape.transparent && (!caseInUse(parent!, shape.option) || isDormant(parent!));
}
