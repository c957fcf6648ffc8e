export { clientKey } from './client-key.js';
export { type Attempt, type RateLimiter, type RateLimitOptions, rateLimit, rateLimiter } from './limiter.js';
export { memoryStore } from './memory-store.js';
export { type RedisClient, redisStore } from './redis-store.js';
export type { RateLimitRule, RateLimitStore, RateLimitVerdict } from './store.js';
