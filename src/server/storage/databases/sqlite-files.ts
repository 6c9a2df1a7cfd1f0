import { accessSync, constants, realpathSync, rmSync, statfsSync, statSync } from 'node:fs';

/** With less room than this, only a write can tell whether there is enough. */
const AMPLE_BYTES = 2 ** 20;

function identityOf(file: string): string | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev}:${stats.ino}`;
}

/**
 * The files that a connection has open. SQLite goes on writing to them after they have lost their names, and nobody
 * would ever read those commits.
 */
export class SqliteFiles {
  private readonly identities = new Map<string, string>();
  /** The write-ahead log and its index. They appear with the first use of the log. */
  private readonly companions: readonly string[];

  constructor(private readonly file: string) {
    const real = realpathSync(file);
    this.companions = [`${real}-wal`, `${real}-shm`];
    this.areInPlace();
  }

  /** Whether each name still leads to the file that it led to when it was first seen. */
  areInPlace(): boolean {
    return [this.file, ...this.companions].every((name) => {
      const identity = identityOf(name);
      if (identity && !this.identities.has(name)) this.identities.set(name, identity);
      return identity === this.identities.get(name);
    });
  }

  /** Removes the log, which SQLite would otherwise apply to the next file of this name. It must be empty. */
  removeCompanions(): void {
    for (const name of this.companions) {
      if (identityOf(name) === this.identities.get(name)) rmSync(name, { force: true });
    }
  }

  seemWritable(): boolean {
    try {
      accessSync(this.file, constants.W_OK);
      const { bavail, bsize } = statfsSync(this.file);
      return bavail * bsize >= AMPLE_BYTES;
    } catch {
      return false;
    }
  }
}
