import { randomBytes } from 'node:crypto';
import type { Database } from './tables.js';

/** A random secret that is made once, by whichever process asks first, and is then the same for all. */
export async function keptSecret(db: Database, name: string): Promise<string> {
  await db
    .insertInto('secrets')
    .values({ name, value: randomBytes(32).toString('base64url') })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const { value } = await db.selectFrom('secrets').select('value').where('name', '=', name).executeTakeFirstOrThrow();
  return value;
}
