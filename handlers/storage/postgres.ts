import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { DatabaseUnavailable } from './errors.js';
import { Watchdog } from './watchdog.js';

const PROBE_MS = 2_500;

/** Connection lost, deadlock, out of resources, and shut down or timed out; read-only after a failover; idle too long. */
const PASSING_STATES = /^(08|40|53|57|25006|25P03)/;

const types = new pg.TypeOverrides();
const parseTime = pg.types.getTypeParser(pg.types.builtins.TIMESTAMPTZ);
types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text) => parseTime(text).toISOString());
// The contract's bounds keep every amount and count below 2^53.
types.setTypeParser(pg.types.builtins.INT8, Number);

/** The pool would give a new connection as long as a place in its queue, and stay full of dead ones after an outage. */
class PromptClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, connectionTimeoutMillis: 2 * PROBE_MS });
    // Unheard, an error would end the process. The query rejects with it too.
    this.on('error', () => {});
  }
}

/** A pool that waits `patienceMs` for a busy server, and reports every outage promptly as `DatabaseUnavailable`. */
export function postgresDialect(url: string, patienceMs = 20_000): Dialect {
  const watchdog = new Watchdog(() => probe(url));
  const pool = new pg.Pool({
    connectionString: url,
    Client: PromptClient,
    max: 10,
    types,
    keepAlive: true,
    connectionTimeoutMillis: patienceMs,
    query_timeout: patienceMs,
    statement_timeout: patienceMs,
    // Frees the locks of an instance that has vanished in the middle of a transaction.
    idle_in_transaction_session_timeout: patienceMs / 2,
  });
  // An idle connection has broken, and the pool has dropped it.
  pool.on('error', () => {});

  async function connect(): Promise<PostgresPoolClient> {
    const connecting = pool.connect();
    try {
      return guarded(await watchdog.watch(connecting), watchdog);
    } catch (error) {
      connecting.then((late) => late.release()).catch(() => {});
      throw new DatabaseUnavailable(error);
    }
  }

  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}

async function probe(url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: PROBE_MS, query_timeout: PROBE_MS });
  client.on('error', () => {});
  try {
    await client.connect();
    await client.query('select 1');
  } catch (error) {
    // A refusal, such as "too many clients", is a sign of life too.
    if (!(error instanceof pg.DatabaseError)) throw error;
  } finally {
    void client.end();
  }
}

/** Once a connection has failed it is not used again, not even to roll back: closing it does that, without a wait. */
function guarded(client: pg.PoolClient, watchdog: Watchdog): PostgresPoolClient {
  let outage: DatabaseUnavailable | undefined;

  async function query(text: string, values: unknown[]): Promise<pg.QueryResult> {
    if (outage) throw outage;
    try {
      return await watchdog.watch(client.query(text, values));
    } catch (error) {
      if (error instanceof pg.DatabaseError && !PASSING_STATES.test(error.code ?? '')) throw error;
      outage = new DatabaseUnavailable(error);
      throw outage;
    }
  }

  // Kysely's type has a second form of `query`, for cursors, which it uses only where one is configured.
  return { query, release: () => client.release(outage) } as unknown as PostgresPoolClient;
}
