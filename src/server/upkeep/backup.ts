import fs from 'node:fs';
import path from 'node:path';
import { type Registry, YangError } from 'yang-ts';
import { onDisk } from '../../front/files';
import { badOption } from '../setup/options';
import { namesPostgres } from '../storage/databases/postgres-address';
import { creation, readHead, replacing } from '../storage/format';
import { fit } from '../storage/load';
import { checkRegistry, readData, requireStore, type StoreOptions, withDatabase } from './rewrite';

export interface BackupOptions extends StoreOptions {
  /** The SQLite file to write. It must not exist. */
  readonly file: string;
}

export interface ExportOptions extends StoreOptions {
  /** If given, the data must fit these modules. */
  readonly registry?: Registry | undefined;
}

function readStore(options: StoreOptions): Promise<{ location: string; version: number; text: string }> {
  return withDatabase(options, async (database) => {
    await requireStore(database);
    return { location: database.location, ...(await readData(database, database.location)) };
  });
}

/** The data of a store's latest commit, as RFC 7951 JSON. Servers go on reading and writing meanwhile. */
export async function exportStore({ registry, ...options }: ExportOptions = {}): Promise<string> {
  const { location, text } = await readStore(options);
  if (registry === undefined) return text;
  checkRegistry(registry);
  return fit(registry, text, `The data in ${location} does not fit the modules.`).text;
}

function writeStore(file: string, text: string): Promise<void> {
  return withDatabase({ store: file }, async (database) => {
    await database.create(creation());
    const lock = await database.lock();
    await lock.commit(replacing(await readHead(lock, file), text));
    // Without a write-ahead log the one file is whole, and can be read from a folder that cannot be written.
    await database.query(['PRAGMA journal_mode = DELETE']);
  });
}

/** A new name outlasts a loss of power only once its folder is synced, which Windows neither needs nor allows. */
function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** SQLite would apply a log that an earlier file of this name has left. */
function refuseExisting(file: string): void {
  const taken = [file, `${file}-wal`].find((name) => fs.existsSync(name));
  if (taken)
    throw new YangError({ code: 'unwritable-file', message: `${taken} exists, and a backup overwrites nothing.` });
}

/** Copies the latest commit of a store, of either database, to a new SQLite store in one file. */
export async function backupStore(
  options: BackupOptions,
): Promise<{ location: string; version: number; file: string }> {
  if (
    typeof options?.file !== 'string' ||
    options.file === '' ||
    namesPostgres(options.file) ||
    /^[a-z][\w+.-]+:\/\//i.test(options.file)
  )
    throw badOption('A backup needs the name of a file to write.');
  const file = path.resolve(options.file);
  refuseExisting(file);
  const { location, version, text } = await readStore(options);
  const draft = `${file}.${process.pid}.tmp`;
  // The data may hold secrets, so the file is its owner's alone.
  onDisk('write', file, () => fs.writeFileSync(draft, '', { flag: 'wx', mode: 0o600 }));
  try {
    await writeStore(draft, text);
    refuseExisting(file);
    onDisk('write', file, () => {
      fs.renameSync(draft, file);
      syncFolder(path.dirname(file));
    });
  } finally {
    for (const ending of ['', '-wal', '-shm']) fs.rmSync(draft + ending, { force: true });
  }
  return { location, version, file };
}
