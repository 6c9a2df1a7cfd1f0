import { Refusal, type Value } from '../../types/codec';
import { putSlot, slotOf } from '../storage/branch';
import { ranksByArray } from '../storage/values';
import type { DataTree } from '../validate/data-tree';
import type { Diagnostics } from '../validate/diagnostics';
import { referencesOf } from '../xpath/references';
import type { Builder } from './builder';
import { checkFragment } from './fragment';
import { checkMessageDocument } from './message';
import { checkRoot } from './top-checks';

/** RFC 7950 9.12: text is read by the first member of a union that takes it and, if it must, finds its instance. */
function decideUnions(tree: DataTree, { undecided }: Builder): void {
  for (const { parent, shape, value, input } of undecided) {
    for (const reference of referencesOf(shape)) {
      const read = reference.codec.readText(input.text, input.prefixes);
      if (read instanceof Refusal || !reference.isSatisfied(tree.host, parent, read)) continue;
      const values = slotOf(parent, shape) as Value[];
      if (shape.kind === 'leaf') putSlot(parent, shape, read);
      else if (read !== value) {
        values[values.indexOf(value)] = read;
        ranksByArray.delete(values);
      }
      break;
    }
  }
}

/**
 * Checks a whole tree that `builder` has just made.
 * @param parent The branch that the top nodes of the document were read into.
 */
export function checkDocument(
  tree: DataTree,
  builder: Builder,
  diagnostics: Diagnostics,
  datastore?: DataTree,
  parent = tree.root,
): void {
  decideUnions(tree, builder);
  if (tree.holdsMessage) checkMessageDocument(tree, builder.messages, diagnostics, datastore);
  else if (parent !== tree.root) checkFragment(tree, parent, diagnostics);
  else if (tree.verified !== tree.journal.length) checkRoot(tree, diagnostics);
  if (tree.holdsMessage || diagnostics.count === 0) tree.verified = tree.journal.length;
}
