import type { Limits, Operation } from '../contract/model.js';
import type { Authenticate } from './authenticate.js';
import type { Injected, Needs } from './wiring.js';

/** An operation with all that the app has been given for it. To openapi-backend, it is the operation. */
export interface Route {
  operationId: string;
  method: string;
  path: string;
  operation: Operation;
  limits: Limits;
  bigint: boolean;
  authenticate: Authenticate | undefined;
  /** For the `WWW-Authenticate` of a 401. */
  challenge: string | undefined;
  guards: Needs;
  handler: Injected;
  isMock: boolean;
}
