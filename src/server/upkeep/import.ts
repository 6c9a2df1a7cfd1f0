import { type Registry, YangError } from 'yang-ts';
import { badOption } from '../setup/options';
import type { Reader } from '../storage/databases/database';
import { creation } from '../storage/format';
import { fit } from '../storage/load';
import { exportStore } from './backup';
import { changesBetween } from './changes';
import {
  checkRegistry,
  hasStore,
  type RewriteOptions,
  readData,
  rewrite,
  type StoreOutcome,
  withDatabase,
} from './rewrite';

export interface ImportOptions extends RewriteOptions {
  /** RFC 7951 JSON, as text or as an object. It needs `registry`. */
  readonly data?: string | object | undefined;
  /** In place of `data`: a file that `backupStore` wrote, or any other store. */
  readonly backup?: string | undefined;
  /** The modules that the data must fit. */
  readonly registry?: Registry | undefined;
}

async function textOf({ data, backup, registry, log }: ImportOptions): Promise<string> {
  if (backup !== undefined && data === undefined) return await exportStore({ store: backup, registry, log });
  if (data === undefined || backup !== undefined) throw badOption('Expected one of the options "data" and "backup".');
  checkRegistry(registry);
  const text = typeof data === 'string' ? data : JSON.stringify(data);
  return fit(registry, text, 'The data does not fit the modules, and was not imported.').text;
}

/** Data that cannot be read is a reason to restore a backup, and must not stand in the way of that. */
async function readableData(from: Reader, location: string): Promise<string | undefined> {
  try {
    return (await readData(from, location)).text;
  } catch (error) {
    if (error instanceof YangError && error.code === 'damaged-store') return undefined;
    throw error;
  }
}

/** Replaces all the data of a store in one commit, which running servers follow. It makes the store if there is none. */
export async function importStore(options: ImportOptions): Promise<StoreOutcome> {
  const after = await textOf(options);
  return await withDatabase(options, async (database) => {
    const { location } = database;
    if (!(await hasStore(database))) {
      if (options.dryRun)
        return { location, version: 0, isWritten: false, changes: changesBetween({}, JSON.parse(after)) };
      await database.create(creation());
    }
    return await rewrite(
      database,
      async (from) => ({ before: await readableData(from, location), after }),
      options.dryRun,
    );
  });
}
