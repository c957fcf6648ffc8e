import { provide } from 'keelson';
import { connect } from '../storage/connect.js';
import { migrate } from '../storage/migrate.js';
import { settings } from './settings.js';

export const db = provide({ scope: 'app', use: { settings } }, async function* ({ settings }) {
  await migrate(settings.databaseUrl).catch((error: Error) => {
    const reason = error.cause instanceof Error ? error.cause.message : error.message;
    throw new Error(`The database at DATABASE_URL cannot be used. ${reason}`, { cause: error });
  });
  const db = await connect(settings.databaseUrl);
  try {
    yield db;
  } finally {
    await db.destroy();
  }
});

/**
 * One transaction for the whole request. It commits before the reply is sent, so a 201 is never a promise unkept.
 * On SQLite it holds the only write lock: do slow work, such as hashing, in a handler that starts its own.
 */
export const transaction = provide({ use: { db } }, async function* ({ db }) {
  const transaction = await db.startTransaction().execute();
  try {
    yield transaction;
    await transaction.commit().execute();
  } finally {
    if (!transaction.isCommitted && !transaction.isRolledBack) await transaction.rollback().execute();
  }
});
