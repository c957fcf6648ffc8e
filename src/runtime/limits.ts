import type { Limits } from '../contract/model.js';

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 4 * MIB,
  uploadBytes: 100 * MIB,
  depth: 128,
  parts: 1000,
  errors: 100,
  stallMs: 30_000,
  messageBytes: MIB,
};

/** Beyond these, the call stack would overflow, or a timer would fire at once. */
const CEILINGS: Partial<Limits> = { depth: 500, stallMs: 2 ** 31 - 1 };

/** Later layers win. */
export function mergeLimits(...layers: (Partial<Limits> | undefined)[]): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    if (!Object.hasOwn(limits, name)) {
      throw new TypeError(`There is no limit named ${name}. The limits are ${Object.keys(limits).join(', ')}.`);
    }
    if (value === undefined) continue;
    const ceiling = CEILINGS[name as keyof Limits] ?? Number.MAX_SAFE_INTEGER;
    if (!Number.isInteger(value) || value < 1 || value > ceiling) {
      throw new RangeError(`limits.${name} is a whole number from 1 to ${ceiling}, not ${String(value)}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}
