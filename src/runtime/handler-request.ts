import type { Reading } from '../http/reading.js';
import { Faults } from '../schema/fault.js';
import type { Call } from './call.js';
import type { ApiRequest } from './exchange.js';
import type { Route } from './route.js';

/** What a handler gets. The providers of a verifier see it before validation has filled it in. */
export class HandlerRequest implements ApiRequest {
  readonly operationId: string;
  path: Record<string, unknown> = {};
  query: Record<string, unknown> = {};
  headers: Record<string, unknown>;
  cookies: Record<string, unknown> = {};
  body: unknown = undefined;
  contentType: string | undefined = undefined;
  auth: Record<string, unknown> = {};
  // Out of sight, so that a request can be logged or spread.
  readonly #call: Call;
  readonly #reading: Reading;

  constructor(call: Call, { operationId, limits, bigint }: Route) {
    this.operationId = operationId;
    this.headers = call.headers;
    this.#call = call;
    this.#reading = { limits, bigint, faults: new Faults(limits.errors) };
  }

  get signal(): AbortSignal {
    return this.#call.signal;
  }

  get raw(): Call {
    return this.#call;
  }

  get reading(): Reading {
    return this.#reading;
  }
}
