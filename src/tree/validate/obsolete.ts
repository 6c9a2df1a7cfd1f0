import { quote } from '../../base/wording';
import { SHAPE } from '../shape/slots';
import { type Branch, branchesIn, hasData, slotOf } from '../storage/branch';
import type { Warnings } from './warnings';

/** RFC 7950 7.21.2: an obsolete node should not be implemented, so a device may refuse or ignore its data. */
export function warnOfObsolete(root: Branch, warnings: Warnings): void {
  const { obsolete } = root[SHAPE].shapes;
  for (const shape of obsolete) {
    const above = shape.lineage().slice(0, -1);
    if (above.some((outer) => obsolete.has(outer))) continue;
    const parents = above.reduce(
      (branches, step) =>
        branches.flatMap((branch) => branchesIn(step, slotOf(branch, step))).filter(([found]) => found === step),
      [root],
    );
    const message = `${quote(shape.name)} is obsolete, so a device may not implement it.`;
    for (const branch of parents)
      if (hasData(shape, slotOf(branch, shape)))
        warnings.add({ branch, shape }, shape, '', () => ({ code: 'obsolete', message }));
  }
}
