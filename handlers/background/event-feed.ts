import { Readable } from 'node:stream';
import type { Logger } from 'keelson';
import { eventsAfter, lastEventId } from '../storage/events.js';
import type { Database } from '../storage/tables.js';
import { Loop } from './loop.js';

const BATCH = 1_000;
/** A subscriber that falls this far behind is cut off, so that it cannot fill the memory. */
const BACKLOG = 5_000;

interface Subscription {
  topic: string;
  lastId: number;
}

/** Follows the events table for all of this process's subscribers, with one query, and none while there are none. */
export class EventFeed {
  readonly #db: Database;
  readonly #loop: Loop;
  readonly #subscriptions = new Map<Readable, Subscription>();

  constructor(db: Database, everyMs: number, logger: Logger) {
    this.#db = db;
    this.#loop = new Loop({ name: 'Reading events', everyMs, logger }, () => this.#deliver());
  }

  /** The payloads of a topic's events from now on, in the order of their commits, until `unsubscribe`. */
  async subscribe(topic: string): Promise<Readable> {
    const lastId = await lastEventId(this.#db);
    const stream = new Readable({ objectMode: true, highWaterMark: BACKLOG, read() {} });
    this.#subscriptions.set(stream, { topic, lastId });
    this.wake();
    return stream;
  }

  unsubscribe(stream: Readable): void {
    if (this.#subscriptions.delete(stream)) stream.push(null);
  }

  wake(): void {
    this.#loop.wake();
  }

  stop(): Promise<void> {
    return this.#loop.stop();
  }

  async #deliver(): Promise<void> {
    // Whoever subscribes during the query may need earlier rows than it reads, and so waits for the next round.
    const subscriptions = [...this.#subscriptions];
    if (subscriptions.length === 0) return;
    const after = subscriptions.reduce((least, [, { lastId }]) => Math.min(least, lastId), Number.POSITIVE_INFINITY);
    const events = await eventsAfter(this.#db, after, BATCH);

    for (const [stream, subscription] of subscriptions) {
      for (const { id, topic, payload } of events) {
        if (id <= subscription.lastId) continue;
        subscription.lastId = id;
        if (topic !== subscription.topic || !this.#subscriptions.has(stream)) continue;
        if (!stream.push(JSON.parse(payload))) this.unsubscribe(stream);
      }
    }
    if (events.length === BATCH) this.wake();
  }
}
