import { quote } from '../base/wording';
import { STORED } from '../codec/output/output-rules';
import { PlainWriter } from '../codec/output/plain-writer';
import type { Cursor } from '../datastore/cursor';
import type { Datastore } from '../datastore/datastore';
import { openLive } from '../model/live-data';
import { propertyOf } from '../model/nodes/live';
import { Model } from '../model/nodes/model';
import { Property } from '../model/nodes/property';
import { Store } from '../model/nodes/store';
import type { Branch } from '../tree/storage/branch';
import { addMembers } from './members';
import { stateOf } from './state';

/** The data has been through setters and checks once, so it is stored as it is. */
function fill(copy: Datastore, source: Datastore, root: Branch): void {
  const data = new PlainWriter(source.tree, STORED).branch(root);
  const options = { force: true, suppress: true, bypass: true };
  copy.write(copy.root, options, (editor) => editor.refill(copy.tree.root, data), {
    build: { filters: undefined },
    check: () => {},
  });
}

/** All of the data is copied, since constraints on one node may read any other. What is pending stays pending. */
function copyOf(source: Datastore): Datastore {
  source.observer.collectEdits(true);
  const { committed, tree } = source;
  const copy = openLive(source.provider, tree.content);
  for (const feature of source.features) copy.features.add(feature);
  copy.followSchema();
  copy.tree.demanded = tree.demanded;
  copy.tree.partial = tree.partial;
  const root = committed.copyRoot();
  if (tree.verified >= 0 || !committed.differs(committed.root)) {
    fill(copy, source, root);
    copy.tree.settle();
  }
  if (committed.differs(committed.root)) fill(copy, source, tree.root);
  copy.savepoint = copy.tree.journal.length;
  return copy;
}

/** The cursor with the same address in a copy. An entry that has been removed has none. */
function counterpart(cursor: Cursor, root: Cursor): Cursor | undefined {
  if (!cursor.parent) return root;
  const parent = cursor.detached ? undefined : counterpart(cursor.parent, root);
  if (!parent || cursor.role === 'node') return parent?.child(cursor.shape);
  if (cursor.stored === undefined) return undefined;
  if (cursor.role === 'value') return parent.value(cursor.pinned!);
  const index = cursor.parent.storedEntries!.all().indexOf(cursor.storedBranch!);
  return parent.entry(parent.storedEntries!.all()[index]!);
}

function cloneOf(original: Property): Property {
  const { root } = copyOf(original.cursor.datastore);
  if (original instanceof Store) return new Store(root);
  if (original instanceof Model) return new Model(root).represent(original.name, !root.datastore.tree.demanded);
  const cursor = counterpart(original.cursor, root);
  if (!cursor) throw original.error('A node that is not part of the data cannot be cloned.', 'clone');
  const clone = propertyOf(cursor);
  // A name that was given to `new Property` is not part of the schema.
  return clone.name === original.name ? clone : Object.defineProperty(clone, 'name', { value: original.name });
}

export function installClone(): void {
  addMembers(Property.prototype, {
    /** The same node in a copy of the data, with the same bindings and no listeners. */
    clone(state: unknown = {}): Property {
      if (typeof state !== 'object') throw this.error(`Found ${quote(state)}. Expected an object of state.`, 'clone');
      const clone = cloneOf(this);
      Object.defineProperties(stateOf(clone), Object.getOwnPropertyDescriptors({ ...state, origin: this }));
      return clone;
    },
  });
}
