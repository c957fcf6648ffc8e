/** What each thread of a pool runs. */
import { workerData } from 'piscina';
import type { HttpError } from '../../runtime/http-error.js';
import { importModule } from './import-module.js';

export interface Task {
  /** Without a name, the task only loads the module. */
  name?: string;
  input?: unknown;
}

export type Outcome = { value: unknown } | { refusal: Pick<HttpError, 'name' | 'status' | 'detail' | 'headers'> };

let loading: Promise<Record<string, unknown>> | undefined;

export default async function perform({ name, input }: Task): Promise<Outcome> {
  loading ??= importModule(workerData);
  const exports = await loading;
  if (name === undefined) return { value: undefined };
  const work = Object.hasOwn(exports, name) ? exports[name] : undefined;
  if (typeof work !== 'function') throw new TypeError(`${workerData} exports no function named ${name}.`);
  try {
    return { value: await work(input) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // An error loses its class and its fields on the way to another thread.
    return { refusal: { name: error.name, status: error.status, detail: error.detail, headers: error.headers } };
  }
}

function isRefusal(error: unknown): error is HttpError {
  return (
    error instanceof Error && (error.name === 'HttpError' || error.name === 'ValidationError') && 'status' in error
  );
}
