import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type QueryResult,
  type SelectModifierNode,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { codeOf, DatabaseUnavailable } from './errors.js';
import { type Handle, Sqlite } from './sqlite-library.js';

/**
 * SQLite for a server. Kysely's own dialect has one connection, so that every read waits for an open transaction,
 * and it blocks the event loop while another process writes.
 */
export function sqliteDialect(path: string, patienceMs = 5_000): Dialect {
  return {
    createDriver: () => new ServerDriver(path, patienceMs),
    createAdapter: () => new TransactionalAdapter(),
    createQueryCompiler: () => new LocklessCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
}

/** Migrations then run in a transaction, which keeps other processes out. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

/** Leaves out `for update`, since a transaction has the whole database to itself. */
class LocklessCompiler extends SqliteQueryCompiler {
  protected override visitSelectModifier(node: SelectModifierNode): void {
    if (node.modifier !== 'ForUpdate') super.visitSelectModifier(node);
  }
}

/** Transactions take turns on one handle, and all other statements share a second. */
class ServerDriver implements Driver {
  readonly #shared: Handle;
  readonly #exclusive: Handle;
  readonly #patienceMs: number;

  constructor(path: string, patienceMs: number) {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    this.#shared = new Sqlite(path, { timeout: 0 });
    this.#exclusive = new Sqlite(path, { timeout: 0 });
    this.#patienceMs = patienceMs;
  }

  async init(): Promise<void> {
    for (const handle of [this.#shared, this.#exclusive]) {
      await whenFree(this.#patienceMs, () =>
        handle.exec('pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on'),
      );
    }
  }

  async acquireConnection(): Promise<Connection> {
    return new Connection(this.#shared, this.#patienceMs);
  }

  async beginTransaction(connection: Connection): Promise<void> {
    connection.handle = await whenFree(this.#patienceMs, () => {
      if (this.#exclusive.inTransaction) throw new Sqlite.SqliteError('database is locked', 'SQLITE_BUSY');
      // A plain `begin` would take the write lock midway, where it can no longer wait for it.
      return this.#exclusive.exec('begin immediate');
    });
  }

  async commitTransaction(connection: Connection): Promise<void> {
    connection.handle.exec('commit');
    connection.handle = this.#shared;
  }

  async rollbackTransaction(connection: Connection): Promise<void> {
    // After some errors, such as a full disk, SQLite has rolled back by itself.
    if (connection.handle.inTransaction) connection.handle.exec('rollback');
    connection.handle = this.#shared;
  }

  async releaseConnection(): Promise<void> {}

  async destroy(): Promise<void> {
    this.#exclusive.close();
    this.#shared.close();
  }
}

class Connection implements DatabaseConnection {
  handle: Handle;
  readonly #patienceMs: number;

  constructor(handle: Handle, patienceMs: number) {
    this.handle = handle;
    this.#patienceMs = patienceMs;
  }

  executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    const values = parameters.map((value) => (typeof value === 'boolean' ? Number(value) : value));
    return whenFree(this.#patienceMs, () => {
      const statement = this.handle.prepare<unknown[], Record<string, unknown>>(sql);
      if (!statement.reader) return { rows: [], numAffectedRows: BigInt(statement.run(values).changes) };
      const rows = statement.all(values);
      for (const { name, type } of statement.columns()) {
        if (type !== 'boolean') continue;
        for (const row of rows) if (row[name] !== null) row[name] = Boolean(row[name]);
      }
      return { rows: rows as Row[] };
    });
  }

  streamQuery(): never {
    throw new Error('A streamed query would hold its handle for as long as it is read. Read in pages instead.');
  }
}

/** Waits for a lock on a timer, so that the process goes on serving. A statement that was busy has done nothing. */
async function whenFree<Result>(patienceMs: number, attempt: () => Result): Promise<Result> {
  const deadline = performance.now() + patienceMs;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error;
      if (performance.now() > deadline) throw new DatabaseUnavailable(error);
      await sleep(1 + Math.random() * 10);
    }
  }
}
