import type { SchemaNode } from '../../schema/nodes';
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

export function outermostChoice(inCase: Case): Choice {
  return inCase.choice.within ? outermostChoice(inCase.choice.within) : inCase.choice;
}

/** The nodes that cannot exist beside those of `inCase`. */
export function rivalsOf(inCase: Case | undefined): Shape[] {
  if (inCase === undefined) return [];
  const { cases, within } = inCase.choice;
  return [...cases.flatMap((other) => (other === inCase ? [] : other.members)), ...rivalsOf(within)];
}
