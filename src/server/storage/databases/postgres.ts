import type Pg from 'pg';
import { YangError } from 'yang-ts';
import { Busy, type Database, Deaf, LOCK_WAIT_MS, type Lock, messageOf, type Row, type Statement } from './database';
import { addressOf } from './postgres-address';
import { ask, Connections, codeOf, ignore, QUICK_MS } from './postgres-connections';

const LARGE_MS = 120_000;
/** The least time that a transaction may stay idle, since encoding a large snapshot takes long too. */
const IDLE_MS = 60_000;
const LONGEST_SETTING_MS = 2 ** 31 - 1;
/** How long a notification may take to come back to the server that sent it. */
const ECHO_MS = 1500;
const QUERY_CANCELED = '57014';
/** PostgreSQL refuses a payload of this many bytes. */
const TOO_LARGE_TO_NOTIFY = 8000;
/** Stores in other schemas of the database have channels of their own. */
const CHANNEL = `'yang_' || 'yang_store'::regclass::oid`;
const FIND_STORE: Statement = [`SELECT 1 FROM pg_class WHERE relname = 'yang_store' AND pg_table_is_visible(oid)`];

const MAY_WRITE: Statement = [
  `SELECT 1 WHERE current_setting('transaction_read_only') = 'off'
    AND has_table_privilege('yang_store', 'UPDATE') AND has_table_privilege('yang_log', 'INSERT')`,
];

/**
 * The idle limit frees the lock of a replica that froze, or lost its network. The wait for the lock is bounded as a
 * statement, because `lock_timeout` starts again each time that the row changes hands.
 */
const beginning = (idleLimit: number): string => `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL statement_timeout = ${LOCK_WAIT_MS};
  SET LOCAL lock_timeout = 0;
  SET LOCAL idle_in_transaction_session_timeout = ${idleLimit};
  SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;

async function channelOf(client: Pg.Client): Promise<string> {
  const [row] = await ask(client, [`SELECT ${CHANNEL} AS channel`], QUICK_MS);
  return `${row!.channel}`;
}

function checkEncoding(encoding: unknown, location: string): void {
  if (encoding === 'UTF8') return;
  const message = `${location} has the encoding ${encoding}. Expected UTF8, since data may hold any character.`;
  const hint =
    "Make a database with CREATE DATABASE … ENCODING 'UTF8' TEMPLATE template0. pg_dump can move a store there.";
  throw new YangError({ code: 'bad-store', message, hint });
}

/** @param bindingTimeout How many milliseconds bindings may keep a transaction open. */
export function openPostgres(store: string, bindingTimeout = 0): Database {
  const { location, secrets, urls } = addressOf(store);
  const connections = new Connections(urls);
  const opening = beginning(Math.min(Math.max(Math.ceil(bindingTimeout) + QUICK_MS, IDLE_MS), LONGEST_SETTING_MS));
  let listener: Pg.Client | undefined;
  /** Set while the listener is listening, and is not being checked. */
  let checkListener: (() => Promise<void>) | undefined;
  let broadcasts: Promise<unknown> = Promise.resolve();

  async function begin(locking: string): Promise<Lock> {
    const client = await connections.borrow();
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
        throw error;
      }
    };
    await query([opening], QUICK_MS);
    const limits = `SET LOCAL lock_timeout = ${LOCK_WAIT_MS}; SET LOCAL statement_timeout = ${LARGE_MS}`;
    await query([`${locking}; ${limits}`], LOCK_WAIT_MS + QUICK_MS).catch((error) => {
      throw codeOf(error) === QUERY_CANCELED ? new Busy() : error;
    });
    return {
      release,
      query: (statement, isLarge) => query(statement, isLarge ? LARGE_MS : QUICK_MS),
      async commit(statements) {
        // A large statement is given a second more for each megabyte.
        const limit = LOCK_WAIT_MS + statements.flat().reduce<number>((sum, part) => sum + `${part}`.length, 0) / 1000;
        if (limit > LARGE_MS) await query([`SET LOCAL statement_timeout = ${Math.ceil(limit)}`], QUICK_MS);
        for (const statement of statements) await query(statement, limit);
        await query([`SELECT pg_notify(${CHANNEL}, ''); COMMIT`], limit);
        isHeld = false;
        client.release();
      },
    };
  }

  /**
   * A pooler in transaction mode accepts LISTEN and delivers nothing. So the client first listens for an echo, which is
   * sent on another connection. If that is only late, the listening starts when it comes.
   */
  async function listen(hear: (text?: string) => void): Promise<void> {
    if (connections.isClosed) return;
    if (listener) return await checkListener?.();
    const client = connections.dedicated();
    const drop = (): void => {
      if (listener === client) [listener, checkListener] = [undefined, undefined];
      client.end().catch(ignore);
    };
    listener = client.on('error', drop);
    let isEchoed = false;
    let timer: NodeJS.Timeout | undefined;
    try {
      await client.connect();
      const main = await channelOf(client);
      const echo = `${main}_echo`;
      // A restore makes the tables anew, which gives the store another channel.
      const check = async (): Promise<void> => {
        checkListener = undefined;
        if ((await channelOf(client).catch(ignore)) !== main) drop();
        else if (listener === client) checkListener = check;
      };
      client.on('notification', ({ channel, payload }) => channel === main && hear(payload || undefined));
      const listening = new Promise((resolve) => client.once('notification', resolve)).then(() => {
        isEchoed = true;
        if (listener === client) checkListener = check;
        return ask(client, [`LISTEN ${main}`], QUICK_MS).catch(drop);
      });
      await ask(client, [`LISTEN ${echo}`], QUICK_MS);
      await connections.query([`NOTIFY ${echo}`]);
      // After a long pause of this process, timers run before the sockets are read.
      const late = new Promise((resolve) => (timer = setTimeout(() => setImmediate(resolve), ECHO_MS)));
      await Promise.race([listening, late]).finally(() => clearTimeout(timer));
    } catch (error) {
      drop();
      throw error;
    }
    if (!isEchoed && listener === client && !connections.isClosed) throw new Deaf(location);
  }

  return {
    location,
    query: (statement, isLarge) => connections.query(statement, isLarge ? LARGE_MS : QUICK_MS),
    lock: () => begin('SELECT 1 FROM yang_store FOR UPDATE'),
    explain: (error) => secrets.reduce((text, secret) => text.replaceAll(secret, '***'), messageOf(error)),
    seemsWritable: async () => (await connections.query(MAY_WRITE)).length > 0,
    async inspect() {
      const [settings] = await connections.query(['SHOW server_encoding']);
      checkEncoding(settings?.server_encoding, location);
      const [found] = await connections.query(FIND_STORE);
      return found && (await connections.query(['SELECT * FROM yang_store']));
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
    listen,
    async broadcast(text) {
      if (Buffer.byteLength(text) >= TOO_LARGE_TO_NOTIFY)
        throw new Error(`it takes ${TOO_LARGE_TO_NOTIFY} bytes or more`);
      // Broadcasts are sent one at a time, so that they arrive in order.
      const sent = broadcasts.then(() => connections.query([`SELECT pg_notify(${CHANNEL}, $1)`, text]));
      broadcasts = sent.catch(ignore);
      await sent;
    },
    async close() {
      const ended = broadcasts.then(() => Promise.allSettled([connections.close(), listener?.end()]));
      // A database that hangs never confirms.
      await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, QUICK_MS).unref())]);
    },
  };
}
