import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type App, createApp, HttpError, provide } from 'keelson';
import { type WorkerPool, type WorkerPoolOptions, workerPool } from 'keelson/workers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { spec } from '../serve.js';

type Work = typeof import('./work.js');

const folder = mkdtempSync(join(tmpdir(), 'keelson workers é-'));
const apps: App[] = [];
let pool: WorkerPool<Work>;

async function start(module: URL | string, options?: WorkerPoolOptions) {
  const pools: WorkerPool<Work>[] = [];
  const use = { pool: workerPool<Work>(module, options) };
  const guards = { app: [provide({ scope: 'app', use }, ({ pool }) => pools.push(pool))] };
  apps.push(await createApp({ spec, guards, unimplemented: '501', logger: false }));
  return pools[0];
}

function write(name: string, source: string) {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

async function blockThread(signal?: AbortSignal) {
  const flag = new Int32Array(new SharedArrayBuffer(8));
  const result = pool.run('block', flag, { signal });
  await expect.poll(() => flag[0], { timeout: 30_000 }).toBe(1);
  return { result, release: () => Atomics.store(flag, 1, 1) };
}

beforeAll(async () => {
  pool = await start(new URL('./work.js', import.meta.url), { maxThreads: 1, maxQueue: 1 });
});

afterAll(async () => {
  await Promise.all(apps.map((app) => app.close()));
  rmSync(folder, { recursive: true });
});

it('runs the exports of a TypeScript module on another thread', async () => {
  expect(await pool.run('double', 21)).toBe(42);
  expect(await pool.run('thread')).toBeGreaterThan(0);
});

it('runs built JavaScript', async () => {
  const built = await start(write('built.mjs', 'export const double = (value) => value * 2;'));
  expect(await built.run('double', 4)).toBe(8);
});

it('moves a transferred buffer', async () => {
  const buffer = new ArrayBuffer(16);
  expect([await pool.run('size', buffer, { transfer: [buffer] }), buffer.byteLength]).toEqual([16, 0]);
});

it('passes on errors, and keeps the status of an HttpError', async () => {
  await expect(pool.run('fail')).rejects.toThrow('Too large');
  const refusal = await pool.run('fail', 400).catch((error) => error);
  expect(refusal).toBeInstanceOf(HttpError);
  expect(refusal).toMatchObject({ status: 400, detail: 'Not an image' });
  await expect(pool.run('constructor' as never)).rejects.toThrow('exports no function named constructor.');
});

it('refuses a task with 503 when the queue is full', async () => {
  const { result, release } = await blockThread();
  const queued = pool.run('double', 1);
  await expect(pool.run('double', 2)).rejects.toMatchObject({ status: 503 });
  release();
  expect([await result, await queued]).toEqual(['released', 2]);
});

it('ends a running task on abort, and goes on with the queue', async () => {
  const controller = new AbortController();
  const { result } = await blockThread(controller.signal);
  const queued = pool.run('double', 1);
  controller.abort(new Error('The client left'));
  await expect(result).rejects.toThrow('The client left');
  expect(await queued).toBe(2);
});

it('replaces a thread that dies', async () => {
  await expect(pool.run('exit')).rejects.toThrow('exited with code: 1');
  expect(await pool.run('double', 2)).toBe(4);
});

it('stops the start for a missing module, and with minThreads for a broken one', async () => {
  await expect(start(join(folder, 'absent.js'))).rejects.toThrow('absent.js does not exist.');
  await expect(start(write('broken.mjs', 'throw new Error("No GPU");'), { minThreads: 1 })).rejects.toThrow('No GPU');
});
