import type { Readable } from 'node:stream';
import { backgroundTasks, logger, provide } from 'keelson';
import type { Schemas } from '../../openapi/generated/index.js';
import { EventFeed } from '../background/event-feed.js';
import { appendEvents, type NewEvent } from '../storage/events.js';
import { db, transaction } from './database.js';
import { redis, redisSubscriber } from './redis.js';

/** Payloads by topic. */
interface Topics {
  stock: Schemas['StockChange'];
  [order: `order:${string}`]: Schemas['OrderEvent'];
}

export type Publish = <Topic extends keyof Topics>(topic: Topic, payload: Topics[Topic]) => void;
export type Subscribe = <Topic extends keyof Topics>(topic: Topic) => Promise<AsyncIterable<Topics[Topic]>>;

const CHANNEL = 'shop:events';

/**
 * Events are rows, so they are committed with their change, and none is lost or out of order. Redis tells the other
 * processes at once that there are new ones. Without it, or while it is down, they find them by polling.
 */
const feed = provide(
  { scope: 'app', use: { db, redisSubscriber, logger } },
  async function* ({ db, redisSubscriber: redis, logger }) {
    const feed = new EventFeed(db, redis ? 1_000 : 100, logger);
    const listen = (): unknown => redis?.subscribe(CHANNEL).catch(leaveToPolling);
    redis?.on('ready', listen).on('message', () => feed.wake());
    await listen();
    try {
      yield feed;
    } finally {
      await feed.stop();
    }
  },
);

/** Adds events to the request's transaction. */
export const publish = provide(
  { use: { transaction, feed, redis, backgroundTasks } },
  async function* ({ transaction, feed, redis, backgroundTasks }) {
    const events: NewEvent[] = [];
    const publish: Publish = (topic, payload) => void events.push({ topic, payload: JSON.stringify(payload) });
    backgroundTasks.add(async () => {
      if (events.length === 0) return;
      feed.wake();
      await redis?.publish(CHANNEL, '').catch(leaveToPolling);
    });
    yield publish;
    if (events.length > 0) await appendEvents(transaction, events);
  },
);

/** Subscribes until the reply ends, the client leaves or the server shuts down. */
export const subscribe = provide({ use: { feed } }, function* ({ feed }, { signal }) {
  const streams: Readable[] = [];
  const unsubscribe = (): void => {
    for (const stream of streams) feed.unsubscribe(stream);
  };
  const subscribe: Subscribe = async (topic) => {
    const stream = await feed.subscribe(topic);
    streams.push(stream);
    if (signal.aborted) unsubscribe();
    return stream;
  };
  signal.addEventListener('abort', unsubscribe);
  try {
    yield subscribe;
  } finally {
    unsubscribe();
  }
});

function leaveToPolling(): void {}
