import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connect } from '../../../handlers/storage/connect.js';
import { DatabaseUnavailable } from '../../../handlers/storage/errors.js';
import { temporaryFolder } from '../rig/backend.js';

/** A database whose write lock is held by a transaction that has added one row. */
async function locked(patienceMs: number) {
  const url = `sqlite:${join(temporaryFolder(), 'new folder', 'shop.db')}`;
  const [db, other] = [await connect(url, patienceMs), await connect(url, patienceMs)];
  onTestFinished(() => Promise.all([db.destroy(), other.destroy()]));
  await sql`create table secrets (name text, value text)`.execute(db);
  const holder = await db.startTransaction().execute();
  await add(holder, 'held');
  return { db, other, holder };
}

const add = (db, name: string) => db.insertInto('secrets').values({ name, value: '' }).execute();
const names = async (db) =>
  (await db.selectFrom('secrets').select('name').orderBy('name').execute()).map(({ name }) => name);

describe('SQLite', () => {
  it('reads during a transaction, without seeing it', async () => {
    expect(await names((await locked(60_000)).db)).toEqual([]);
  });

  it('lets writers wait for the lock without blocking its holder', async () => {
    const { db, other, holder } = await locked(60_000);
    const writers = [
      add(db, 'a'),
      db.transaction().execute((inner) => add(inner, 'b')),
      other.transaction().execute((inner) => add(inner, 'c')),
    ];
    await new Promise(setImmediate);
    await holder.rollback().execute();
    await Promise.all(writers);
    expect(await names(db)).toEqual(['a', 'b', 'c']);
  });

  it('reports a lock that is never freed as an outage', async () => {
    const { other } = await locked(20);
    await expect(other.transaction().execute((inner) => add(inner, 'a'))).rejects.toThrow(DatabaseUnavailable);
  });

  it('syncs its log on each commit', async () => {
    const { holder } = await locked(60_000);
    const { rows } = await sql`select * from pragma_journal_mode, pragma_synchronous`.execute(holder);
    expect(rows).toEqual([{ journal_mode: 'wal', synchronous: 2 }]);
  });
});
