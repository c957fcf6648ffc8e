import { createHash } from 'node:crypto';
import { HttpError } from 'keelson';
import type { Database } from './tables.js';
import { timestamp } from './time.js';

const KEPT_MS = 24 * 60 * 60_000;

interface RetryableRequest {
  operationId: string;
  headers: { 'idempotency-key'?: string };
  auth: { oauth: { id: string } };
  body: unknown;
}

/**
 * Does `work` once for each `Idempotency-Key` of a user, and gives every retry its result. The key is stored in the
 * work's own transaction: a simultaneous retry waits for the outcome, and an attempt that fails leaves no trace.
 */
export async function once<Result>(
  transaction: Database,
  request: RetryableRequest,
  work: () => Promise<Result>,
): Promise<Result> {
  const key = request.headers['idempotency-key'];
  if (key === undefined) return work();
  const identity = { user_id: request.auth.oauth.id, operation: request.operationId, key };
  const fingerprint = createHash('sha256').update(JSON.stringify(request.body, sortKeys)).digest('base64url');

  // Setting the key to itself changes nothing, but locks the earlier row and returns it.
  const stored = await transaction
    .insertInto('idempotency_keys')
    .values({ ...identity, fingerprint, reply: null, created_at: timestamp() })
    .onConflict((conflict) => conflict.columns(['user_id', 'operation', 'key']).doUpdateSet({ key }))
    .returning(['fingerprint', 'reply'])
    .executeTakeFirstOrThrow();
  if (stored.fingerprint !== fingerprint) throw new HttpError(400, 'This Idempotency-Key was used with another body');
  if (stored.reply !== null) return JSON.parse(stored.reply);

  const result = await work();
  await transaction
    .updateTable('idempotency_keys')
    .set({ reply: JSON.stringify(result) })
    .where(({ and }) => and(identity))
    .execute();
  return result;
}

export async function forgetOldKeys(db: Database): Promise<void> {
  await db.deleteFrom('idempotency_keys').where('created_at', '<', timestamp(-KEPT_MS)).execute();
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}
