/** Named values as a query, a form or a `Cookie` header holds them. */
import type { Limits } from '../contract/model.js';
import { decodeText } from './charset.js';
import type { Parsed } from './convert.js';
import { Refusal } from './refusal.js';

export type FieldValue = string | Blob | Parsed;

export interface Fields {
  /** By decoded name. Values are still encoded, because a list is split before it is decoded. */
  values: Map<string, FieldValue[]>;
  /** Throws a `URIError` for broken percent-encoding. */
  decode: (raw: string) => string;
}

export const asItIs = (raw: string): string => raw;

export function decodePath(raw: string): string {
  return raw.includes('%') ? decodeURIComponent(raw) : raw;
}

function decodeForm(raw: string): string {
  return decodePath(raw.includes('+') ? raw.replaceAll('+', ' ') : raw);
}

/** For forms from pages in a legacy charset, whose escapes stand for that charset's bytes. */
export function formDecoder(charset: string | undefined): Fields['decode'] {
  if (charset === undefined || charset === 'utf-8') return decodeForm;
  return (raw) => {
    const bytes = raw
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    const text = decodeText(Buffer.from(bytes, 'latin1'), charset);
    if (text === undefined) throw new URIError('URI malformed');
    return text;
  };
}

export function leniently(decode: Fields['decode'], raw: string): string {
  try {
    return decode(raw);
  } catch {
    return raw;
  }
}

export function addField({ values }: Fields, name: string, value: FieldValue): void {
  const earlier = values.get(name);
  if (earlier) earlier.push(value);
  else values.set(name, [value]);
}

export interface PairFormat {
  separator: string;
  decode: Fields['decode'];
  /** For a request with too many. */
  status: number;
}

export const QUERY: PairFormat = { separator: '&', decode: decodeForm, status: 400 };

export function parsePairs(text: string, { separator, decode, status }: PairFormat, limits: Limits): Fields {
  const fields: Fields = { values: new Map(), decode };
  for (let start = 0, count = 0; start < text.length; ) {
    const found = text.indexOf(separator, start);
    const end = found < 0 ? text.length : found;
    if (end > start) {
      if (++count > limits.parts) throw Refusal.overLimit(status, 'Too many parameters', limits, 'parts');
      const pair = text.slice(start, end);
      const equals = pair.indexOf('=');
      // A broken name is no declared one, and undeclared parameters are ignored.
      addField(
        fields,
        leniently(decode, equals < 0 ? pair : pair.slice(0, equals)),
        equals < 0 ? '' : pair.slice(equals + 1),
      );
    }
    start = end + 1;
  }
  return fields;
}

/** Other applications on a host set cookies too, so nothing in this header is malformed. */
export function parseCookies(header: string): Fields {
  const fields: Fields = { values: new Map(), decode: (raw) => leniently(decodePath, raw) };
  for (const pair of header.split(';')) {
    const equals = pair.indexOf('=');
    if (equals < 0) continue;
    const value = pair.slice(equals + 1).trim();
    const isQuoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
    addField(fields, fields.decode(pair.slice(0, equals).trim()), isQuoted ? value.slice(1, -1) : value);
  }
  return fields;
}
