import type { RateLimitStore } from './store.js';

const SWEEP_INTERVAL_MS = 1000;

/**
 * Keeps hits in this process. With `maxKeys` live keys (default: 100,000) it refuses new ones: to forget an old key
 * instead would let a flood of keys lift any limit.
 *
 * @example
 * rateLimit({ name: 'api', limit: 100, windowMs: 60_000, store: memoryStore({ maxKeys: 500_000 }) });
 */
export function memoryStore({ maxKeys = 100_000 }: { maxKeys?: number } = {}): RateLimitStore {
  if (!Number.isInteger(maxKeys) || maxKeys < 1) throw new RangeError(`maxKeys is 1 or more, not ${maxKeys}.`);
  /** When each hit of a key expires, earliest first. */
  const expiries = new Map<string, number[]>();
  let nextSweep = 0;
  let firstVacancy = Number.POSITIVE_INFINITY;

  function sweep(now: number): void {
    firstVacancy = Number.POSITIVE_INFINITY;
    for (const [key, hits] of expiries) {
      const last = hits.at(-1) ?? now;
      if (last <= now) expiries.delete(key);
      else firstVacancy = Math.min(firstVacancy, last);
    }
    nextSweep = now + SWEEP_INTERVAL_MS;
  }

  return {
    take(key, { limit, windowMs }) {
      const now = performance.now();
      if (now >= nextSweep && now >= firstVacancy) sweep(now);
      const known = expiries.get(key);
      if (!known && expiries.size >= maxKeys) return { retryAfterMs: Math.max(firstVacancy, nextSweep) - now };

      const hits = known ?? [];
      while ((hits[0] ?? Number.POSITIVE_INFINITY) <= now) hits.shift();
      const blocking = hits[hits.length - limit];
      if (blocking !== undefined) return { retryAfterMs: blocking - now };

      const expiry = now + windowMs;
      hits.push(expiry);
      expiries.set(key, hits);
      firstVacancy = Math.min(firstVacancy, expiry);
      return { hit: String(expiry), remaining: limit - hits.length };
    },
    refund(key, hit) {
      const hits = expiries.get(key) ?? [];
      const index = hits.lastIndexOf(Number(hit));
      if (index !== -1) hits.splice(index, 1);
      if (hits.length === 0) expiries.delete(key);
    },
    reset(key) {
      expiries.delete(key);
    },
  };
}
