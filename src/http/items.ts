/** The framing of sequential media types: JSON Lines, JSON sequences and server-sent events. */
import type { EventLayout, Media } from '../contract/model.js';
import { isRecord } from '../contract/record.js';
import { stringify } from '../schema/plain.js';

const RECORD_SEPARATOR = '\x1e';
const LINE_BREAK = /\r\n|\r|\n/;

const isSequence = ({ type }: Media): boolean => type.endsWith('json-seq');

export function lineWriter(media: Media): (json: string) => string {
  return isSequence(media) ? (json) => `${RECORD_SEPARATOR}${json}\n` : (json) => `${json}\n`;
}

export function splitLines(media: Media, text: string): string[] {
  return text.split(isSequence(media) ? RECORD_SEPARATOR : '\n').filter((line) => line.trim() !== '');
}

/** A comment, which clients ignore and which keeps proxies from closing a quiet stream. */
export const KEEP_ALIVE = ': keep-alive\n\n';

function eventField(name: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  const text = String(value);
  if (/[\r\n\0]/.test(text)) throw new TypeError(`An event's ${name} cannot hold a line break or a NUL.`);
  return `${name}: ${text}\n`;
}

/** `checked` has been through the schema. An event's `id`, `event` and `retry` leave even if that does not list them. */
export function formatEvent({ envelope, json }: EventLayout, checked: unknown, given: unknown): string {
  const event: Record<string, unknown> = envelope && isRecord(checked) ? checked : { data: checked };
  const framing = envelope && isRecord(given) ? given : {};
  const fields = ['event', 'id', 'retry'].map((name) => eventField(name, event[name] ?? framing[name]));
  const { data } = event;
  const lines =
    data === undefined ? [] : (typeof data === 'string' && !json ? data : stringify(data)).split(LINE_BREAK);
  return `${fields.join('')}${lines.map((line) => `data: ${line}\n`).join('')}\n`;
}

/** The events of a whole body, with their data still as text. */
export function splitEvents(text: string): Record<string, unknown>[] {
  const events: Record<string, unknown>[] = [];
  let event: Record<string, unknown> = {};
  for (const line of [...text.split(LINE_BREAK), '']) {
    const [, name, value = ''] = /^(data|event|id|retry)(?:: ?(.*))?$/s.exec(line) ?? [];
    if (name === 'data') event.data = event.data === undefined ? value : `${event.data}\n${value}`;
    else if (name) event[name] = name === 'retry' && /^\d+$/.test(value) ? Number(value) : value;
    else if (line === '' && Object.keys(event).length > 0) {
      events.push(event);
      event = {};
    }
  }
  return events;
}
