import type { Conversion } from './plan.js';

/** Text that does not spell the type is left as it is. */
export function convertScalar(text: string, to: Conversion['to']): unknown {
  if (to === 'boolean') return /^(true|false)$/i.test(text) ? text.length === 4 : text;
  if (to === 'bigint') return /^-?\d+$/.test(text) ? BigInt(text) : text;
  return to && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}
