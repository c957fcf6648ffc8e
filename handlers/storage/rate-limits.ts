import type { RateLimitStore } from 'keelson/rate-limit';
import type { Database } from './tables.js';
import { timestamp } from './time.js';

/** Lets workers share their limits without Redis. A key's window opens with its first hit, and its end names the hits. */
export function databaseStore(db: Database): RateLimitStore {
  return {
    take: (key, { limit, windowMs }) =>
      db.transaction().execute(async (transaction) => {
        const fresh = { hits: 0, expires_at: timestamp(windowMs) };
        const stored = await transaction
          .insertInto('rate_limits')
          .values({ key, ...fresh })
          .onConflict((conflict) => conflict.column('key').doUpdateSet({ key }))
          .returningAll()
          .executeTakeFirstOrThrow();
        const { hits, expires_at } = stored.hits > 0 && stored.expires_at > timestamp() ? stored : fresh;
        if (hits >= limit) return { retryAfterMs: Date.parse(expires_at) - Date.now() };

        await transaction
          .updateTable('rate_limits')
          .set({ hits: hits + 1, expires_at })
          .where('key', '=', key)
          .execute();
        return { hit: expires_at, remaining: limit - hits - 1 };
      }),

    async refund(key, hit) {
      await db
        .updateTable('rate_limits')
        .set((column) => ({ hits: column('hits', '-', 1) }))
        .where('key', '=', key)
        .where('expires_at', '=', hit)
        .execute();
    },

    async reset(key) {
      await db.deleteFrom('rate_limits').where('key', '=', key).execute();
    },
  };
}

export async function forgetOldHits(db: Database): Promise<void> {
  await db.deleteFrom('rate_limits').where('expires_at', '<', timestamp()).execute();
}
