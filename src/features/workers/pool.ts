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
  /** Threads kept alive. From 1, the module is loaded at start, and a broken one stops the start. Default: 0. */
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
type Arguments<Function> = Function extends () => unknown
  ? [input?: Function extends (input: infer Input) => unknown ? Input : never, options?: RunOptions]
  : [input: Function extends (input: infer Input) => unknown ? Input : never, options?: RunOptions];
type Result<Function> = Function extends (input: never) => infer Value ? Received<Awaited<Value>> : never;
type Received<Value> = Value extends Buffer ? Uint8Array : Value;

/** Runs a module's exported functions, which take at most one argument, on other threads. */
export interface WorkerPool<Module> {
  run<Name extends keyof WorkOf<Module>>(
    name: Name,
    ...rest: Arguments<WorkOf<Module>[Name]>
  ): Promise<Result<WorkOf<Module>[Name]>>;
}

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
  return provide({ scope: 'app' }, async function* () {
    const {
      minThreads = 0,
      maxThreads = Math.max(1, minThreads, availableParallelism() - 1),
      maxQueue = 1000,
    } = options;
    const { Piscina } = await import('piscina');
    const threads = new Piscina<Task, Outcome>({
      filename: THREAD,
      workerData: locate(module),
      minThreads,
      maxThreads,
      idleTimeout: IDLE_MS,
      // A thread that waits on an atomic runs no timers and flushes no output between tasks.
      atomics: 'disabled',
      // Keelson's own thread module is TypeScript when Keelson runs from its source.
      execArgv: isTypeScript(THREAD) ? ['--require', createRequire(import.meta.url).resolve('tsx/cjs')] : [],
    });
    // A thread that dies between tasks is replaced. Unheard, its error would end the process.
    threads.on('error', (error: Error) => process.emitWarning(error));
    try {
      if (minThreads > 0) await threads.run({});
      yield { run: runner(threads, maxThreads + maxQueue) } as WorkerPool<Module>;
    } finally {
      await threads.destroy();
    }
  });
}

function runner(
  threads: Piscina<Task, Outcome>,
  capacity: number,
): (name: string, input?: unknown, options?: RunOptions) => Promise<unknown> {
  let unfinished = 0;
  return async (name, input, { signal, transfer } = {}) => {
    if (unfinished >= capacity) throw new HttpError(503, 'The server is busy', { headers: { 'retry-after': 1 } });
    unfinished++;
    try {
      const outcome = await threads.run({ name, input }, { signal, transferList: transfer as never });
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
