import type Pg from 'pg';
import { YangError } from 'yang-ts';
import { requirePeer } from '../setup/peers';
import { Busy, type Database, LOCK_WAIT_MS, type Lock, messageOf, type Row, type Statement } from './database';

const QUICK_MS = 3000;
const LARGE_MS = 120_000;
const LOCK_NOT_AVAILABLE = '55P03';
/** PostgreSQL refuses a payload of this many bytes. */
const TOO_LARGE_TO_NOTIFY = 8000;
/** Stores in other schemas of the database have channels of their own. */
const CHANNEL = `'yang_' || 'yang_store'::regclass::oid`;
const FIND_STORE: Statement = [`SELECT 1 FROM pg_class WHERE relname = 'yang_store' AND pg_table_is_visible(oid)`];

/** The idle limit frees the lock of a replica that froze, or lost its network. */
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL lock_timeout = ${LOCK_WAIT_MS};
  SET LOCAL idle_in_transaction_session_timeout = 60000;
  SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;

const ignore = (): void => {};

async function ask(client: Pg.Pool | Pg.ClientBase, [text, ...values]: Statement, limit: number): Promise<Row[]> {
  const config = { text, values, query_timeout: limit };
  return (await client.query(config)).rows;
}

/** The URL without its user and its query, either of which may hold a password, and those passwords. */
function dissect(url: string): { location: string; secrets: string[] } {
  try {
    // A URL for a Unix socket may have a user and no host, which `URL` refuses.
    const { protocol, host, pathname, password, searchParams } = new URL(url.replace('@/', '@localhost/'));
    // An unescaped "/", "?" or "#" in a password makes its parts look like a port, a path or a query.
    if (!/^[^/]*\/\/[^/?#@]*:[^@]*[/?#][^@=]*@/.test(url)) {
      const secrets = [password, decodeURIComponent(password), searchParams.get('password'), process.env.PGPASSWORD];
      return { location: `${protocol}//${host}${pathname}`, secrets: secrets.flatMap((secret) => secret || []) };
    }
  } catch {
    // The parser's own error quotes the URL.
  }
  const message = 'The PostgreSQL URL is malformed. Expected postgres://user:password@host:port/database.';
  throw new YangError({ code: 'bad-store', message, hint: 'Percent-encode any punctuation in the password.' });
}

export function openPostgres(url: string): Database {
  const { location, secrets } = dissect(url);
  const { Pool, Client } = requirePeer<typeof Pg>('pg', '8');
  const settings = {
    connectionString: url,
    connectionTimeoutMillis: QUICK_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
  const pool = new Pool({ ...settings, max: 4 });
  // A lost connection also fails the query that next uses it, and an event that nobody hears would end the process.
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  let listener: Pg.Client | undefined;
  let broadcasts: Promise<unknown> = Promise.resolve();

  async function begin(locking: string): Promise<Lock> {
    const client = await pool.connect();
    let isHeld = true;
    const release = (): void => {
      if (!isHeld) return;
      isHeld = false;
      ask(client, ['ROLLBACK'], QUICK_MS).then(
        () => client.release(),
        () => client.release(true),
      );
    };
    const query = async (statement: Statement, limit: number): Promise<Row[]> => {
      if (!isHeld) throw new Error('the transaction has ended');
      try {
        return await ask(client, statement, limit);
      } catch (error) {
        isHeld = false;
        client.release(true);
        throw (error as { code?: string }).code === LOCK_NOT_AVAILABLE ? new Busy() : error;
      }
    };
    await query([BEGIN], QUICK_MS);
    await query([locking], LOCK_WAIT_MS + QUICK_MS);
    return {
      release,
      query: (statement, isLarge) => query(statement, isLarge ? LARGE_MS : QUICK_MS),
      async commit(statements) {
        // A large statement is given a second more for each megabyte.
        const limit = LOCK_WAIT_MS + statements.flat().reduce<number>((sum, part) => sum + `${part}`.length, 0) / 1000;
        for (const statement of statements) await query(statement, limit);
        await query([`SELECT pg_notify(${CHANNEL}, ''); COMMIT`], limit);
        isHeld = false;
        client.release();
      },
    };
  }

  return {
    location,
    query: (statement, isLarge) => ask(pool, statement, isLarge ? LARGE_MS : QUICK_MS),
    lock: () => begin('SELECT 1 FROM yang_store FOR UPDATE'),
    explain: (error) => secrets.reduce((text, secret) => text.replaceAll(secret, '***'), messageOf(error)),
    async inspect() {
      const [found] = await ask(pool, FIND_STORE, QUICK_MS);
      return found && (await ask(pool, ['SELECT * FROM yang_store'], QUICK_MS));
    },
    async create(statements) {
      // There may be no row to lock yet. The number is "yang" in ASCII.
      const held = await begin('SELECT pg_advisory_xact_lock(2036428391)');
      try {
        if ((await held.query(FIND_STORE)).length === 0) await held.commit(statements);
      } finally {
        held.release();
      }
    },
    async listen(hear) {
      if (listener || pool.ending) return;
      const client = new Client(settings);
      const drop = (): void => {
        if (listener === client) listener = undefined;
        client.end().catch(ignore);
      };
      listener = client.on('error', drop).on('notification', ({ payload }) => hear(payload || undefined));
      try {
        await client.connect();
        const [row] = await ask(client, [`SELECT ${CHANNEL} AS channel`], QUICK_MS);
        await ask(client, [`LISTEN ${row!.channel}`], QUICK_MS);
      } catch (error) {
        drop();
        throw error;
      }
    },
    async broadcast(text) {
      if (Buffer.byteLength(text) >= TOO_LARGE_TO_NOTIFY)
        throw new Error(`it takes ${TOO_LARGE_TO_NOTIFY} bytes or more`);
      // Broadcasts are sent one at a time, so that they arrive in order.
      const sent = broadcasts.then(() => ask(pool, [`SELECT pg_notify(${CHANNEL}, $1)`, text], QUICK_MS));
      broadcasts = sent.catch(ignore);
      await sent;
    },
    async close() {
      const ended = broadcasts.then(() => Promise.allSettled([pool.end(), listener?.end()]));
      // A database that hangs never confirms.
      await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, QUICK_MS).unref())]);
    },
  };
}
