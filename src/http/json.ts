/** JSON from a client: never nested past the limit, and with no integer rounded. */
import { randomUUID } from 'node:crypto';
import { isRecord, setOwn } from '../contract/record.js';
import type { Loc } from '../schema/fault.js';
import { complaints } from '../schema/messages.js';
import type { Reading } from './reading.js';

/** Past this length, nesting is measured before parsing, which could otherwise fill the heap with empty arrays. */
const LONG_TEXT = 256 * 1024;
const [QUOTE, BACKSLASH, MINUS, ZERO, NINE] = [0x22, 0x5c, 0x2d, 0x30, 0x39];

/** Whether a value is nested within `depth`, and has no number so large that it may have been rounded. */
export function isOrdinary(value: unknown, depth: number, largest: number): boolean {
  if (typeof value === 'object') return value === null || holdsOrdinary(value, depth, largest);
  return typeof value !== 'number' || Math.abs(value) <= largest;
}

/** Apart from `isOrdinary`, so that a scalar costs no call. */
function holdsOrdinary(holder: object, depth: number, largest: number): boolean {
  if (depth === 0) return false;
  if (Array.isArray(holder)) {
    for (let index = 0; index < holder.length; index++)
      if (!isOrdinary(holder[index], depth - 1, largest)) return false;
    return true;
  }
  for (const key in holder) if (!isOrdinary((holder as Record<string, unknown>)[key], depth - 1, largest)) return false;
  return true;
}

/** Finds the integers of 16 characters or more, or gives `undefined` if the text is nested too deep. */
function scan(text: string, limit: number): [start: number, end: number][] | undefined {
  const spans: [number, number][] = [];
  const number = /[-+.\deE]*/y;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === 0x5b || code === 0x7b) {
      if (++depth > limit) return undefined;
    } else if (code === 0x5d || code === 0x7d) {
      depth--;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      number.lastIndex = at;
      number.test(text);
      const end = number.lastIndex;
      if (end - at >= 16 && /^-?\d+$/.test(text.slice(at, end))) spans.push([at, end]);
      at = end - 1;
    }
  }
  return spans;
}

/** The value of an integer's digits, or `undefined` if it would have to be rounded. */
export function exactInteger(digits: string, bigint: boolean): number | bigint | undefined {
  const number = Number(digits);
  if (Number.isSafeInteger(number)) return number;
  if (!Number.isFinite(number)) return undefined;
  if (bigint && digits.length <= 21) return BigInt(digits);
  return String(number) === digits || BigInt(number) === BigInt(digits) ? number : undefined;
}

/** Parses again, with each long integer disguised as a string, so that its digits can be seen. */
function parseExactly(text: string, spans: [number, number][], { faults, bigint }: Reading, loc: Loc): unknown {
  const mark = randomUUID();
  const pieces = spans.map(
    ([start, end], index) => `${text.slice(spans[index - 1]?.[1], start)}"${mark}${text.slice(start, end)}"`,
  );
  const path = [...loc];
  const restore = (value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) {
      faults.add([...path], complaints.infinite);
      return 0;
    }
    if (typeof value === 'string' && value.startsWith(mark)) {
      const exact = exactInteger(value.slice(mark.length), bigint);
      if (exact === undefined) faults.add([...path], complaints.tooLarge);
      return exact ?? 2 ** 53;
    }
    const at = (key: string | number, item: unknown): unknown => {
      path.push(key);
      const restored = restore(item);
      path.pop();
      return restored;
    };
    if (Array.isArray(value)) return value.map((item, index) => at(index, item));
    if (isRecord(value)) for (const key of Object.keys(value)) setOwn(value, key, at(key, value[key]));
    return value;
  };
  return restore(JSON.parse(pieces.join('') + text.slice(spans.at(-1)?.[1])));
}

/** V8's own message may quote the text, which may hold a password. */
function reasonOf(error: unknown, text: string): string {
  if (text.slice(0, 4).includes('\0')) return 'it looks like UTF-16. Send UTF-8, or declare the charset';
  const message = error instanceof Error ? error.message : '';
  const position = /^[^"]* at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return `unexpected input at position ${position}`;
  return message.startsWith('Unexpected end') ? 'it ends too soon' : 'unexpected token';
}

/** Gives `undefined`, after adding a fault, if there is no value to go on with. */
export function parseJson(text: string, reading: Reading, loc: Loc): unknown {
  const { depth } = reading.limits;
  if (text.length < LONG_TEXT || scan(text, depth)) {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (error) {
      reading.faults.add(loc, complaints.badJson(reasonOf(error, text)));
      return undefined;
    }
    if (isOrdinary(value, depth, Number.MAX_SAFE_INTEGER)) return value;
    const spans = scan(text, depth);
    if (spans) return parseExactly(text, spans, reading, loc);
  }
  reading.faults.add(loc, complaints.tooDeep(depth));
  return undefined;
}
