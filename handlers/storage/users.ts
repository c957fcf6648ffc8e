import { sql } from 'kysely';
import { v7 as uuid } from 'uuid';
import type { Database, UserRow } from './tables.js';
import { timestamp } from './time.js';

type NewUser = Pick<UserRow, 'email' | 'username' | 'full_name' | 'password_hash' | 'role'>;

/** Gives nothing if the email or the username is taken. */
export function insertUser(db: Database, user: NewUser): Promise<UserRow | undefined> {
  return db
    .insertInto('users')
    .values({ ...user, id: uuid(), is_active: true, created_at: timestamp() })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
}

export function findUser(db: Database, id: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst();
}

/** Takes any text. The databases disagree on a NUL and on case beyond ASCII, and no username has either. */
export async function findUserByName(db: Database, username: string): Promise<UserRow | undefined> {
  if (!/^[A-Za-z0-9]+$/.test(username)) return undefined;
  return db.selectFrom('users').selectAll().where(sql`lower(username)`, '=', username.toLowerCase()).executeTakeFirst();
}

export async function hasAdmin(db: Database): Promise<boolean> {
  const admin = await db.selectFrom('users').select('id').where('role', '=', 'admin').limit(1).executeTakeFirst();
  return admin !== undefined;
}

export function changeUser(
  db: Database,
  id: string,
  changes: Partial<Pick<UserRow, 'role' | 'is_active'>>,
): Promise<UserRow | undefined> {
  return db.updateTable('users').set(changes).where('id', '=', id).returningAll().executeTakeFirst();
}

export async function saveAvatar(db: Database, userId: string, png: Uint8Array): Promise<void> {
  await db
    .insertInto('avatars')
    .values({ user_id: userId, png })
    .onConflict((conflict) => conflict.column('user_id').doUpdateSet({ png }))
    .execute();
}

export async function findAvatar(db: Database, userId: string): Promise<Uint8Array | undefined> {
  const row = await db.selectFrom('avatars').select('png').where('user_id', '=', userId).executeTakeFirst();
  return row?.png;
}
