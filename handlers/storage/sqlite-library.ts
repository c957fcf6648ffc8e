import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';

export type Handle = BetterSqlite.Database;

/** Version 13 crashes on Node 20. From Node 24.19, version 12 aborts the process when a statement is collected. */
export const Sqlite: typeof BetterSqlite = createRequire(import.meta.url)(
  Number.parseInt(process.versions.node, 10) >= 24 ? 'better-sqlite3-13' : 'better-sqlite3',
);
