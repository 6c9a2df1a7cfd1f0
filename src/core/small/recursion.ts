import type * as recursiveUses from '../../schema/link/recursive-uses';
import { refuse } from './refusal';

/** Only the default dialect gets here, and only with a module in which a grouping uses itself. */
export const allowConditionalRecursion: typeof recursiveUses.allowConditionalRecursion = () =>
  refuse('groupings that use themselves');

/** Nothing is ever folded, since no such module is loaded. */
export class Recursion {
  readonly folded = new Map();
}
