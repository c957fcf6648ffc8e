import type { Limits } from '../contract/model.js';
import type { Faults } from '../schema/fault.js';

/** What every reader of one request shares. */
export interface Reading {
  readonly limits: Limits;
  readonly faults: Faults;
  readonly bigint: boolean;
}
