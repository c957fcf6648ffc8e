import type { NamedSchemas, Schema } from '../contract/model.js';
import { isRecord, setOwn } from '../contract/record.js';
import { possiblePartsOf } from './structure.js';

export type DateFormat = 'date' | 'date-time';

/** How a `Date` is written under these schemas. */
export function dateFormatOf(schemas: NamedSchemas, given: readonly Schema[]): DateFormat {
  const formats = given.flatMap((schema) => possiblePartsOf(schemas, schema)).map((part) => part.format);
  return formats.includes('date') && !formats.includes('date-time') ? 'date' : 'date-time';
}

/**
 * The outer layer of a handler's value as JSON data. Where `JSON.stringify` would make a value up (`null` for `NaN`,
 * `{}` for a `Map` or a promise), this throws.
 */
export function toPlain(value: unknown, dateFormat: () => DateFormat): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value === 'number' && !Number.isFinite(value)) throw new TypeError(`JSON cannot hold ${value}.`);
  if (!isRecord(value)) return value;
  if (value instanceof Date) return dateFormat() === 'date' ? value.toISOString().slice(0, -14) : value.toISOString();
  if (typeof value.toJSON === 'function') return value.toJSON();
  if (Symbol.asyncIterator in value) throw new TypeError('JSON cannot hold a stream.');
  if (Symbol.toStringTag in value) throw new TypeError(`JSON cannot hold a ${String(value[Symbol.toStringTag])}.`);
  return value;
}

/** A handler's field, which may come from a getter of its class, but never from `Object.prototype`. */
export function fieldOf(object: Record<string, unknown>, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(object, name) ? undefined : object[name];
}

function stringifyWithBigints(value: unknown): string {
  const mark = crypto.randomUUID();
  const json = JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${mark}${item}` : item));
  return json.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

/** Writes plain data, with a `bigint` as its digits. */
export function stringify(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return stringifyWithBigints(value);
  }
}

/** A copy of plain data that shares nothing with it. */
export function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isRecord(value)) return value;
  const copy = {};
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, copyOf(item));
  return copy;
}
