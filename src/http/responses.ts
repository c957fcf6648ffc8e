import type { Operation } from '../contract/model.js';

/** An exact status beats a range, which beats `default`. */
export function responseFor<Declared>(
  { responses }: { responses: Record<string, Declared> },
  status: number,
): Declared | undefined {
  return responses[status] ?? responses[`${Math.floor(status / 100)}XX`] ?? responses.default;
}

/** The status with which an operation refuses invalid input. */
export function invalidStatusOf({ responses }: Pick<Operation, 'responses'>): 400 | 422 {
  return responses[400] && !responses[422] ? 400 : 422;
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 205 || status === 304 || status < 200;
}
