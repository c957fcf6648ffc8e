import type { Database, EventRow } from './tables.js';
import { timestamp } from './time.js';

export type NewEvent = Pick<EventRow, 'topic' | 'payload'>;

/**
 * The counter's row stays locked until the commit, so ids appear in order and a reader can follow them without missing
 * one, which a sequence does not promise. Call this last, to hold that lock briefly.
 */
export async function appendEvents(transaction: Database, events: NewEvent[]): Promise<void> {
  const { last_id } = await transaction
    .updateTable('event_counter')
    .set((column) => ({ last_id: column('last_id', '+', events.length) }))
    .returning('last_id')
    .executeTakeFirstOrThrow();
  const first = last_id - events.length + 1;
  const rows = events.map((event, index) => ({ ...event, id: first + index, created_at: timestamp() }));
  await transaction.insertInto('events').values(rows).execute();
}

export async function lastEventId(db: Database): Promise<number> {
  const { last_id } = await db.selectFrom('event_counter').select('last_id').executeTakeFirstOrThrow();
  return last_id;
}

export function eventsAfter(db: Database, id: number, limit: number): Promise<EventRow[]> {
  return db.selectFrom('events').selectAll().where('id', '>', id).orderBy('id').limit(limit).execute();
}

/** An hour is far longer than any subscriber lags. */
export async function forgetOldEvents(db: Database): Promise<void> {
  await db
    .deleteFrom('events')
    .where('created_at', '<', timestamp(-60 * 60_000))
    .execute();
}
