import type { Readable } from 'node:stream';
import type { Limits } from '../contract/model.js';
import { Refusal } from './refusal.js';
import { watchForStall } from './stall.js';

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

export interface Sink<Result> {
  /** The next chunk waits for a promise that this returns. */
  take(chunk: Buffer): Promise<unknown> | undefined;
  end(): Result | Promise<Result>;
}

/** Feeds a body to a sink, within the limits on size and on stalling. After a failure, the rest is left unread. */
export function receive<Result>(
  incoming: Incoming,
  limits: Limits,
  limit: SizeLimit,
  sink: Sink<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    if (Number(incoming.headers['content-length']) > limits[limit]) throw tooLarge(limits, limit);
    const source = incoming.openBody();
    let size = 0;
    let taking: Promise<unknown> | undefined;
    let isOver = false;
    const watch = watchForStall(limits.stallMs, () => {
      if (!taking) fail(Refusal.overLimit(408, 'The body stalled for too many milliseconds', limits, 'stallMs'));
    });

    function fail(error: unknown): void {
      if (isOver) return;
      isOver = true;
      watch.stop();
      // The rest may still be drained, so that the client can read the refusal. Its end is no end of a body.
      source.off('data', onData).off('end', onEnd).pause();
      reject(error);
    }
    function onData(chunk: Buffer): void {
      watch.progress();
      size += chunk.length;
      try {
        if (size > limits[limit]) throw tooLarge(limits, limit);
        taking = sink.take(chunk);
      } catch (error) {
        fail(error);
      }
      if (!taking) return;
      source.pause();
      taking.then(() => {
        taking = undefined;
        watch.progress();
        if (!isOver) source.resume();
      }, fail);
    }
    function onEnd(): void {
      isOver = true;
      watch.stop();
      try {
        resolve(taking ? taking.then(sink.end) : sink.end());
      } catch (error) {
        reject(error);
      }
    }
    function onCut(): void {
      if (!isOver) fail(new Refusal(400, 'The body was cut off'));
    }

    source.on('data', onData).on('end', onEnd).on('error', onCut).on('close', onCut);
    if (source.destroyed) onCut();
  });
}
