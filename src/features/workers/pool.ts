import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Transferable } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { HttpError, ValidationError } from '../../runtime/http-error.js';
import { type Provider, provide } from '../../runtime/provider.js';
import type { Fault } from '../../schema/fault.js';
import { isTypeScript } from './import-module.js';
import type { Outcome, Task } from './thread.js';

export interface WorkerPoolOptions {
  /** Threads made at start. From 1, a broken module stops the start. Default: 0, so none until the first task. */
  minThreads?: number;
  /** Default: one less than the number of cores, and at least 1. */
  maxThreads?: number;
  /** Tasks that may wait for a thread. One more gets a 503. Default: 1,000. */
  maxQueue?: number;
}

interface RunOptions {
  /** Drops the task if it waits, and ends its thread if it runs. */
  signal?: AbortSignal;
  /** Buffers of the input to move instead of copying. */
  transfer?: readonly Transferable[];
}

type Work = (input: never) => unknown;
type WorkOf<Module> = { [Name in keyof Module & string as Module[Name] extends Work ? Name : never]: Module[Name] };
type Arguments<Run> = Run extends () => unknown
  ? [input?: Run extends (input: infer Input) => unknown ? Input : never, options?: RunOptions]
  : [input: Run extends (input: infer Input) => unknown ? Input : never, options?: RunOptions];
type Result<Run> = Run extends (input: never) => infer Value ? Received<Awaited<Value>> : never;
type Received<Value> = Value extends Buffer ? Uint8Array : Value;

/** Runs a module's exported functions, which take at most one argument, on other threads. */
export interface WorkerPool<Module> {
  run<Name extends keyof WorkOf<Module>>(
    name: Name,
    ...rest: Arguments<WorkOf<Module>[Name]>
  ): Promise<Result<WorkOf<Module>[Name]>>;
}

type Threads = Piscina<Task, Outcome>;

const IDLE_MS = 60_000;
const THREAD = fileURLToPath(new URL(`./thread${extname(import.meta.url)}`, import.meta.url));

/**
 * An app provider of a thread pool. Name the module by its `.js` file, as an import would: if only the `.ts` file
 * exists, that is loaded.
 *
 * @example
 * const images = workerPool<typeof import('./images.js')>(new URL('./images.js', import.meta.url));
 * const thumbnail = await context.images.run('shrink', bytes, { signal });
 */
export function workerPool<Module>(
  module: URL | string,
  options: WorkerPoolOptions = {},
): Provider<WorkerPool<Module>> {
  const { minThreads = 0, maxQueue = 1000 } = options;
  const { maxThreads = Math.max(1, minThreads, availableParallelism() - 1) } = options;
  if (
    ![minThreads, maxQueue, maxThreads - Math.max(1, minThreads)].every((size) => Number.isInteger(size) && size >= 0)
  ) {
    throw new RangeError("A worker pool's sizes are whole numbers, and maxThreads is at least 1 and minThreads.");
  }
  return provide({ scope: 'app' }, async function* () {
    const url = locate(module);
    let started: Promise<Threads> | undefined;
    let closed = false;
    const threads = async (): Promise<Threads> => {
      if (closed) throw new Error('The worker pool has been closed with its app.');
      started ??= startThreads(url, minThreads, maxThreads);
      return started;
    };
    try {
      if (minThreads > 0) await (await threads()).run({});
      yield { run: runner(threads, maxThreads + maxQueue) } as WorkerPool<Module>;
    } finally {
      closed = true;
      await (await started)?.destroy();
    }
  });
}

async function startThreads(url: string, minThreads: number, maxThreads: number): Promise<Threads> {
  const { Piscina } = await import('piscina');
  const threads: Threads = new Piscina({
    filename: THREAD,
    workerData: url,
    // With none, piscina would not replace its last thread after an abort or a crash, and the queue would stand still.
    minThreads: Math.max(1, minThreads),
    maxThreads,
    idleTimeout: IDLE_MS,
    // A thread that waits on an atomic runs no timers and flushes no output between tasks.
    atomics: 'disabled',
    // Keelson's own thread module is TypeScript when Keelson runs from its source.
    execArgv: isTypeScript(THREAD) ? ['--require', createRequire(import.meta.url).resolve('tsx/cjs')] : [],
  });
  // A thread that dies between tasks is replaced. Unheard, its error would end the process.
  return threads.on('error', (error: Error) => process.emitWarning(error));
}

function runner(
  threads: () => Promise<Threads>,
  capacity: number,
): (name: string, input?: unknown, options?: RunOptions) => Promise<unknown> {
  let unfinished = 0;
  return async (name, input, { signal, transfer } = {}) => {
    if (unfinished >= capacity) throw new HttpError(503, 'The server is busy', { headers: { 'retry-after': 1 } });
    unfinished++;
    try {
      const outcome = await (await threads()).run({ name, input }, { signal, transferList: transfer as never });
      if ('value' in outcome) return outcome.value;
      const { status, detail, headers } = outcome.refusal;
      if (outcome.refusal.name === 'ValidationError') throw new ValidationError(detail as Fault[]);
      throw new HttpError(status, detail, { headers });
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      unfinished--;
    }
  };
}

function locate(module: URL | string): string {
  const path = module instanceof URL || module.startsWith('file:') ? fileURLToPath(module) : module;
  const found = [path, path.replace(/\.([cm]?)js$/, '.$1ts')].find((candidate) => existsSync(candidate));
  if (found) return pathToFileURL(found).href;
  throw new Error(`The worker module ${path} does not exist. Name it as new URL('./work.js', import.meta.url).`);
}
