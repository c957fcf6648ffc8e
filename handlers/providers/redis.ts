import { once } from 'node:events';
import type { Redis } from 'ioredis';
import { type Logger, logger, type Provider, provide } from 'keelson';
import { settings } from './settings.js';

const PATIENCE_MS = 3_000;

/** Nothing without `REDIS_URL`. */
export const redis = redisConnection();

/** A second connection, since one that has subscribed serves nothing else. */
export const redisSubscriber = redisConnection();

function redisConnection(): Provider<Redis | undefined> {
  return provide({ scope: 'app', use: { settings, logger } }, async function* ({ settings, logger }) {
    const client = settings.redisUrl === undefined ? undefined : await connect(settings.redisUrl, logger);
    try {
      yield client;
    } finally {
      client?.disconnect();
    }
  });
}

/** While Redis is down or hung, commands fail at once rather than queue, and the client keeps reconnecting. */
async function connect(url: string, logger: Logger): Promise<Redis> {
  const { Redis } = await import('ioredis');
  const client = new Redis(url, {
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResubscribe: false,
    connectTimeout: PATIENCE_MS,
    socketTimeout: PATIENCE_MS,
    retryStrategy: () => 250,
  });

  let reported = false;
  client.on('ready', () => {
    reported = false;
  });
  client.on('error', (error) => {
    if (!reported) logger.warn({ reason: error.message }, 'Redis at REDIS_URL is unreachable, so nobody can sign in');
    reported = true;
  });

  // The rest of the shop works without Redis, so it starts either way.
  await once(client, 'ready', { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => {});
  return client;
}
