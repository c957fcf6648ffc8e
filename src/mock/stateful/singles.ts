/** Resources that stand alone at their path, and are both read and written there: `/settings`, `/users/{id}/avatar`. */
import type { Model, Operation } from '../../contract/model.js';
import { mediaFor } from '../../http/media-type.js';
import { responseFor } from '../../http/responses.js';
import type { Reply } from '../../runtime/exchange.js';
import { isFields } from '../../schema/sample/sites.js';
import { jsonReplyOf } from '../collections.js';
import { usualStatus } from '../samples.js';
import { applyPatch } from './patches.js';
import { keyOf } from './store.js';
import { Visit } from './visit.js';

/** The GET that shows what this operation reads or writes, if the path is such a resource. */
export function singleReaderOf(model: Model, operation: Operation): Operation | undefined {
  if (!['GET', 'PUT', 'PATCH', 'DELETE'].includes(operation.method)) return undefined;
  const siblings = model.operations.filter(({ path }) => path === operation.path);
  const written = siblings.some(({ method, body }) => (method === 'PUT' || method === 'PATCH') && body);
  return written ? siblings.find(({ method, websocket }) => method === 'GET' && !websocket) : undefined;
}

/** An upload is removed when its request ends, so its bytes are copied. */
async function uploadIn(body: unknown): Promise<{ body: Uint8Array; contentType: string } | undefined> {
  const file = (isFields(body) ? Object.values(body) : [body]).find((value) => value instanceof Blob);
  return file && { body: new Uint8Array(await file.arrayBuffer()), contentType: file.type };
}

export async function answerSingle(visit: Visit, reader: Operation): Promise<Reply> {
  const { store, operation, request } = visit;
  const key = keyOf(operation.path, visit.values);
  const held = store.singles.get(key);
  const missing = !held && (store.singles.has(key) || store.isFresh(key)) && responseFor(reader, 404);
  if (missing && operation.method !== 'PUT' && operation.method !== 'PATCH') return visit.refuse(404, 'Not Found');

  if (operation.method === 'DELETE') {
    store.singles.set(key, undefined);
    return visit.reply();
  }
  if (operation.method === 'GET') {
    if (!held) return visit.reply();
    if (held.contentType === undefined) return visit.reply(() => held.body);
    const media = mediaFor(responseFor(reader, usualStatus(reader))?.content ?? [], held.contentType);
    return media?.kind === 'binary' ? { ...visit.reply(), ...held } : visit.reply();
  }
  if (!jsonReplyOf(reader)) {
    const upload = await uploadIn(request.body);
    if (upload) store.singles.set(key, upload);
    return visit.reply();
  }
  // A PUT is laid over the sample too, which stands in for the fields that only the server sets.
  const before =
    (operation.method === 'PATCH' ? held?.body : undefined) ?? new Visit(store, reader, request).reply().body;
  const replaces = operation.method === 'PUT' && Array.isArray(request.body);
  const body = replaces ? request.body : applyPatch(before, request.body ?? {});
  store.singles.set(key, { body, contentType: undefined });
  return visit.reply(() => body);
}
