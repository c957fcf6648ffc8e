import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { rateLimit, redisStore } from 'keelson/rate-limit';
import { createClient } from 'redis';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { serve } from '../serve.js';

// These tests freeze and kill Redis, so they have a server of their own.
const folder = mkdtempSync(join(tmpdir(), 'keelson-redis-'));
const path = join(folder, 'redis.sock');
const patiently = { timeout: 20_000 };
let server: ChildProcess;

async function startRedis() {
  server = spawn('redis-server', ['--port', '0', '--unixsocket', path, '--save', '', '--dir', folder]);
  let output = '';
  server.stdout?.on('data', (chunk) => (output += chunk));
  await once(server, 'spawn');
  await vi.waitFor(() => expect(output).toMatch(/ready to accept connections/i), patiently);
}

async function stopRedis() {
  server.kill('SIGKILL');
  await once(server, 'exit');
}

beforeAll(startRedis);
afterAll(async () => {
  await stopRedis();
  rmSync(folder, { recursive: true });
});

const clients = {
  async ioredis() {
    const client = new Redis(path).on('error', () => {});
    onTestFinished(() => client.disconnect());
    return client;
  },
  async redis() {
    const client = createClient({ socket: { path, tls: false } }).on('error', () => {});
    onTestFinished(() => client.destroy());
    return await client.connect();
  },
};

describe.each(['ioredis', 'redis'] as const)('the Redis store, through %s', (library) => {
  const connect = async () => redisStore(await clients[library](), { prefix: `${library}:` });
  const status = async (url: string) => (await fetch(url)).status;

  async function serveLimited(name: string, limit: number, timeoutMs: number) {
    const guard = rateLimit({ name, limit, windowMs: 3_600_000, store: await connect(), timeoutMs });
    return (await serve({ guards: { app: [guard] } })).thing;
  }

  it('lets exactly 10 of 100 simultaneous requests through two apps', async () => {
    const urls = [await serveLimited('shared', 10, 20_000), await serveLimited('shared', 10, 20_000)];
    const found = await Promise.all(Array.from({ length: 100 }, (_, index) => status(urls[index % 2])));
    expect(found.sort()).toEqual([...Array(10).fill(200), ...Array(90).fill(429)]);
    expect((await fetch(urls[0])).headers.get('retry-after')).toMatch(/^3[56]\d\d$/);
  });

  it('refunds one hit, and resets all', async () => {
    const store = await connect();
    const take = () => store.take('key', { limit: 5, windowMs: 60_000 });
    const first = (await take()) as { hit: string };
    await take();
    await store.refund('key', first.hit);
    expect(await take()).toMatchObject({ remaining: 3 });
    await store.reset('key');
    expect(await take()).toMatchObject({ remaining: 4 });
  });

  it('forgets a hit after its window, and leaves no key behind', async () => {
    const [store, observer] = [await connect(), await clients.ioredis()];
    await store.take('sliding', { limit: 2, windowMs: 50 });
    await store.take('sliding', { limit: 2, windowMs: 60_000 });
    await expect.poll(() => store.take('sliding', { limit: 2, windowMs: 50 }), patiently).toHaveProperty('hit');
    await expect.poll(() => observer.exists(`${library}:sliding`), patiently).toBe(0);
  });

  it('answers 503 while Redis is frozen or gone, and recovers', async () => {
    const url = await serveLimited('outage', 1000, 200);
    server.kill('SIGSTOP');
    expect(await status(url)).toBe(503);
    server.kill('SIGCONT');
    await expect.poll(() => status(url), patiently).toBe(200);
    await stopRedis();
    expect(await status(url)).toBe(503);
    await startRedis();
    await expect.poll(() => status(url), patiently).toBe(200);
  });
});
