/** The server under test, in a process of its own. It tells its parent its URL, and then its health when asked. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createApp, type Handler, inject, provide } from '../../src/index.js';

export interface Health {
  heapMegabytes: number;
  residentMegabytes: number;
  peakMegabytes: number;
  openSessions: number;
  errors: number;
}

const json = (schema: object): object => ({ content: { 'application/json': { schema } } });
const ok = (response: object): object => ({ responses: { 200: { description: 'OK', ...response } } });
const post = (operationId: string, requestBody: object): object => ({
  post: { operationId, requestBody, ...ok(json({})) },
});
const list = (items: object, more = {}): object => json({ type: 'array', items, ...more });
const tree = { $ref: '#/components/schemas/Tree' };
const branch = (name: string): object => ({
  type: 'object',
  allOf: [{ properties: { kids: { type: 'array', items: tree } } }, { required: [name] }],
});
const events = { content: { 'text/event-stream': { 'x-itemSchema': { type: 'object' } } } };
const upload = { type: 'object', properties: { file: { type: 'string', format: 'binary' } } };

const spec = {
  openapi: '3.1.0',
  info: { title: 'Soak', version: '1' },
  paths: {
    '/any': post('any', json({})),
    '/impatient': post('impatient', json({})),
    '/unique': post('unique', list({ type: 'object' }, { uniqueItems: true })),
    '/trees': post('trees', list(tree)),
    '/strings': post('strings', list({ type: 'string' })),
    '/upload': post('upload', { content: { 'multipart/form-data': { schema: upload } } }),
    '/quiet': { get: { operationId: 'quiet', ...ok(events) } },
    '/endless': { get: { operationId: 'endless', ...ok(events) } },
  },
  components: { schemas: { Tree: { anyOf: [branch('left'), branch('right')] } } },
};

const counts = { openSessions: 0, errors: 0 };
const session = provide({}, function* () {
  counts.openSessions++;
  try {
    yield;
  } finally {
    counts.openSessions--;
  }
});

async function* quiet(signal: AbortSignal): AsyncGenerator<object> {
  yield { hello: true };
  await once(signal, 'abort');
}

async function* endless(): AsyncGenerator<object> {
  for (let count = 0; ; count++) yield { count, text: 'x'.repeat(1000) };
}

const accept: Handler = () => ({ status: 200, body: {} });
const app = await createApp({
  spec,
  limits: { operations: { impatient: { stallMs: 2000 } } },
  logger: { info() {}, warn() {}, error: (fields) => console.error(++counts.errors, fields) },
  handlers: {
    ...{ any: accept, impatient: accept, unique: accept, trees: accept, strings: accept },
    quiet: inject({ session }, ({ signal }) => ({ status: 200, body: quiet(signal) })),
    endless: inject({ session }, () => ({ status: 200, body: endless() })),
    async upload({ body }) {
      const hash = createHash('sha256');
      for await (const chunk of (body as { file: File }).file.stream()) hash.update(chunk);
      return { status: 200, body: hash.digest('hex') };
    },
  },
});

process.on('disconnect', () => process.exit());
process.on('message', () => {
  globalThis.gc?.();
  const { heapUsed, external, rss } = process.memoryUsage();
  const health: Health = {
    heapMegabytes: (heapUsed + external) / 2 ** 20,
    residentMegabytes: rss / 2 ** 20,
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
    ...counts,
  };
  process.send?.(health);
});
process.send?.((await app.listen({ port: 0 })).url);
