import { catalogueFor, isCatalogue } from '../registry/yang-library/catalogue';
import type { Inventory } from '../registry/yang-library/writer';
import { Builder } from '../tree/edit/builder';
import { slotOf } from '../tree/storage/branch';
import type { Providers } from '../tree/storage/stored-tree';
import type { DataTree } from '../tree/validate/data-tree';
import { Diagnostics } from '../tree/validate/diagnostics';

/** Fills the top nodes of ietf-yang-library where a document lacks them, as a built-in getter does for live data. */
export function catalogueProviders(tree: DataTree, inventory: () => Inventory): Providers {
  return {
    provides: ({ kind, node }) => kind === 'container' && isCatalogue(node),
    surrounds: () => false,
    provide(parent, shape) {
      const stored = slotOf(parent, shape);
      if (stored !== undefined) return stored;
      const diagnostics = new Diagnostics(tree.shapes.schema.limits);
      const builder = new Builder(diagnostics, tree.shapes.schema.strict, { content: 'all' });
      const slot = builder.slot(parent, shape, catalogueFor(shape, parent, tree, inventory));
      diagnostics.throwIfAny({});
      return slot;
    },
  };
}
