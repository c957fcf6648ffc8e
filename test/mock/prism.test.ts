import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import { loadPrism } from '../../src/mock/prism/modules.js';
import { prismGaps, startPrism } from '../../src/mock/prism/start.js';
import { listen } from '../testing/contract/library-server.js';
import { bookshop, caller, folderWith } from './bookshop.js';

const loopback = { host: '127.0.0.1', port: 0 };
const { model } = await loadContract(bookshop);
const prism = await startPrism(model, loopback);
const call = caller(fetch, `${prism.url}/api`);
afterAll(() => prism.close());

describe('Prism', () => {
  it("serves the real server's URLs, with the first example that fits", async () => {
    expect((await call('GET /books/1')).body).toEqual({ id: 1, title: 'Emma', added_at: '2020-01-01T00:00:00Z' });
    expect((await call('GET /books/')).body).toHaveProperty('total');
    expect((await call('HEAD /books/1')).status).toBe(200);
    expect((await caller(fetch, prism.url)('GET /books/1')).body.type).toMatch(/prism\/errors#NO_PATH_MATCHED/);
  });

  it('heeds Prefer', async () => {
    const asking = (prefer) => call('GET /books/1', undefined, { prefer });
    expect((await asking('example=odes')).body.title).toBe('Odes');
    expect(await asking('code=404')).toMatchObject({ status: 404, body: { code: expect.any(Number) } });
    expect((await asking('dynamic=true')).body).not.toEqual((await asking('dynamic=true')).body);
  });

  it('takes a valid request, and refuses an invalid or anonymous one', async () => {
    expect((await call('POST /books', { title: 'Kim', price: 19.99 })).status).toBe(201);
    expect((await call('POST /books', { title: '' })).status).toBe(422);
    expect((await call('GET /books/one')).status).toBe(422);
    expect((await call('POST /books', { title: 'Kim' }, {})).status).toBe(401);
  });

  it('allows any origin', async () => {
    const headers = { origin: 'http://app.example', 'access-control-request-method': 'POST' };
    expect(await call('OPTIONS /books', undefined, headers)).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': 'http://app.example' },
    });
  });

  it('serves streams and QUERY, and says that it cannot serve a WebSocket', async () => {
    expect((await call('GET /sales')).body).toBe('7\n7\n7\n');
    expect((await call('QUERY /books')).body).toBe('found');
    expect((await call('GET /chat')).status).toBe(501);
    expect(prismGaps(model)).toEqual(['GET /chat is a WebSocket']);
  });

  it('outlives headers that it cannot parse', async () => {
    expect((await call('GET /books', undefined, { accept: 'a;;;', 'content-type': ';=' })).status).toBeGreaterThan(399);
    expect((await call('GET /books')).status).toBe(200);
  });

  it('sends no callback, and follows no $ref in an example', async () => {
    const seen = [];
    const other = await listen((request, response) => response.end(String(seen.push(request.url))));
    const example = { $ref: `${other.url}/example` };
    const responses = { 200: { description: 'It', content: { 'application/json': { example } } } };
    const callbacks = { done: { [`${other.url}/callback`]: { post: { responses } } } };
    const contract = await loadContract({
      openapi: '3.1.0',
      info: bookshop.info,
      paths: { '/jobs': { post: { responses, callbacks } } },
    });
    const mock = await startPrism(contract.model, loopback);
    onTestFinished(() => mock.close());
    expect((await caller(fetch, mock.url)('POST /jobs')).body).toEqual(example);
    await fetch(`${other.url}/last`);
    expect(seen).toEqual(['/last']);
  });

  it('says how to install it where it is missing', async () => {
    const folder = await folderWith({});
    expect(() => loadPrism([join(folder, 'package.json')])).toThrow('npm install --save-dev @stoplight/prism-cli@5.14');
  });
});

describe('keelson mock', () => {
  it('reloads when a referenced file is edited, and keeps the last good mock after a broken edit', async () => {
    const folder = await folderWith({
      'api.yaml': `swagger: '2.0'\ninfo: { title: T, version: '1' }\nbasePath: /v2\nproduces: [application/json]\npaths: { /word: { get: { responses: { 200: { description: It, schema: { $ref: word.yaml } } } } } }`,
      'word.yaml': 'enum: [first]',
    });
    const child = spawn(process.execPath, [
      '--import',
      'tsx',
      'src/cli/main.ts',
      'mock',
      join(folder, 'api.yaml'),
      '--port',
      '0',
    ]);
    onTestFinished(() => void child.kill());
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    const patient = { timeout: 50_000 };
    await expect.poll(() => output, patient).toContain('listening');
    const word = async () => (await fetch(`${/http:[\d./:]+v2/.exec(output)[0]}/word`)).json();
    expect(await word()).toBe('first');

    await writeFile(join(folder, 'word.yaml'), 'enum: [second');
    await expect.poll(() => output, patient).toMatch(/word\.yaml:\d+:\d+ error[\s\S]*last good mock/);
    expect(await word()).toBe('first');
    await writeFile(join(folder, 'word.yaml'), 'enum: [second]');
    await expect.poll(word, patient).toBe('second');

    child.kill('SIGKILL');
    await once(child, 'exit');
    await expect(word()).rejects.toThrow('fetch failed');
  });
});
