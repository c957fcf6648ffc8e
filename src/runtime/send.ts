/** Writes an answer to one of Node's responses. */
import { STATUS_CODES } from 'node:http';
import { hasNoBody } from '../http/responses.js';
import { plainFailure } from './error-answers.js';
import type { Answer } from './exchange.js';
import type { NodeCall } from './node-call.js';

/** An unread body up to this size is skipped, and the connection is kept. */
const SMALL_BODY_BYTES = 64 * 1024;
/** Closing on a client that is still sending can destroy the answer before it is read, so it gets this long to notice. */
const LINGER_MS = 2000;

function isStillSending({ node, headers, hasBody }: NodeCall, status: number): boolean {
  if (!hasBody) return false;
  return (
    status === 408 || status === 413 || !(Number(headers['content-length']) <= SMALL_BODY_BYTES) || node.isPaused()
  );
}

function endAfterUpload(call: NodeCall, body: string | Uint8Array | undefined): void {
  const { node, response } = call;
  if (body === undefined) response.flushHeaders();
  else response.write(body);
  const timer = setTimeout(() => response.end(), LINGER_MS);
  node.once('end', () => response.end()).resume();
  call.onClose(() => clearTimeout(timer));
}

async function pump(call: NodeCall, body: AsyncIterable<string | Uint8Array>): Promise<void> {
  const { response } = call;
  let isGone = false;
  let wake = (): void => {};
  response.on('drain', () => wake());
  call.onClose(() => {
    isGone = true;
    wake();
  });
  try {
    response.strictContentLength = true;
    response.flushHeaders();
    for await (const chunk of body) {
      if (!isGone && !response.write(chunk)) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      if (isGone) return;
    }
    if (!isGone) response.end();
  } catch (error) {
    if (!isGone && (await call.outflow?.stop())?.error !== error) call.logError(error, 'A streamed reply failed');
    // Without its last chunk, the client can tell that the stream is not whole.
    call.node.socket.destroySoon();
  }
}

function write(call: NodeCall, { status, headers, body: given }: Answer, isClosing: boolean): void {
  const { response } = call;
  const isStream = typeof given === 'object' && !(given instanceof Uint8Array);
  const body = call.method === 'HEAD' || hasNoBody(status) ? undefined : given;
  const length = isStream || given === undefined ? 0 : Buffer.byteLength(given);
  if (!isStream && !hasNoBody(status) && (given !== undefined || call.method !== 'HEAD')) {
    headers['content-length'] = `${length}`;
  }
  const lingers = !call.node.complete && isStillSending(call, status);
  response.writeHead(status, lingers || isClosing ? { ...headers, connection: 'close' } : headers);

  if (typeof body === 'object' && !(body instanceof Uint8Array)) void pump(call, body);
  else if (lingers && status !== 408 && !call.awaitsContinue) endAfterUpload(call, body);
  // Text with a byte for each character is ASCII, which need not be encoded.
  else response.end(body, body?.length === length ? 'latin1' : 'utf8');
}

/** Never throws. What middleware has put in an answer may be something that Node refuses. */
export function send(call: NodeCall, answer: Answer, isClosing: boolean): void {
  try {
    write(call, answer, isClosing);
  } catch (error) {
    call.logError(error, 'The answer could not be sent');
    if (call.response.headersSent) call.cut();
    else {
      call.response.statusMessage = STATUS_CODES[500] ?? '';
      for (const name of call.response.getHeaderNames()) call.response.removeHeader(name);
      write(call, plainFailure(500), isClosing);
    }
  }
}
