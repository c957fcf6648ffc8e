import { Kysely } from 'kysely';
import type { Database, Tables } from './tables.js';

/** Opens `sqlite:PATH` or `postgres://...`. A query that waits longer than `patienceMs` fails as an outage. */
export async function connect(url: string, patienceMs?: number): Promise<Database> {
  const dialect = url.startsWith('sqlite:')
    ? (await import('./sqlite.js')).sqliteDialect(url.slice('sqlite:'.length), patienceMs)
    : (await import('./postgres.js')).postgresDialect(url, patienceMs);
  return new Kysely<Tables>({ dialect });
}
