import type { Cursor } from '../cursor';
import { check, transact } from './commit';

/** Makes a change and every check of its commit, and then undoes it. It rejects if a commit would have failed those. */
export async function trial(root: Cursor, change: (root: Cursor) => unknown): Promise<void> {
  const { datastore } = root;
  let hasPassed = false;
  try {
    await transact(root, {}, async ({ start }) => {
      await change(root);
      datastore.transactions.supervisor?.finish();
      datastore.checkDeferred(start);
      check(datastore);
      hasPassed = true;
      throw new Error('Only a transaction that fails is undone.');
    });
  } catch (error) {
    if (!hasPassed) throw error;
  }
}
