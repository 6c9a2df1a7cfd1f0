export type Row = Readonly<Record<string, unknown>>;

/** SQL that both databases take, and the values of its `$1`, `$2` and so on. */
export type Statement = readonly [sql: string, ...values: (string | number)[]];

export interface Reader {
  /** @param isLarge Allows for the time that a snapshot takes. */
  query(statement: Statement, isLarge?: boolean): Promise<Row[]>;
}

/** The sole right to write, among all the servers of a store. */
export interface Lock extends Reader {
  /** Makes all the statements durable or none, and gives the lock up. */
  commit(statements: readonly Statement[]): Promise<void>;
  /** Gives the lock up, if `commit` has not. It never throws. */
  release(): void;
}

/** What SQLite and PostgreSQL do differently. */
export interface Database extends Reader {
  /** It holds no password. */
  readonly location: string;
  /**
   * The rows of `yang_store`, or `undefined` where a store is still to be made. It creates nothing, not even a file.
   */
  inspect(): Promise<readonly Row[] | undefined>;
  /** Runs the statements that make a store, unless another server has made one since `inspect`. */
  create(statements: readonly Statement[]): Promise<void>;
  lock(): Promise<Lock>;
  /** A quick look, which writes nothing, for what would make a write fail. */
  seemsWritable(): Promise<boolean>;
  /** Calls `hear` with each text that a replica broadcasts, and with none when there may be a new commit. */
  listen?(hear: (text?: string) => void): Promise<void>;
  broadcast?(text: string): Promise<void>;
  /** The reason for a failure, without any password. */
  explain(error: unknown): string;
  close(): Promise<void>;
}

/** How long a write waits for those of other servers. */
export const LOCK_WAIT_MS = 10_000;

/** The database works, but another server has held the lock for all of `LOCK_WAIT_MS`. */
export class Busy extends Error {
  constructor() {
    super('another server holds the lock');
  }
}

/** The database accepts a listener, and tells it nothing. */
export class Deaf extends Error {
  constructor(location: string) {
    super(
      `The store ${location} delivers nothing to LISTEN, as behind PgBouncer in transaction mode. ` +
        'The notifications of other replicas are lost, and their commits reach subscribers late. ' +
        'Connect directly, or through a pool in session mode.',
    );
  }
}

export function messageOf(error: unknown): string {
  // A refused connection to a name with several addresses is an AggregateError, which has only a code.
  return error instanceof Error ? error.message || `${(error as NodeJS.ErrnoException).code}` : `${error}`;
}
