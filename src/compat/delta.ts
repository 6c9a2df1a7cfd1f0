import { changeOf } from '../datastore/copies';
import type { Session } from '../datastore/datastore';
import { compatHooks } from '../model/compat-hooks';
import { Context } from '../model/nodes/context';
import type { Untyped, WriteOptions } from '../model/nodes/options';
import { Property } from '../model/nodes/property';
import { Before } from '../tree/storage/before';
import type { Write } from '../tree/storage/journal';
import type { DataTree } from '../tree/validate/data-tree';
import { addMembers, showing } from './members';

declare module '../model/nodes/property' {
  interface Property {
    /** The pending `change`, or if there is none, what the last commit changed here. */
    readonly delta: Untyped;
  }
}

/** Only the last commit's journal is kept, and it is read only if someone asks. */
const lastWrites = new WeakMap<DataTree, readonly Write[]>();

/** By the options of a push, what to run when that push is about to be committed. */
const pushes = new WeakMap<WriteOptions, () => void>();

function beforeLastCommit({ tree }: Session): Before {
  const journal = [...(lastWrites.get(tree) ?? []), ...tree.journal];
  return new Before(Object.create(tree, { journal: { value: journal } }), 0).catchUp();
}

const { push } = Context.prototype;

export function installDelta(): void {
  compatHooks.settling = ({ tree }, options) => {
    if (tree.journal.length > 0) lastWrites.set(tree, tree.journal.slice());
    pushes.get(options)?.();
  };

  addMembers(Property.prototype, {
    get delta(): unknown {
      if (this.changed) return this.change;
      const { cursor } = this;
      const committed = beforeLastCommit(cursor.session);
      const pair = cursor.pair(committed);
      return committed.differs(pair) ? changeOf(cursor, committed, pair) : undefined;
    },
  });

  addMembers(Context.prototype, {
    /** Another commit may run before the caller does. The caller then gets a view of the node with the push's own delta. */
    async push(data?: unknown): Promise<unknown> {
      const { node } = this;
      const { session } = node.cursor;
      const context = this.with();
      let own: { delta: unknown; writes: unknown } | undefined;
      pushes.set(context.opts, () => {
        own = { delta: node.change, writes: lastWrites.get(session.tree) };
      });
      const result = await push.call(context, data);
      const isLatest = session.transactions.isIdle && own?.writes === lastWrites.get(session.tree);
      return own && !isLatest ? showing(node, 'delta', own.delta) : result;
    },
  });
}
