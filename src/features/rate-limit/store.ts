import type { MaybePromise } from '../../runtime/exchange.js';

/** At most `limit` hits in any `windowMs` milliseconds. */
export interface RateLimitRule {
  limit: number;
  windowMs: number;
}

/** A counted hit, by a name that `refund` understands, or the wait until there is room for one. */
export type RateLimitVerdict = { hit: string; remaining: number } | { retryAfterMs: number };

/** Where hits are kept. A key is 43 URL-safe characters. A store that throws or stalls gives the client a 503. */
export interface RateLimitStore {
  /** Counts a hit unless the key has `limit` live ones. The check and the count must be one atomic step. */
  take(key: string, rule: RateLimitRule): MaybePromise<RateLimitVerdict>;
  /** Forgets one hit, if it is still there. */
  refund(key: string, hit: string): MaybePromise<void>;
  /** Forgets all hits of a key. */
  reset(key: string): MaybePromise<void>;
}
