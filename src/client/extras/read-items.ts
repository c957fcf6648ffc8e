import type { MediaLayout } from '../plan.js';
import type { ServerSentEvent } from '../types.js';

type Chunks = ReadableStream<Uint8Array> | null;

/** The text between separators. Leaving the loop early cancels the stream, which tells the server. */
async function* split(body: Chunks, separator: RegExp): AsyncGenerator<{ text: string; isEnded: boolean }> {
  const reader = body?.getReader();
  if (!reader) return;
  const decoder = new TextDecoder();
  let open = '';
  let afterReturn = false;
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      const chunk = decoder.decode(read.value, { stream: true });
      if (chunk === '') continue;
      const pieces = (afterReturn ? chunk.replace(/^\n/, '') : chunk).split(separator);
      afterReturn = chunk.endsWith('\r');
      const last = pieces.pop();
      for (const piece of pieces) {
        yield { text: open + piece, isEnded: true };
        open = '';
      }
      open += last;
    }
    yield { text: open + decoder.decode(), isEnded: false };
  } finally {
    // A stream that has failed rejects this too, and its own error is already on its way.
    await reader.cancel().catch(() => undefined);
  }
}

/** The texts of JSON Lines, or of a JSON sequence. */
async function* readLines(body: Chunks, isSequence: boolean): AsyncGenerator<string> {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this is the sequence's record separator
  for await (const { text } of split(body, isSequence ? /\u001e/ : /\r\n|[\r\n]/)) {
    if (text.trim()) yield text;
  }
}

async function* readEvents(body: Chunks): AsyncGenerator<ServerSentEvent> {
  let event: ServerSentEvent = {};
  for await (const { text, isEnded } of split(body, /\r\n|[\r\n]/)) {
    if (text === '' && isEnded) {
      if (event.data !== undefined || event.event !== undefined) yield event;
      event = {};
    }
    const [, field, value = ''] = /^([^:]*):? ?(.*)$/s.exec(text) ?? [];
    if (field === 'data') event.data = event.data === undefined ? value : `${event.data}\n${value}`;
    else if (field === 'event' || field === 'id') event[field] = value;
    else if (field === 'retry' && /^\d+$/.test(value)) event.retry = Number(value);
  }
}

/** For generated clients: reads server-sent events or JSON Lines. */
export async function* readItems(
  media: MediaLayout,
  { body }: Response,
  parse: (text: string) => unknown,
): AsyncGenerator<unknown> {
  if (!media.events) {
    for await (const line of readLines(body, media.type.endsWith('json-seq'))) yield parse(line);
    return;
  }
  const { envelope, json, mixed } = media.events;
  const dataOf = (text: string): unknown => {
    try {
      return json || (mixed && !text.startsWith('"')) ? parse(text) : text;
    } catch (error) {
      if (json) throw error;
      return text;
    }
  };
  for await (const event of readEvents(body)) {
    if (event.data !== undefined) yield envelope ? { ...event, data: dataOf(event.data) } : dataOf(event.data);
    else if (envelope) yield event;
  }
}
