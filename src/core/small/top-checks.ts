// The small core checks every top node of every document, which gives the same verdict.
import type * as topChecks from '../../tree/edit/top-checks';
import { Validator } from '../../tree/validate/validator';

export const checkRoot: typeof topChecks.checkRoot = (tree, diagnostics) =>
  new Validator(tree, diagnostics).branch(tree.root);
