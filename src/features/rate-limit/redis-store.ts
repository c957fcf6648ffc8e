import { randomUUID } from 'node:crypto';
import type { RateLimitStore } from './store.js';

/** A client from `ioredis` (also its `Cluster`), or from `createClient` of `redis`. */
export type RedisClient =
  | { call(command: string, ...values: string[]): Promise<unknown> }
  | { sendCommand(command: string[]): Promise<unknown> };

// It reads Redis's clock, so that machines whose clocks differ still share one window.
const TAKE = `
local key, limit, window, hit = KEYS[1], tonumber(ARGV[1]), tonumber(ARGV[2]), ARGV[3]
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
redis.call('ZREMRANGEBYSCORE', key, '-inf', now)
local count = redis.call('ZCARD', key)
if count >= limit then
  return {0, redis.call('ZRANGE', key, count - limit, count - limit, 'WITHSCORES')[2] - now}
end
redis.call('ZADD', key, now + window, hit)
redis.call('PEXPIRE', key, window)
return {1, limit - count - 1}`;

/**
 * Keeps hits in Redis 5 or later, where all processes share them. The client stays yours to connect and close.
 *
 * @example
 * const store = provide({ scope: 'app', use: { redis } }, ({ redis }) => redisStore(redis));
 */
export function redisStore(client: RedisClient, { prefix = 'rate-limit:' }: { prefix?: string } = {}): RateLimitStore {
  const send = (command: string, ...values: string[]): Promise<unknown> =>
    'call' in client ? client.call(command, ...values) : client.sendCommand([command, ...values]);
  return {
    async take(key, { limit, windowMs }) {
      const hit = randomUUID();
      const reply = await send('EVAL', TAKE, '1', prefix + key, String(limit), String(windowMs), hit);
      const [counted, amount] = reply as [unknown, unknown];
      return Number(counted) === 1 ? { hit, remaining: Number(amount) } : { retryAfterMs: Number(amount) };
    },
    async refund(key, hit) {
      await send('ZREM', prefix + key, hit);
    },
    async reset(key) {
      await send('DEL', prefix + key);
    },
  };
}
