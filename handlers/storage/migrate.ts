import { DEFAULT_MIGRATION_TABLE, type Migration, Migrator, sql } from 'kysely';
import { connect } from './connect.js';
import * as initial from './migrations/0001-initial.js';
import type { Database } from './tables.js';

/** Add to the end, and never change one that has been released. */
const MIGRATIONS: Record<string, Migration> = { '0001-initial': initial };

const PATIENCE_MS = 60 * 60_000;

/** Brings the tables up to date, in one transaction. Of processes that start together, one works and the others wait. */
export async function migrate(url: string): Promise<void> {
  const db = await connect(url, PATIENCE_MS);
  try {
    await refuseNewer(db);
    const { error } = await new Migrator({ db, provider: { getMigrations: async () => MIGRATIONS } }).migrateToLatest();
    if (error) throw error;
  } finally {
    await db.destroy();
  }
}

async function refuseNewer(db: Database): Promise<void> {
  const tables = await db.introspection.getTables({ withInternalKyselyTables: true });
  if (!tables.some(({ name }) => name === DEFAULT_MIGRATION_TABLE)) return;
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(DEFAULT_MIGRATION_TABLE)}`.execute(db);
  const unknown = rows.map(({ name }) => name).filter((name) => !Object.hasOwn(MIGRATIONS, name));
  if (unknown.length > 0) {
    throw new Error(`It is from a newer release of the shop, which applied ${unknown.join(', ')}. Run that release.`);
  }
}
