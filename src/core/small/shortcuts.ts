// The small core does without these shortcuts. The longer way gives the same verdict.
import type * as topChecks from '../../tree/edit/top-checks';
import { Validator } from '../../tree/validate/validator';
import type * as entryGroups from '../../tree/xpath/entry-groups';

export const checkRoot: typeof topChecks.checkRoot = (tree, diagnostics) =>
  new Validator(tree, diagnostics).branch(tree.root);

export const groupsOf: typeof entryGroups.groupsOf = () => undefined;

/** It builds nothing, so the text is read into plain data first. */
export class JsonLoader {
  load(): undefined {
    return undefined;
  }
}
