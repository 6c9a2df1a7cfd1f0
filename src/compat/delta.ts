import { changeOf } from '../datastore/copies';
import type { Datastore } from '../datastore/datastore';
import type { Untyped } from '../datastore/options';
import { Context } from '../model/nodes/context';
import { Property } from '../model/nodes/property';
import { Before } from '../tree/storage/before';
import { beforePushCommits, lastWrites } from './live/last-commit';
import { addMembers, showing } from './members';

declare module '../model/nodes/property' {
  interface Property {
    /** The pending `change`, or if there is none, what the last commit changed here. */
    readonly delta: Untyped;
  }
}

function beforeLastCommit({ tree }: Datastore): Before {
  const journal = [...(lastWrites.get(tree) ?? []), ...tree.journal];
  return new Before(Object.create(tree, { journal: { value: journal } }), 0).catchUp();
}

const { push } = Context.prototype;

export function installDelta(): void {
  addMembers(Property.prototype, {
    get delta(): unknown {
      if (this.changed) return this.change;
      const { cursor } = this;
      const committed = beforeLastCommit(cursor.datastore);
      const pair = cursor.pair(committed);
      return committed.differs(pair) ? changeOf(cursor, committed, pair) : undefined;
    },
  });

  addMembers(Context.prototype, {
    /**
     * Another commit may run before the caller does. The caller then gets a view of the node with the push's own delta.
     */
    async push(data?: unknown): Promise<unknown> {
      const { node } = this;
      const { datastore } = node.cursor;
      const context = this.with();
      let own: { delta: unknown; writes: unknown } | undefined;
      beforePushCommits.set(context.opts, () => {
        own = { delta: node.change, writes: lastWrites.get(datastore.tree) };
      });
      const result = await push.call(context, data);
      const isLatest = datastore.transactions.isIdle && own?.writes === lastWrites.get(datastore.tree);
      return own && !isLatest ? showing(node, 'delta', own.delta) : result;
    },
  });
}
