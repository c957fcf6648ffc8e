import { logger, provide } from 'keelson';
import { Loop } from '../background/loop.js';
import { forgetOldEvents } from '../storage/events.js';
import { forgetOldKeys } from '../storage/idempotency.js';
import { forgetOldHits } from '../storage/rate-limits.js';
import { db } from './database.js';

/** Deletes rows that have had their use. It runs often, so that each round is short. */
export const housekeeping = provide({ scope: 'app', use: { db, logger } }, async function* ({ db, logger }) {
  const loop = new Loop({ name: 'Housekeeping', everyMs: 60_000, logger }, async () => {
    await forgetOldEvents(db);
    await forgetOldKeys(db);
    await forgetOldHits(db);
  });
  loop.wake();
  try {
    yield;
  } finally {
    await loop.stop();
  }
});
