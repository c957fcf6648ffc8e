import { getOwn, isRecord, mapValues } from '../contract/record.js';
import type { Conversion } from './plan.js';

export type Conversions = Record<string, Conversion> | undefined;

function convertScalar(value: unknown, to: Conversion['to']): unknown {
  if (to === 'bigint') return /^-?\d+$/.test(String(value)) ? BigInt(String(value)) : value;
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'string') return value;
  if (to === 'number') return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value) ? Number(value) : value;
  return to === 'boolean' && /^(true|false)$/i.test(value) ? value.length === 4 : value;
}

/** Gives each scalar the type of its schema. One that does not fit is left as it is. */
export function convert(
  value: unknown,
  given: (Conversion | undefined)[],
  named: Conversions,
  isText = false,
): unknown {
  // The branches of a union are gathered first, so that each value is visited once.
  const applying = new Set<Conversion>();
  const gather = (conversion: Conversion | undefined): void => {
    if (!conversion || applying.has(conversion)) return;
    const { when, ref, all } = conversion;
    if (when && isRecord(value) && !when.values.includes(getOwn(value, when.property))) return;
    applying.add(conversion);
    if (ref !== undefined) gather(getOwn(named, ref));
    all?.forEach(gather);
  };
  given.forEach(gather);

  const parts = [...applying];
  const inner = (item: unknown, pick: (part: Conversion) => Conversion | undefined): unknown =>
    convert(item, parts.map(pick), named, isText);
  if (Array.isArray(value)) {
    return value.map((item, index) => inner(item, (part) => part.prefixItems?.[index] ?? part.items));
  }
  if (isRecord(value)) {
    return mapValues(value, (item, key) => inner(item, (part) => getOwn(part.properties, key) ?? part.others));
  }
  if (typeof value === 'string' && !isText) return value;
  return convertScalar(value, (parts.find(({ to }) => to === 'bigint') ?? parts.find(({ to }) => to))?.to);
}
