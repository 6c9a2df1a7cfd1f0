import { quote } from '../../base/wording';
import { type DataPath, isSameKey } from '../../path/data-path';
import { hasMembers } from '../input';
import type { Shape } from '../shape/shape';
import { PARENT, SHAPE } from '../shape/slots';
import { type Branch, holdsEntries, newBranch, putSlot, slotOf, valueIn } from '../storage/branch';
import { Entries } from '../storage/entries';
import type { DataTree } from '../validate/data-tree';
import type { Diagnostics } from '../validate/diagnostics';
import { wrongForm } from '../validate/faults';
import { Validator } from '../validate/validator';
import type { Builder } from './builder';

// A fragment is a document whose top nodes are the children of some node below the root.

/** Builds a fragment below the nodes of `path`, which get nothing but their keys. It gives the last of those. */
export function buildFragment(
  root: Branch,
  path: DataPath<Shape>,
  input: unknown,
  builder: Builder,
  diagnostics: Diagnostics,
): Branch {
  const parent = path.reduce((above, { shape, values }) => {
    const branch = newBranch(shape, above);
    // The keys decide which schema a mount point has.
    if (shape.outermost.varies)
      for (const [index, value] of values.entries()) putSlot(branch, shape.layout.keys[index]!, value);
    return branch;
  }, root);
  if (!hasMembers(input)) diagnostics.add({ branch: parent, ...wrongForm(input, 'an object') });
  else if (builder.mayWrite(parent[PARENT]!, parent[SHAPE])) builder.fillWithFragment(parent, input);
  if (parent[SHAPE].kind === 'message') builder.messages.push(parent);
  let branch = parent;
  for (const { shape, values } of path.toReversed()) {
    for (const [index, value] of values.entries()) {
      const key = shape.layout.keys[index]!;
      const given = valueIn(branch, key);
      if (given !== undefined && !isSameKey(given, value)) {
        const message = `Found ${quote(given)}. Expected ${quote(value)}, which is the key in the path.`;
        diagnostics.add({ branch, shape: key, code: 'invalid-value', tag: 'invalid-value', message });
      }
      putSlot(branch, key, value);
    }
    const entries = shape.kind === 'list' ? new Entries(1) : undefined;
    if (entries && builder.keyed(branch, 0)) entries.load(branch);
    putSlot(branch[PARENT]!, shape, entries?.finishLoading() ?? branch);
    branch = branch[PARENT]!;
  }
  return parent;
}

/** Checks the constraints that lie within the children of `parent`. The tree is partial from then on. */
export function checkFragment(tree: DataTree, parent: Branch, diagnostics: Diagnostics): void {
  const validator = new Validator(tree, diagnostics);
  const given = parent[SHAPE].layout.children.filter((shape) => slotOf(parent, shape) !== undefined);
  tree.fragmentDepth = parent[SHAPE].depth + 1;
  for (const shape of given) {
    const held = slotOf(parent, shape);
    if (!holdsEntries(shape, held)) validator.child(parent, shape);
    else for (const entry of held.all()) validator.entry(entry);
  }
  // A list at the top of a fragment may have more entries, and a choice there may have its case elsewhere.
  tree.partial = true;
  for (const shape of given) if (shape.kind === 'list') validator.existence(parent, shape);
  validator.choices(parent);
}
