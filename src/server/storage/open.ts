import { type Registry, YangError } from 'yang-ts';
import type { Datastore } from '../datastore';
import type { Log } from '../failures';
import type { ServerOptions } from '../options';
import type { Database } from './database';
import { DurableStore } from './durable';
import { checkFormat, creation, folding, readContents, readHead } from './format';
import { load } from './load';
import { openPostgres } from './postgres';
import { openSqlite } from './sqlite';

const DEFAULT_STORE = 'yang.db';

type StorageOptions = Pick<ServerOptions, 'store' | 'data' | 'dataFormat' | 'file'> & { readonly log: Log };

function databaseAt(store: string): Database {
  if (/^postgres(ql)?:\/\//i.test(store)) return openPostgres(store);
  const scheme = /^[a-z][\w+.-]+:\/\//i.exec(store)?.[0];
  if (typeof store === 'string' && store !== '' && !scheme) return openSqlite(store);
  const found = scheme ? `a ${scheme} URL` : 'no file name';
  const message = `The store is ${found}. Expected a file, ":memory:" or a postgres:// URL.`;
  throw new YangError({ code: 'bad-store', message });
}

async function fill(database: Database, registry: Registry, { data, dataFormat, file }: StorageOptions): Promise<void> {
  const isEmpty = async (from = database as Pick<Database, 'query'>): Promise<boolean> =>
    (await readHead(from, database.location)).version === 0;
  if (data === undefined || !(await isEmpty())) return;
  const store =
    typeof data === 'string'
      ? registry.decode(data, { format: dataFormat, file, force: true })
      : registry.eval(data, { force: true }).save();
  const text = store.replica().encode();
  const lock = await database.lock();
  try {
    if (await isEmpty(lock)) await lock.commit(folding(1, new Date(), text));
  } finally {
    lock.release();
  }
}

/** Opens a store, or creates it. It rejects with a `YangError`, and then has changed no data. */
export async function openDatastore(registry: Registry, options: StorageOptions): Promise<Datastore> {
  const database = databaseAt(options.store ?? DEFAULT_STORE);
  const { location } = database;
  try {
    await database.prepare(creation(), (rows) => checkFormat(rows, location));
    await fill(database, registry, options);
    const contents = await readContents(database, location);
    const { store, text } = load(registry, contents, location);
    const datastore = new DurableStore(registry, database, store, contents.head, options.log);
    // Under other modules the same data may be spelt otherwise, and the patches to come must match the snapshot.
    if (text !== contents.snapshot) await datastore.fold(true);
    await datastore.listen();
    return datastore;
  } catch (error) {
    await database.close();
    if (error instanceof YangError) throw error;
    const message = `Cannot open the store ${location}: ${database.explain(error)}`;
    throw new YangError({ code: 'store-unavailable', message });
  }
}
