// The latest commits of a SQLite store that is being written are only in its write-ahead log. A copy of the main file
// alone is a sound database that lacks them, so the main file carries a mark by which such a copy is known.
import { setTimeout as sleep } from 'node:timers/promises';
import { YangError } from 'yang-ts';
import { statOf } from '../../../node/disk';
import type { Reader, Row, Statement } from './database';

/** SQLite's own threshold for a checkpoint. */
const CHECKPOINT_PAGES = 1000;
const PAGE_SIZE = 4096;
/** About how many pages the smallest commit writes. */
const LEAST_PAGES = 4;
/** How long another server may take to fill a file that it has just made. */
const CREATION_MS = 1000;

/**
 * Takes the place of SQLite's automatic checkpoints. Each one sets the mark, moves it into the main file, and clears it
 * in the log. So it shows only without the log, and the checkpoint of a clean close leaves none.
 */
export class Checkpoints {
  private pages = Infinity;

  constructor(private readonly run: (statement: Statement) => unknown) {}

  count(statements: readonly Statement[]): void {
    const size = statements.flat().reduce<number>((sum, part) => sum + `${part}`.length, 0);
    this.pages += LEAST_PAGES + size / PAGE_SIZE;
  }

  /** Call it before each transaction. It throws only if another server holds the lock. */
  makeIfDue(): void {
    if (this.pages < CHECKPOINT_PAGES) return;
    let hasFailed = false;
    for (const step of ['user_version = 1', 'wal_checkpoint(PASSIVE)', 'user_version = 0']) {
      try {
        this.run([`PRAGMA ${step}`]);
      } catch (error) {
        if (`${(error as { code?: string }).code}`.startsWith('SQLITE_BUSY')) throw error;
        // On a full disk the later steps may still free the log. The transaction reports the fault if it meets it too.
        hasFailed = true;
      }
    }
    if (!hasFailed) this.pages = 0;
  }
}

/** Ask before the file is opened, since opening makes a log. */
export const lacksLog = (file: string): boolean => Boolean(statOf(file)?.size) && !statOf(`${file}-wal`)?.size;

/**
 * Refuses a copy that was made without its log and so has no data, and gives a warning for one that has some.
 * @param inspect Gives the rows of `yang_store`, if the file has tables.
 */
export async function checkCopy(
  file: string,
  { query }: Reader,
  inspect: () => Promise<readonly Row[] | undefined>,
): Promise<string | undefined> {
  const [journal] = await query(['PRAGMA journal_mode']);
  if (journal?.journal_mode !== 'wal') return undefined;
  const [mark] = await query(['PRAGMA user_version']);
  const rows = await inspect();
  const found = `${file} is a copy of a store that was in use, made without ${file}-wal`;
  const advice = 'Use "yang store backup" to copy a store.';
  if (rows) {
    // A log that has data by now is that of another server, which set the mark.
    if (rows.length === 0 || mark?.user_version !== 1 || !lacksLog(file)) return undefined;
    if (rows[0]?.version !== 0) return `${found}, so it may lack the latest commits. ${advice}`;
  } else {
    await sleep(CREATION_MS);
    if (await inspect()) return undefined;
  }
  const hint = `Put that file beside it, or delete the copy to start without data. ${advice}`;
  throw new YangError({ code: 'damaged-store', message: `${found}, which has all its data.`, hint });
}
