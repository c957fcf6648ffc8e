import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { DatabaseUnavailable } from './errors.js';

const POOL_SIZE = 10;
const LONGEST_QUEUE_MS = 30_000;

/** Connection lost, deadlock, out of resources, and shut down or timed out; read-only after a failover; idle too long. */
const PASSING_STATES = /^(08|40|53|57|25006|25P03)/;

const types = new pg.TypeOverrides();
const parseTime = pg.types.getTypeParser(pg.types.builtins.TIMESTAMPTZ);
types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text) => parseTime(text).toISOString());
// The contract's bounds keep every amount and count below 2^53.
types.setTypeParser(pg.types.builtins.INT8, Number);

/** A pool that gives up on a silent server after `patienceMs`, and reports every outage as `DatabaseUnavailable`. */
export function postgresDialect(url: string, patienceMs: number): Dialect {
  const pool = new pg.Pool({
    connectionString: url,
    max: POOL_SIZE,
    types,
    keepAlive: true,
    connectionTimeoutMillis: Math.min(patienceMs, LONGEST_QUEUE_MS),
    query_timeout: patienceMs,
    statement_timeout: patienceMs,
    // Frees the locks of an instance that has vanished in the middle of a transaction.
    idle_in_transaction_session_timeout: 4 * patienceMs,
  });
  let answeredAt = Number.NEGATIVE_INFINITY;

  // Unheard, a connection's error would end the process. The pool drops the connection, and its query rejects.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  pool.on('release', (broken) => {
    if (!broken) answeredAt = performance.now();
  });

  /** A long queue is no outage, as long as the server answers those ahead. */
  async function connect(): Promise<PostgresPoolClient> {
    const start = performance.now();
    for (;;) {
      const attempt = performance.now();
      try {
        return guarded(await pool.connect());
      } catch (error) {
        const moving = pool.totalCount === POOL_SIZE && answeredAt > attempt + patienceMs / 2;
        if (!moving || performance.now() - start > LONGEST_QUEUE_MS) throw new DatabaseUnavailable(error);
      }
    }
  }

  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}

/** Once a connection has failed it is not used again, not even to roll back: closing it does that, without a wait. */
function guarded(client: pg.PoolClient): PostgresPoolClient {
  let outage: DatabaseUnavailable | undefined;

  async function query(text: string, values: unknown[]): Promise<pg.QueryResult> {
    if (outage) throw outage;
    try {
      return await client.query(text, values);
    } catch (error) {
      if (error instanceof pg.DatabaseError && !PASSING_STATES.test(error.code ?? '')) throw error;
      outage = new DatabaseUnavailable(error);
      throw outage;
    }
  }

  // Kysely's type has a second form of `query`, for cursors, which it uses only where one is configured.
  return { query, release: () => client.release(outage) } as unknown as PostgresPoolClient;
}
