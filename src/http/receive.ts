import type { Readable } from 'node:stream';
import type { Limits } from '../contract/model.js';
import { Refusal } from './refusal.js';

/** A request's body, not yet read. */
export interface Incoming {
  readonly headers: Record<string, string | string[] | undefined>;
  /** Whether the headers announce one. */
  readonly hasBody: boolean;
  /** Tells a client that waits for `100 Continue` to go on. */
  openBody(): Readable;
  /** Registers work for when the request and its tasks are over. */
  defer(cleanUp: () => Promise<void>): void;
}

type SizeLimit = 'bodyBytes' | 'uploadBytes';

export const tooLarge = (limits: Limits, name: SizeLimit): Refusal =>
  Refusal.overLimit(413, 'The body has too many bytes', limits, name);

/** Hands over each chunk, and waits for `take` if it returns a promise. After a failure, the rest is left unread. */
export function receive(
  incoming: Incoming,
  limits: Limits,
  limit: SizeLimit,
  take: (chunk: Buffer) => Promise<unknown> | undefined,
): Promise<void> {
  return new Promise((resolve, reject) => {
    if (Number(incoming.headers['content-length']) > limits[limit]) throw tooLarge(limits, limit);
    const source = incoming.openBody();
    let size = 0;
    let taking: Promise<unknown> | undefined;
    let isOver = false;
    const stall = setTimeout(() => {
      if (taking) stall.refresh();
      else fail(Refusal.overLimit(408, 'The body stalled for too many milliseconds', limits, 'stallMs'));
    }, limits.stallMs);

    function fail(error: unknown): void {
      if (isOver) return;
      isOver = true;
      clearTimeout(stall);
      source.off('data', onData).pause();
      reject(error);
    }
    function onData(chunk: Buffer): void {
      if (size > 0) stall.refresh();
      size += chunk.length;
      const waiting = size > limits[limit] ? Promise.reject(tooLarge(limits, limit)) : take(chunk);
      if (!waiting) return;
      source.pause();
      taking = waiting;
      waiting.then(() => {
        taking = undefined;
        if (isOver) return;
        stall.refresh();
        source.resume();
      }, fail);
    }
    const onCut = (): void => (isOver ? undefined : fail(new Refusal(400, 'The body was cut off')));

    source.on('data', onData).on('error', onCut).on('close', onCut);
    source.on('end', () => {
      isOver = true;
      clearTimeout(stall);
      if (taking) taking.then(() => resolve(), reject);
      else resolve();
    });
    if (source.destroyed) onCut();
  });
}

export function receiveBytes(incoming: Incoming, limits: Limits): Promise<Buffer> {
  const chunks: Buffer[] = [];
  return receive(incoming, limits, 'bodyBytes', (chunk) => void chunks.push(chunk)).then(
    () => (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks),
  );
}
