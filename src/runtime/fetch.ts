/** The pipeline behind a web `Request` and `Response`, with no socket. */
import { Readable } from 'node:stream';
import { hasNoBody } from '../http/responses.js';
import { Call } from './call.js';
import { plainFailure } from './error-answers.js';
import type { Answer, Logger } from './exchange.js';
import { withCause } from './inspect.js';
import type { Lifecycle } from './lifecycle.js';
import type { Pipeline } from './pipeline.js';

class FetchCall extends Call {
  readonly node = undefined;
  readonly hasBody: boolean;
  ip = '';
  protocol: 'http' | 'https';
  /** Aborts when the caller gives up: by its own signal, or by cancelling the body. */
  readonly leaving = new AbortController();
  /** The first error that was logged. */
  failure: unknown;
  private readonly body: Request['body'];

  constructor(request: Request, log: Logger) {
    const { pathname, search, host, protocol } = new URL(request.url);
    super(request.method, pathname + search, { host, ...Object.fromEntries(request.headers) }, log);
    this.body = request.body;
    this.hasBody = request.body !== null;
    this.protocol = protocol === 'https:' ? 'https' : 'http';
    const leave = (): void => this.leaving.abort(request.signal.reason);
    request.signal.addEventListener('abort', leave, { once: true });
    this.onEnd(() => request.signal.removeEventListener('abort', leave));
  }

  override logError(error: unknown, message: string): void {
    this.failure ??= error;
    super.logError(error, message);
  }

  openBody(): Readable {
    const body = this.body ? Readable.fromWeb(this.body) : Readable.from([]);
    this.onLeave(() => body.destroy());
    return body;
  }

  cut(): void {
    this.leaving.abort(new Error('The app closed before the stream ended.'));
  }

  onLeave(callback: () => void): void {
    const { signal } = this.leaving;
    if (signal.aborted) callback();
    else signal.addEventListener('abort', callback, { once: true });
  }
}

function toWebStream(
  call: FetchCall,
  body: AsyncIterable<string | Uint8Array>,
  onEnd: () => void,
): ReadableStream<Uint8Array> {
  const iterator = body[Symbol.asyncIterator]();
  const { leaving } = call;
  return new ReadableStream(
    {
      start: (controller) =>
        call.onLeave(() => {
          controller.error(leaving.signal.reason);
          iterator.return?.().catch(() => {});
          onEnd();
        }),
      async pull(controller): Promise<void> {
        try {
          const { done, value } = await iterator.next();
          if (leaving.signal.aborted) return;
          if (!done) return controller.enqueue(typeof value === 'string' ? Buffer.from(value) : value);
          controller.close();
        } catch (error) {
          controller.error(error);
        }
        onEnd();
      },
      cancel: () => leaving.abort(),
    },
    { highWaterMark: 0 },
  );
}

function toResponse(call: FetchCall, { status, headers: given, body }: Answer, onEnd: () => void): Response {
  const headers = new Headers(
    Object.entries(given).flatMap(([name, value]) => [value].flat().map((item) => [name, item])),
  );
  const isSent = call.method !== 'HEAD' && !hasNoBody(status) && body !== undefined;
  if (typeof body === 'object' && !(body instanceof Uint8Array)) {
    if (isSent) return new Response(toWebStream(call, body, onEnd), { status, headers });
    onEnd();
    return new Response(null, { status, headers });
  }
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  if (!hasNoBody(status) && (bytes || call.method !== 'HEAD'))
    headers.set('content-length', String(bytes?.length ?? 0));
  const response = new Response(isSent ? bytes : null, { status, headers });
  onEnd();
  return response;
}

export async function answerFetch(
  request: Request,
  { pipeline, lifecycle, log }: { pipeline: Pipeline; lifecycle: Lifecycle; log: Logger },
): Promise<Response> {
  request.signal.throwIfAborted();
  const call = new FetchCall(request, log);
  lifecycle.enter();
  let hasEnded = false;
  const onEnd = (): void => {
    // The caller has its answer before the tasks start.
    if (!hasEnded) setImmediate(() => lifecycle.leave(call));
    hasEnded = true;
  };
  return new Promise((resolve, reject) => {
    call.onLeave(() => reject(call.leaving.signal.reason));
    void Promise.resolve(pipeline.answer(call)).then((answer) => {
      try {
        resolve(withCause(toResponse(call, answer, onEnd), call.failure));
      } catch (error) {
        call.logError(error, 'The answer could not be sent');
        resolve(withCause(toResponse(call, plainFailure(500), onEnd), call.failure));
      }
    });
  });
}
