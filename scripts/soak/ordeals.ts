/** What the server is put through. Each throws if an answer is not the expected one. */
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { connect, type Socket } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const MIB = 2 ** 20;

export async function post(
  url: string,
  chunks: Iterable<string | Buffer>,
  type = 'application/json',
): Promise<[number, string]> {
  const sending = request(url, { method: 'POST', agent: false, headers: { 'content-type': type } });
  Readable.from(chunks).pipe(sending);
  const [response] = (await once(sending, 'response')) as [IncomingMessage];
  // The server may hang up on the rest of a body that it has refused.
  sending.on('error', () => {});
  const body = await text(response);
  sending.destroy();
  return [response.statusCode ?? 0, body];
}

function open(url: string, head: string): Socket {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(head);
  return socket;
}

async function inParallel(width: number, rounds: number, work: () => Promise<void>): Promise<void> {
  for (let round = 0; round < rounds; round++) await Promise.all(Array.from({ length: width }, work));
}

async function refused(url: string, chunks: (string | Buffer)[], status: number, limit: string): Promise<void> {
  const [got, body] = await post(`${url}/any`, chunks);
  assert.deepEqual([got, body.includes(`limits.${limit}`)], [status, true], body);
}

export const ORDEALS: Record<string, (url: string) => Promise<void>> = {
  '50 bodies of 20 MiB': (url) =>
    inParallel(10, 5, () => refused(url, Array(20).fill(Buffer.alloc(MIB, ' ')), 413, 'bodyBytes')),

  '50 bodies just past the limit, sent to their end': (url) =>
    inParallel(10, 5, async () => {
      const head =
        'POST /any HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\n';
      const size = 4 * MIB + 1;
      assert.match(
        await text(open(url, `${head}${size.toString(16)}\r\n${' '.repeat(size)}\r\n0\r\n\r\n`)),
        /^HTTP\/1.1 413 /,
      );
    }),

  '50 bodies nested 2 million deep': (url) =>
    inParallel(10, 5, () => refused(url, ['['.repeat(2e6), ']'.repeat(2e6)], 422, 'depth')),

  '500 stalled bodies': (url) =>
    inParallel(500, 1, async () => {
      const head =
        'POST /impatient HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: 100000\r\n\r\n';
      assert.match(await text(open(url, head + ' '.repeat(50_000))), /^HTTP\/1.1 408 [\s\S]*limits\.stallMs/);
    }),

  '1,000 dropped streams': (url) =>
    inParallel(200, 5, async () => {
      const socket = open(url, 'GET /quiet HTTP/1.1\r\nHost: x\r\n\r\n');
      assert.match(String(await once(socket, 'data')), /^HTTP\/1.1 200 /);
      socket.resetAndDestroy();
    }),

  async 'a slow reader of an endless stream'(url) {
    const socket = open(url, 'GET /endless HTTP/1.1\r\nHost: x\r\n\r\n');
    let bytes = 0;
    for (let step = 0; step < 50; step++) {
      await sleep(100);
      bytes += socket.read(16_384)?.length ?? 0;
    }
    socket.destroy();
    assert.ok(bytes > 100_000, `The stream gave only ${bytes} bytes.`);
  },

  '10 parallel uploads of 90 MiB': (url) =>
    inParallel(10, 1, async () => {
      const content: Buffer[] = Array(90).fill(randomBytes(MIB));
      const digest = content.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest('hex');
      const head = '--edge\r\nContent-Disposition: form-data; name="file"; filename="big"\r\n\r\n';
      const answer = await post(
        `${url}/upload`,
        [head, ...content, '\r\n--edge--\r\n'],
        'multipart/form-data; boundary=edge',
      );
      assert.deepEqual(answer, [200, `"${digest}"`]);
    }),
};
