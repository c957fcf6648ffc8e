import { STATUS_CODES } from 'node:http';
import type { Fault } from '../schema/fault.js';

export interface HttpErrorOptions extends ErrorOptions {
  headers?: Record<string, string | number | string[]>;
}

/**
 * Ends a request with a status and `{"detail": ...}`. Throw it from a handler, provider, verifier or middleware.
 *
 * @example
 * throw new HttpError(429, 'Too many attempts', { headers: { 'retry-after': 30 } });
 */
export class HttpError extends Error {
  override name = 'HttpError';
  readonly status: number;
  /** Any JSON value. Default: the status's usual phrase. */
  readonly detail: unknown;
  readonly headers: Record<string, string | number | string[]>;

  constructor(status: number, detail?: unknown, options?: HttpErrorOptions) {
    if (!Number.isInteger(status) || status < 300 || status > 599) {
      throw new RangeError(`An HttpError's status is from 300 to 599, not ${String(status)}.`);
    }
    const phrase = STATUS_CODES[status] ?? 'Error';
    // A refusal is an answer rather than a bug, and its stack would cost more than the rest of the request.
    const { stackTraceLimit } = Error;
    if (status < 500) Error.stackTraceLimit = 0;
    super(typeof detail === 'string' ? detail : phrase, options);
    Error.stackTraceLimit = stackTraceLimit;
    this.status = status;
    this.detail = detail ?? phrase;
    this.headers = options?.headers ?? {};
  }
}

/**
 * A request that breaks the contract. Its status is 422, or 400 where the operation declares that and no 422.
 *
 * @example
 * throw new ValidationError([{ type: 'value_error', loc: ['body', 'coupon'], msg: 'This coupon has expired' }]);
 */
export class ValidationError extends HttpError {
  override name = 'ValidationError';
  declare readonly detail: Fault[];

  constructor(faults: Fault[], status: 400 | 422 = 422) {
    super(status, faults);
  }
}
