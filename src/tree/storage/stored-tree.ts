import type { Shape } from '../shape/shape';
import type { ShapeSet } from '../shape/shape-set';
import { PARENT } from '../shape/slots';
import type { Branch, Slot } from './branch';
import { isHeld, newBranch } from './branch';
import type { Write } from './journal';

/** What a document holds. */
export type Content = 'config' | 'all' | 'rpc' | 'reply' | 'notification';

/** The values of the option `content`. The first is its default. */
export const CONTENTS: readonly Content[] = ['config', 'all', 'rpc', 'reply', 'notification'];

/** The values that getters supply in place of stored ones. */
export interface Providers {
  provides(shape: Shape): boolean;
  /** Whether a non-presence container has a provided node inside. */
  surrounds(shape: Shape): boolean;
  provide(parent: Branch, shape: Shape): Slot;
}

/** Is told of each change to a tree, after it is made. */
export interface TreeObserver {
  /** A child of `parent` was written, or a write to it was undone. */
  changed(parent: Branch, shape: Shape): void;
  /** An undo took `gone` out of the tree, and put `back` in its place. */
  undone(shape: Shape, gone: Slot, back: Slot): void;
}

/** Instance data, with the journal of its pending changes. */
export class StoredTree {
  root: Branch;
  readonly journal: Write[] = [];
  providers: Providers | undefined = undefined;
  observer: TreeObserver | undefined = undefined;
  /** Counts the times that the journal was cut short. */
  epoch = 0;
  /** If it was read from a fragment, the depth of that fragment's top nodes. What lies above them is not known. */
  fragmentDepth = 0;

  constructor(
    readonly shapes: ShapeSet,
    readonly content: Content,
  ) {
    this.root = newBranch(shapes.root, undefined);
  }

  /** Whether it holds one operation or notification, without the datastore around it. */
  get holdsMessage(): boolean {
    return this.content !== 'config' && this.content !== 'all';
  }

  contains(branch: Branch): boolean {
    let node = branch;
    for (; node[PARENT] !== undefined; node = node[PARENT]) if (!isHeld(node)) return false;
    return node === this.root;
  }
}
