import type { Transform } from 'node:stream';
import { promisify } from 'node:util';
import { brotliCompress, constants, createBrotliCompress, createGzip, gzip } from 'node:zlib';

export type Coding = 'br' | 'gzip';

type Chunk = string | Uint8Array;

// Brotli's default quality, 11, is meant for files that are compressed once.
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } };
// Each open stream holds its window in memory, so it gets 256 KiB rather than 4 MiB.
const STREAMED_BROTLI = {
  params: { ...BROTLI.params, [constants.BROTLI_PARAM_LGWIN]: 18 },
  flush: constants.BROTLI_OPERATION_FLUSH,
};

export function compressWhole(body: Chunk, coding: Coding): Promise<Uint8Array> {
  return coding === 'br' ? promisify(brotliCompress)(body, BROTLI) : promisify(gzip)(body);
}

/**
 * Reads one chunk for each that is asked for, so back-pressure holds. It is no generator, because a generator's
 * `return` would neither reach a source that has not been read yet nor interrupt one that is waiting.
 */
export function compressStream(source: AsyncIterable<Chunk>, coding: Coding): AsyncIterableIterator<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  const compressor =
    coding === 'br' ? createBrotliCompress(STREAMED_BROTLI) : createGzip({ flush: constants.Z_SYNC_FLUSH });
  const feed = feeder(compressor);
  let ended = false;

  async function stop(): Promise<IteratorReturnResult<undefined>> {
    const running = !ended;
    ended = true;
    compressor.destroy();
    if (running) await chunks.return?.();
    return { done: true, value: undefined };
  }

  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      if (ended) return stop();
      try {
        const { done, value } = await chunks.next();
        if (ended) return await stop();
        ended = done === true;
        return { done: false, value: await feed(done ? undefined : value) };
      } catch (error) {
        await stop();
        throw error;
      }
    },
    return: stop,
  };
}

/** Gives all that the compressor makes of one chunk, or of the end of its input. */
function feeder(compressor: Transform): (chunk: Chunk | undefined) => Promise<Uint8Array> {
  const output: Buffer[] = [];
  let settle: (error?: Error | null) => void = () => {};
  compressor.on('data', (bytes: Buffer) => output.push(bytes));
  compressor.on('error', (error) => settle(error));
  compressor.on('close', () => settle());
  return (chunk) =>
    new Promise((resolve, reject) => {
      settle = (error) => {
        // Reading emits whatever the compressor still holds.
        while (compressor.read() !== null);
        if (error) reject(error);
        else resolve(Buffer.concat(output.splice(0)));
      };
      if (chunk === undefined) compressor.end();
      else compressor.write(chunk, settle);
    });
}
