/** Reads an answer within limits of time and size, and has it checked. */
import { UnexpectedResponse } from '../../client/decode.js';
import type { Operation } from '../../contract/model.js';
import { essenceOf, isJson, mediaFor } from '../../http/media-type.js';
import { isAsyncIterable } from '../../http/reply-body.js';
import { responseFor } from '../../http/responses.js';
import type { AnswerChecker } from '../check-answer.js';
import type { Received } from './target.js';

const MOST_BYTES = 32 * 1024 * 1024;
const MOST_STREAM_BYTES = 256 * 1024;
const EXCERPT_BYTES = 300;

/** Gives what has come by the time that `stop` aborts. */
async function readUntil(
  { body }: Response,
  most: number,
  stop: AbortSignal,
): Promise<{ bytes: Buffer; whole: boolean }> {
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  let [size, whole] = [0, true];
  const cancel = (): void => {
    whole = false;
    reader?.cancel().catch(() => {});
  };
  stop.addEventListener('abort', cancel);
  try {
    for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
      chunks.push(read.value);
      size += read.value.length;
      if (size > most) cancel();
    }
  } finally {
    stop.removeEventListener('abort', cancel);
  }
  return { bytes: Buffer.concat(chunks), whole };
}

function parsed(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** A body that may be endless is listened to for a while, and judged by the items that came whole. */
export async function receive(
  check: AnswerChecker,
  operation: Operation,
  response: Response,
  { deadline, listenMs }: { deadline: AbortSignal; listenMs: number },
): Promise<Received> {
  const { status, headers } = response;
  const type = essenceOf(headers.get('content-type') ?? '');
  const kind = mediaFor(responseFor(operation, status)?.content ?? [], type)?.kind;
  const itemised = kind === 'events' || kind === 'lines' || type === 'text/event-stream';
  const endless = itemised || (kind !== 'json' && !isJson(type) && !headers.has('content-length'));
  const read = await readUntil(
    response,
    endless ? MOST_STREAM_BYTES : MOST_BYTES,
    endless ? AbortSignal.timeout(listenMs) : deadline,
  );
  if (!endless) deadline.throwIfAborted();

  const bytes = read.whole || !itemised ? read.bytes : read.bytes.subarray(0, read.bytes.lastIndexOf('\n') + 1);
  const excerpt = bytes.subarray(0, EXCERPT_BYTES).toString();
  const received: Received = { status, headers, body: parsed(bytes), excerpt };
  try {
    const { body } = await check(operation, new Response(response.body && bytes, { status, headers }));
    if (isAsyncIterable(body)) for await (const _item of body);
    else received.body = body ?? received.body;
  } catch (error) {
    if (!(error instanceof UnexpectedResponse)) throw error;
    if (error.part !== 'body' || read.whole || itemised) received.breach = { part: error.part, message: error.message };
  }
  return received;
}
