import { threadId } from 'node:worker_threads';
import { HttpError } from '../../../src/runtime/http-error.js';

// Node's own type stripping cannot run an enum, so this shows that tsx does the loading.
enum Base {
  Two = 2,
}

export const double = async (value: number) => value * Base.Two;
export const thread = () => threadId;
export const size = (buffer: ArrayBuffer) => buffer.byteLength;
export const exit = () => process.exit(1);

export function fail(status?: number) {
  throw status ? new HttpError(status, 'Not an image') : new RangeError('Too large');
}

/** Sets `flag[0]`, then blocks until `flag[1]` is set. */
export function block(flag: Int32Array) {
  Atomics.store(flag, 0, 1);
  while (Atomics.load(flag, 1) === 0) Atomics.wait(flag, 1, 0, 10);
  return 'released';
}
