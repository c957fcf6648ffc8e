import { createHash, timingSafeEqual } from 'node:crypto';
import { HttpError, inject } from 'keelson';
import type { Security } from '../openapi/generated/index.js';
import { db } from './providers/database.js';
import { settings } from './providers/settings.js';
import { tokens } from './providers/tokens.js';
import type { UserRow } from './storage/tables.js';
import { findUser } from './storage/users.js';

declare module '../openapi/generated/index.js' {
  interface Users {
    oauth: UserRow;
  }
}

export const security: Security = {
  // The user is read on every request, so a change of role or a deactivation holds for tokens already issued.
  oauth: inject({ db, tokens }, async ({ token }, { db, tokens }) => {
    const userId = await tokens.subjectOf(token);
    const user = userId === undefined ? undefined : await findUser(db, userId);
    if (!user?.is_active) return null;
    return { user, scopes: user.role === 'admin' ? ['admin'] : [] };
  }),

  scrapeKey: inject({ settings }, ({ key }, { settings }) => {
    const matches = settings.scrapeKey !== undefined && timingSafeEqual(digest(key), digest(settings.scrapeKey));
    return matches ? { user: 'scraper' } : null;
  }),
};

/** Lets through what belongs to the user, and everything for an admin. */
export function visibleTo<Owned extends { user_id: string }>(
  user: UserRow,
  noun: string,
  owned: Owned | undefined,
): Owned {
  if (!owned) throw new HttpError(404, `No such ${noun}`);
  if (owned.user_id !== user.id && user.role !== 'admin')
    throw new HttpError(403, `This ${noun} belongs to someone else`);
  return owned;
}

/** Digests have one length, so comparing them does not reveal the key's. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
