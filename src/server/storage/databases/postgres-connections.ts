import type Pg from 'pg';
import { requirePeer } from '../../../front/peers';
import { messageOf, type Row, type Statement } from './database';

/** How long connecting may take, and a query that is not large. */
export const QUICK_MS = 3000;
/** PostgreSQL gives up this much sooner than the client, so that no backend waits for a client that has gone. */
const HEAD_START_MS = 500;
/** The rules in pg_hba.conf admit nobody like this, which may be for the use of TLS or the lack of it. */
const NOT_ADMITTED = '28000';

export const ignore = (): void => {};
export const codeOf = (error: unknown): string | undefined => (error as { code?: string }).code;

/** Only the client keeps to this limit. PostgreSQL must have been given one by the transaction. */
export async function ask(client: Pg.ClientBase, [text, ...values]: Statement, limit: number): Promise<Row[]> {
  const config = { text, values, query_timeout: limit };
  // A text of several statements has a result for each.
  return [await client.query(config)].flat().at(-1)!.rows;
}

/** The connections to one database. */
export class Connections {
  private readonly pg = requirePeer<typeof Pg>('pg', '8');
  /** The way that last worked comes first. */
  private ways: readonly { readonly settings: Pg.ClientConfig; readonly pool: Pg.Pool }[];
  isClosed = false;

  constructor(urls: readonly string[]) {
    this.ways = urls.map((connectionString) => {
      const settings = {
        connectionString,
        connectionTimeoutMillis: QUICK_MS,
        keepAlive: true,
        keepAliveInitialDelayMillis: 10_000,
      };
      const pool = new this.pg.Pool({ ...settings, max: 4 });
      // A lost connection also fails the query that next uses it, and an event that nobody hears would end the process.
      pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
      return { settings, pool };
    });
  }

  async borrow(): Promise<Pg.PoolClient> {
    const [first, second] = this.ways;
    try {
      return await first!.pool.connect();
    } catch (error) {
      // The refusal of TLS has no code in pg, and that of its absence has a general one in PgBouncer.
      if (!second || !(codeOf(error) === NOT_ADMITTED || /\bSSL\b/.test(messageOf(error)))) throw error;
      const client = await second.pool.connect();
      this.ways = [second, first!];
      return client;
    }
  }

  /** A client of its own, not yet connected. */
  dedicated(): Pg.Client {
    return new this.pg.Client(this.ways[0]!.settings);
  }

  /** Runs a statement as a transaction of its own, under a limit that both sides keep to. */
  async query([sql, ...values]: Statement, limit = QUICK_MS): Promise<Row[]> {
    const client = await this.borrow();
    // PgBouncer refuses a limit at connecting, and would pass that of a session on to other clients. So the limit goes
    // in one text with the statement, and such a text takes no parameters.
    const literals = values.map((value) => (typeof value === 'number' ? `${value}` : client.escapeLiteral(value)));
    const statement = sql.replace(/\$(\d+)/g, (_, number) => literals[number - 1]!);
    try {
      const rows = await ask(client, [`SET LOCAL statement_timeout = ${limit - HEAD_START_MS}; ${statement}`], limit);
      client.release();
      return rows;
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.ways.map(({ pool }) => pool.end()));
  }
}
