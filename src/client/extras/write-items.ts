import { stringifyJson } from '../json.js';
import type { EncodedBody, MediaLayout } from '../plan.js';
import { isObject, textOf } from '../styles.js';

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

function encodeItem({ kind, type, events }: MediaLayout, item: unknown): string {
  if (kind === 'lines') return `${type.endsWith('json-seq') ? '\u001e' : ''}${stringifyJson(item)}\n`;
  const fields = events?.envelope && isObject(item) ? item : { data: item };
  const lines = Object.entries(fields).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const text = name === 'data' && events?.json ? stringifyJson(value) : textOf(value);
    return text.split(/\r\n|[\r\n]/).map((line) => `${name}: ${line}\n`);
  });
  return `${lines.join('')}\n`;
}

/** For generated clients: writes JSON Lines or events. An array is sent whole, since few browsers can send a stream. */
export function writeItems(media: MediaLayout, items: unknown, contentType: string): EncodedBody | undefined {
  if (Array.isArray(items)) return { contentType, body: items.map((item) => encodeItem(media, item)).join('') };
  if (!isAsyncIterable(items)) return undefined;
  const iterator = items[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(new TextEncoder().encode(encodeItem(media, value)));
    },
    cancel: async () => void (await iterator.return?.()),
  });
  return { contentType, body };
}
