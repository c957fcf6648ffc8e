import { getOwn, isRecord, mapValues } from '../../contract/record.js';
import { randomMark } from '../json.js';
import type { Conversion, Conversions, TextLayout } from '../plan.js';
import { convertScalar } from '../scalars.js';

/** Gives a `bigint` for each integer that a number would round. */
function parseExactJson(text: string): unknown {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const mark = randomMark();
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?[1-9]\d{15,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_key, item: unknown) =>
    typeof item === 'string' && item.startsWith(mark) ? BigInt(item.slice(mark.length)) : item,
  );
}

/** Gives each scalar the type of its schema. One that does not fit is left as it is. */
function convert(value: unknown, given: (Conversion | undefined)[], named: Conversions, isText = false): unknown {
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
  const { to } = parts.find((part) => part.to === 'bigint') ?? parts.find((part) => part.to) ?? {};
  if (typeof value === 'string') return isText ? convertScalar(value, to) : value;
  if (typeof value === 'bigint') return to === 'bigint' ? value : Number(value);
  return typeof value === 'number' && to === 'bigint' && Number.isInteger(value) ? BigInt(value) : value;
}

/** For generated clients: reads JSON that holds `bigint`s, and headers that hold arrays or objects. */
export function parseConverted(text: string, { form, conversion }: TextLayout, named: Conversions): unknown {
  if (form === undefined) return convert(parseExactJson(text), [conversion], named);
  const items = text === '' ? [] : text.split(',').map((item) => item.trim());
  const pairs =
    form === 'pairs'
      ? items.flatMap((item, index) => (index % 2 ? [] : [[item, items[index + 1]]]))
      : items.map((item) => item.split(/=(.*)/));
  return convert(form === 'list' ? items : Object.fromEntries(pairs), [conversion], named, true);
}
