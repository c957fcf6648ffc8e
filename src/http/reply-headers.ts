import type { Parameter } from '../contract/model.js';
import { isRecord, setOwn } from '../contract/record.js';
import { complaints } from '../schema/messages.js';
import { type Output, ReplyError } from '../schema/output.js';
import { stringify } from '../schema/plain.js';
import { isHeaderName, isHeaderValue } from './headers.js';

export type HeaderMap = Record<string, string | string[]>;

function undeclaredText(name: string, value: unknown): string {
  if (value instanceof Date) return value.toUTCString();
  if (typeof value === 'object' || typeof value === 'function') {
    throw new ReplyError(`header.${name}: an undeclared header is a string, a number, a boolean or a Date`);
  }
  return String(value);
}

function declaredText({ name, schema, explode, media }: Parameter, given: unknown, output: Output): string {
  const isHttpDate = given instanceof Date && (name === 'last-modified' || name === 'expires');
  const asHttpDate = isHttpDate && output.judge.accepts(schema, given.toUTCString(), 'reply');
  const value = output.check(schema, asHttpDate ? given.toUTCString() : given, ['header', name]);
  if (media?.kind === 'json') {
    return stringify(value).replace(
      /[^\x20-\x7e]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  }
  if (!isRecord(value)) return String(value ?? '');
  return Object.entries(value)
    .map((pair) => pair.join(explode ? '=' : ','))
    .join();
}

/** Checks a reply's headers against the declared ones, and writes them as text under lower-case names. */
export function writeHeaders(given: Record<string, unknown>, declared: Parameter[], output: Output): HeaderMap {
  const headers: HeaderMap = {};
  for (const [key, value] of Object.entries(given)) {
    const name = key.toLowerCase();
    // Framing is the server's. A handler that passes on another response's headers must not change it.
    if (value === undefined || name === 'transfer-encoding') continue;
    const parameter = declared.find((each) => each.name === name);
    if (!parameter && value === null) continue;
    const write = (item: unknown): string =>
      parameter ? declaredText(parameter, item, output) : undeclaredText(name, item);
    let text: string | string[];
    if (!Array.isArray(value) || (parameter && name !== 'set-cookie')) text = write(value);
    else
      text = parameter && output.judge.accepts(parameter.schema, value, 'reply') ? value.map(String) : value.map(write);
    if (!isHeaderName(name) || ![text].flat().every(isHeaderValue)) {
      throw new ReplyError(`header ${JSON.stringify(name)}: it holds a character that a header cannot`);
    }
    setOwn(headers, name, text);
  }
  const missing = declared.filter(
    ({ name, required }) => required && name !== 'content-length' && !Object.hasOwn(headers, name),
  );
  if (missing.length > 0)
    throw ReplyError.of(missing.map(({ name }) => ({ loc: ['header', name], ...complaints.missing })));
  return headers;
}
