import { provide } from 'keelson';
import { rateLimiter, redisStore } from 'keelson/rate-limit';
import { databaseStore } from '../storage/rate-limits.js';
import { db } from './database.js';
import { redis } from './redis.js';

const MINUTE = 60_000;

const shared = provide({ scope: 'app', use: { db, redis } }, ({ db, redis }) => ({
  store: redis ? redisStore(redis) : databaseStore(db),
  // Either store reports an outage by itself, and can tell it from a busy moment.
  timeoutMs: MINUTE,
}));

// Both count by client. A limit on a name alone would let any stranger lock its owner out.
const perName = rateLimiter({ shared }, ({ shared }) => ({ ...shared, name: 'login', limit: 5, windowMs: MINUTE }));
const perClient = rateLimiter({ shared }, ({ shared }) => ({
  ...shared,
  name: 'logins',
  limit: 300,
  windowMs: 5 * MINUTE,
}));

export const loginLimit = provide({ scope: 'app', use: { perName, perClient } }, ({ perName, perClient }) => {
  const queues = new Map<string, Promise<unknown>>();

  return {
    /**
     * Runs `signIn` unless too many have failed. Each attempt is counted first and refunded if it succeeds, so guesses
     * cannot outrun the count. Those for one name take turns, so that right ones at the same time do not fill it.
     */
    attempt<User>(
      client: string,
      username: string,
      signIn: () => Promise<User | undefined>,
    ): Promise<User | undefined> {
      const key = `${client} ${username.toLowerCase()}`;
      // A 429 or a 503 passes down the queue, as it would be the answer to the others too.
      const turn = (queues.get(key) ?? Promise.resolve()).then(async () => {
        const hits = [await perName.take(key)];
        let wrong = false;
        try {
          hits.push(await perClient.take(client));
          const user = await signIn();
          wrong = user === undefined;
          return user;
        } finally {
          if (!wrong) await Promise.all(hits.map((hit) => hit.refund()));
        }
      });
      queues.set(key, turn);
      return turn.finally(() => {
        if (queues.get(key) === turn) queues.delete(key);
      });
    },
  };
});
