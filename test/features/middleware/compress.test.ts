import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, createBrotliDecompress, createGunzip, gunzipSync } from 'node:zlib';
import type { Reply } from 'keelson';
import { compress } from 'keelson/middleware';
import { describe, expect, it, vi } from 'vitest';
import { compressStream } from '../../../src/features/middleware/compressor.js';
import { open, serve, text } from '../serve.js';

const LONG = 'café '.repeat(400);
const decoders = { br: brotliDecompressSync, gzip: gunzipSync };

async function get(reply: Reply, accepted?: string, method?: string) {
  const { thing } = await serve({ middleware: [compress()], handlers: { getThing: () => reply } });
  return open(thing, accepted === undefined ? {} : { 'accept-encoding': accepted }, method);
}

it.each([
  ['gzip, deflate, br', 'br'],
  ['br;q=0.5, GZIP', 'gzip'],
  ['*', 'br'],
  ['*, br ; q=0', 'gzip'],
  ['gzip;q=0, br;q=0.000', undefined],
  ['identity, gzip;q=0.5', undefined],
  ['zstd', undefined],
  [undefined, undefined],
] as const)('answers Accept-Encoding %j with %s', async (accepted, coding) => {
  const response = await get(text(LONG), accepted);
  const bytes = await buffer(response);
  expect(response.headers['content-encoding']).toBe(coding);
  expect(response.headers).toMatchObject({ vary: 'Accept-Encoding', 'content-length': String(bytes.length) });
  expect(String(coding ? decoders[coding](bytes) : bytes)).toBe(LONG);
});

it.each([
  ['a short body', text('a'.repeat(1023))],
  ['a short file', text(new Blob(['short']))],
  ['no-transform', text(LONG, { 'cache-control': 'private, No-Transform' })],
  ['an image', { ...text(LONG), contentType: 'image/png' }],
  ['a range', { ...text(LONG), status: 206 }],
])('leaves %s as it is', async (_, reply) => {
  const response = await get(reply, 'gzip');
  expect([response.statusCode, response.headers['content-encoding']]).toEqual([reply.status, undefined]);
});

it('does not encode a body twice', async () => {
  const response = await get(text(LONG, { 'content-encoding': 'zstd' }), 'gzip');
  expect([response.headers['content-encoding'], String(await buffer(response))]).toEqual(['zstd', LONG]);
});

it('weakens an ETag, and gives HEAD the headers of GET', async () => {
  for (const method of ['GET', 'HEAD']) {
    const { headers } = await get(text(LONG, { etag: '"v1"' }), 'gzip', method);
    expect(headers).toMatchObject({ etag: 'W/"v1"', 'content-encoding': 'gzip' });
  }
});

describe.each(['br', 'gzip'] as const)('a stream in %s', (coding) => {
  function endless() {
    const next = vi.fn(async () => ({ done: false, value: 'chunk' }));
    const source = { next, return: vi.fn(async () => ({ done: true, value: undefined })) };
    return { source, compressed: compressStream({ [Symbol.asyncIterator]: () => source } as never, coding) };
  }

  it('delivers each chunk before the next is made', async () => {
    let release = () => {};
    async function* events() {
      yield 'data: one\n\n';
      await new Promise<void>((resolve) => (release = resolve));
      yield 'data: two\n\n';
    }
    const response = await get({ status: 200, contentType: 'text/event-stream', body: events() }, coding);
    const decoded = response.pipe(coding === 'br' ? createBrotliDecompress() : createGunzip());
    expect(String(await once(decoded, 'data'))).toBe('data: one\n\n');
    release();
    expect(String(await buffer(decoded))).toBe('data: two\n\n');
  });

  it('ends its source once when the client leaves', async () => {
    const cleanUp = vi.fn();
    async function* endlessText() {
      try {
        for (;;) yield randomBytes(1000).toString('hex');
      } finally {
        cleanUp();
      }
    }
    const response = await get(text(endlessText()), coding);
    await once(response, 'data');
    response.destroy();
    await vi.waitFor(() => expect(cleanUp).toHaveBeenCalledOnce(), { timeout: 10_000 });
  });

  it('keeps large and empty chunks whole', async () => {
    const chunks = [randomBytes(300_000), Buffer.alloc(0), randomBytes(70_000)];
    const body = (async function* () {
      yield* chunks;
    })();
    expect(decoders[coding](await buffer(await get(text(body), coding))).equals(Buffer.concat(chunks))).toBe(true);
  });

  it('reads one chunk for each that is asked for', async () => {
    const { source, compressed } = endless();
    await compressed.next();
    await compressed.next();
    await compressed.return?.();
    expect(source.next).toHaveBeenCalledTimes(2);
  });

  it('passes on a return before the first chunk, once', async () => {
    const { source, compressed } = endless();
    await compressed.return?.();
    expect(await compressed.next()).toEqual({ done: true, value: undefined });
    expect([source.next.mock.calls.length, source.return.mock.calls.length]).toEqual([0, 1]);
  });

  it('passes on a return while the source is waiting', async () => {
    const { source, compressed } = endless();
    source.next.mockReturnValue(new Promise(() => {}));
    void compressed.next();
    await compressed.return?.();
    expect(source.return).toHaveBeenCalledOnce();
  });

  it('fails when its source does, rather than look complete', async () => {
    const { source, compressed } = endless();
    source.next.mockRejectedValue(new Error('The disk failed'));
    await expect(compressed.next()).rejects.toThrow('The disk failed');
  });
});
