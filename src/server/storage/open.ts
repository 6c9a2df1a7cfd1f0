import { type Registry, YangError } from 'yang-ts';
import { cursorOf, Replica } from '#engine';
import type { Log } from '../setup/log';
import { bindDenials, implementNacm, recoveryUserOf } from '../setup/nacm';
import type { ServerOptions } from '../setup/options';
import { settingsOf } from '../setup/settings';
import type { Database, Reader } from './databases/database';
import { openPostgres } from './databases/postgres';
import { namesPostgres } from './databases/postgres-address';
import { openSqlite } from './databases/sqlite';
import { DurableStore } from './durable';
import { checkFormat, creation, readContents, readHead, replacing } from './format';
import { checkEmpty, load } from './load';
import type { ServedStore } from './served-store';
import type { AccessLimits } from './store-access';

export const DEFAULT_STORE = 'yang.db';

type StorageOptions = Pick<ServerOptions, 'store' | 'data' | 'dataFormat' | 'file' | 'nacm' | keyof AccessLimits> & {
  readonly log: Log;
};

/** The connection strings of other tools, and mistyped ones. As the name of a file, their password would be shown. */
const CONNECTION_STRING = /:\/\/|^\W*postgres(ql)?:|(password|pwd)\s*=|^[^/\\]*:[^/\\]*@/i;

export function databaseAt(store: string, log?: Log, bindingTimeout?: number): Database {
  const isText = typeof store === 'string' && store !== '';
  const isPath = /^\.{0,2}[/\\]/.test(store);
  const scheme = /^[a-z][\w+.:-]+:\/\//i.exec(store)?.[0];
  const isForeign = scheme !== undefined && !/^postgres(ql)?:/i.test(scheme);
  if (isText && !isPath && !isForeign && namesPostgres(store)) return openPostgres(store, bindingTimeout);
  if (isText && (isPath || !CONNECTION_STRING.test(store))) return openSqlite(store, log);
  const found = !isText ? 'no file name' : isForeign ? `a ${scheme} URL` : 'a connection string of an unknown form';
  const message = `The store is ${found}. Expected a file, ":memory:", a postgres:// URL or libpq's keywords.`;
  throw new YangError({ code: 'bad-store', message, hint: isText ? 'To name a file, start with "./".' : undefined });
}

/** The snapshot that `data` makes. */
function snapshotOf(registry: Registry, { data, dataFormat, file }: StorageOptions): string {
  const store =
    typeof data === 'string' || data instanceof Uint8Array || data instanceof ArrayBuffer
      ? registry.decode(data, { format: dataFormat, file, force: true, at: '/' })
      : registry.eval(data, { force: true }).save();
  return new Replica(cursorOf(store).datastore).encode();
}

/** Creates and fills the store, where that is due. What it would start with is checked before anything is written. */
async function prepare(database: Database, registry: Registry, options: StorageOptions): Promise<void> {
  const { location } = database;
  const isEmpty = async (from: Reader): Promise<boolean> => (await readHead(from, location)).version === 0;
  const rows = await database.inspect();
  if (rows) checkFormat(rows, location);
  if (rows && !(await isEmpty(database))) return;
  const text = options.data === undefined ? undefined : snapshotOf(registry, options);
  if (text === undefined) checkEmpty(registry, location);
  if (!rows) await database.create(creation());
  // Another server, perhaps of another release, may have created or filled it meanwhile.
  if (!(await isEmpty(database)) || text === undefined) return;
  const lock = await database.lock();
  try {
    const head = await readHead(lock, location);
    if (head.version === 0) await lock.commit(replacing(head, text));
  } finally {
    lock.release();
  }
}

/** Opens a store, or creates it. It rejects with a `YangError`, and then has changed no data. */
export async function openServedStore(registry: Registry, options: StorageOptions): Promise<ServedStore> {
  const limits = settingsOf(options);
  const recoveryUser = recoveryUserOf(options);
  if (recoveryUser) implementNacm(registry);
  const database = databaseAt(options.store ?? DEFAULT_STORE, options.log, limits.bindingTimeout);
  const { location } = database;
  try {
    await prepare(database, registry, options);
    const contents = await readContents(database, location);
    const { store, text } = load(registry, contents, location);
    const served = new DurableStore(registry, database, store, contents.head, options.log, limits);
    if (recoveryUser) bindDenials(registry, served.controlAccess(recoveryUser));
    // Under other modules the same data may be spelt otherwise, and the patches to come must match the snapshot.
    if (text !== contents.snapshot) await served.fold(true);
    await served.relay.listen();
    await served.start();
    return served;
  } catch (error) {
    await database.close();
    if (error instanceof YangError) throw error;
    const message = `Cannot open the store ${location}: ${database.explain(error)}`;
    throw new YangError({ code: 'store-unavailable', message });
  }
}
