import type { Limits } from '../contract/model.js';

/** A request that cannot be read at all, as opposed to one with faults in its values. It becomes an `HttpError`. */
export class Refusal extends Error {
  override name = 'Refusal';
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }

  static overLimit(status: number, what: string, limits: Limits, name: keyof Limits): Refusal {
    return new Refusal(status, `${what}: the limit is ${limits[name]} (limits.${name})`);
  }
}
