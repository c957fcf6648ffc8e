import type { Answer, Middleware } from '../../runtime/exchange.js';
import { type Coding, compressStream, compressWhole } from './compressor.js';
import { addItem, itemsOf } from './header-list.js';

export interface CompressOptions {
  /** Bodies of fewer bytes are sent as they are. Default: 1,024. */
  threshold?: number;
  /** In the order of your preference. Default: `['br', 'gzip']`. */
  encodings?: readonly Coding[];
}

const COMPRESSIBLE = /^(text\/|[^;]*[/+.-](json|jsonl|ndjson|json-seq|xml|yaml|javascript|urlencoded|wasm)\s*(;|$))/i;
const WITHOUT_WHOLE_BODY = new Set([101, 204, 205, 206, 304]);

/**
 * Compresses text with Brotli or gzip. A stream is compressed and flushed chunk by chunk, so no event is held back.
 *
 * @example
 * createApp({ spec, handlers, middleware: [compress({ threshold: 500 })] });
 */
export function compress({ threshold = 1024, encodings = ['br', 'gzip'] }: CompressOptions = {}): Middleware {
  const unknown = encodings.find((coding) => coding !== 'br' && coding !== 'gzip');
  if (unknown !== undefined) throw new TypeError(`compress knows the encodings 'br' and 'gzip', not '${unknown}'.`);

  return async (request, next) => {
    const answer = await next();
    const { headers, body } = answer;
    if (answer.status === 304) addItem(answer, 'vary', 'Accept-Encoding');
    if (body === undefined || !isCompressible(answer)) return answer;
    addItem(answer, 'vary', 'Accept-Encoding');

    const whole = typeof body === 'string' || body instanceof Uint8Array;
    const size = whole ? Buffer.byteLength(body) : Number(headers['content-length'] ?? threshold);
    const coding = size < threshold ? undefined : negotiate(request.headers['accept-encoding'], encodings);
    if (coding === undefined) return answer;

    answer.body = whole ? await compressWhole(body, coding) : compressStream(body, coding);
    headers['content-encoding'] = coding;
    // These describe the bytes as they were.
    for (const name of ['content-length', 'accept-ranges', 'content-digest', 'repr-digest']) delete headers[name];
    if (typeof headers.etag === 'string' && !headers.etag.startsWith('W/')) headers.etag = `W/${headers.etag}`;
    return answer;
  };
}

function isCompressible({ status, headers }: Answer): boolean {
  return (
    !WITHOUT_WHOLE_BODY.has(status) &&
    headers['content-encoding'] === undefined &&
    COMPRESSIBLE.test(String(headers['content-type'])) &&
    !itemsOf(headers['cache-control']).some((directive) => directive.toLowerCase() === 'no-transform')
  );
}

/** The coding with the client's highest weight. `offered` breaks a tie. */
function negotiate(header: string | string[] | undefined, offered: readonly Coding[]): Coding | undefined {
  const weights = new Map<string, number>();
  for (const item of itemsOf(header)) {
    const [name = '', ...parameters] = item.toLowerCase().split(';');
    const weight = parameters.find((parameter) => parameter.trim().startsWith('q'))?.split('=')[1];
    weights.set(name.trim(), Number(weight ?? 1) || 0);
  }
  const weightOf = (coding: Coding): number => weights.get(coding) ?? weights.get('*') ?? 0;
  const [best] = offered.toSorted((one, other) => weightOf(other) - weightOf(one));
  return best && weightOf(best) > 0 && weightOf(best) >= (weights.get('identity') ?? 0) ? best : undefined;
}
