import { Kysely } from 'kysely';
import type { Database, Tables } from './tables.js';

/** Opens `sqlite:PATH` or `postgres://...`. A query that gets no answer within `patienceMs` fails as an outage. */
export async function connect(url: string, patienceMs = 3_000): Promise<Database> {
  const dialect = url.startsWith('sqlite:')
    ? (await import('./sqlite.js')).sqliteDialect(url.slice('sqlite:'.length), patienceMs)
    : (await import('./postgres.js')).postgresDialect(url, patienceMs);
  return new Kysely<Tables>({ dialect });
}
