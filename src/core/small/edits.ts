import { StoredTree } from '../../tree/storage/stored-tree';

/** A document of the core is never edited, so its journal is always empty. */
export class EditableTree extends StoredTree {
  settle(): void {}
}
