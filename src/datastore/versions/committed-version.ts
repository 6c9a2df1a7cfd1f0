import type { YangPatch } from '../../codec/patch/patch';
import type { DataTree } from '../../tree/validate/data-tree';
import { commit, transact } from '../commit/commit';
import { Replica } from '../commit/replica';
import type { Datastore } from '../datastore';
import { applyPatch } from '../edit/patch';
import { copyWrites } from './copy-writes';

/** Fills an empty datastore with the data of another as of its last commit, and gives it. */
export function copyOfCommitted(origin: Datastore, empty: Datastore): Datastore {
  for (const feature of origin.features) empty.features.add(feature);
  empty.followSchema();
  empty.tree.plant(origin.committed.copyRoot());
  empty.tree.settle();
  return empty;
}

/**
 * The data of a datastore as of its last commit, in a datastore of its own, so that it can be read whatever is pending
 * in the first. The copy is made when it is first needed, and then follows each commit.
 *
 * What is written to the copy stays apart from its readers. A commit there hands the change to the origin, which checks
 * it, runs the commit bindings and stores it, and it comes back as any other commit does.
 */
export class CommittedVersion {
  /** The copy, and the tree that it follows. The origin gets another tree when its schema changes. */
  private current: { readonly datastore: Datastore; readonly follows: DataTree } | undefined = undefined;

  /** @param open Makes an empty datastore with the origin's schema and bindings. */
  constructor(
    private readonly origin: Datastore,
    private readonly open: () => Datastore,
  ) {
    origin.beforeSettling = () => this.follow();
  }

  /** Calls `action` with the copy. Whatever it writes there without a commit is committed when it ends. */
  async read<Result>(action: (datastore: Datastore) => Result): Promise<Awaited<Result>> {
    const datastore = this.copy();
    try {
      return await new Replica(datastore).aside(() => action(datastore));
    } finally {
      void this.commitStrayWrites();
    }
  }

  /** Commits what was written to the copy outside any transaction. A failure goes to the origin's listeners. */
  commitStrayWrites(): Promise<void> | undefined {
    const datastore = this.current?.datastore;
    if (!datastore || datastore.tree.journal.length === 0 || datastore.transactions.open.length > 0) return undefined;
    return this.origin.guard(() => commit(datastore.root, {}));
  }

  private copy(): Datastore {
    const { origin } = this;
    const { tree } = origin;
    if (this.current?.follows === tree) return this.current.datastore;
    void this.commitStrayWrites();
    const datastore = copyOfCommitted(origin, this.open());
    datastore.isVersion = true;
    datastore.transactions.timeout = origin.transactions.timeout;
    datastore.persist = (patch) => this.handOver(datastore, patch);
    this.current = { datastore, follows: tree };
    return datastore;
  }

  private handOver(datastore: Datastore, patch: YangPatch): Promise<void> {
    const { root } = this.origin;
    datastore.rewind(0);
    // The set and delete bindings ran when the copy was written.
    return transact(root, {}, () => applyPatch(root, patch, '', { force: true }, 'stored'));
  }

  private follow(): void {
    const { tree } = this.origin;
    if (this.current?.follows !== tree || tree.journal.length === 0) return;
    const { datastore } = this.current;
    const catchUp = (): void => {
      copyWrites(tree, datastore.tree);
      datastore.tree.settle();
    };
    try {
      datastore.quietly(() => new Replica(datastore).aside(catchUp));
    } catch (error) {
      // The commit is stored already, and must not fail for this. The next read makes a new copy.
      this.current = undefined;
      this.origin.observer.report(error);
    }
  }
}
