import type { WebSocketMessages } from '../../contract/model.js';
import type { Judge } from '../../schema/judge.js';
import { type Received, responseOf } from './target.js';

const MESSAGE_BYTES = 16 * 1024 * 1024;
const ENOUGH_MESSAGES = 100;

function breachIn(judge: Judge, { send }: WebSocketMessages, text: string): string | undefined {
  try {
    const [fault] = judge.faults(send, JSON.parse(text), 'reply', { loc: ['message'], limit: 1 });
    return fault && `A message broke the contract: ${fault.loc.join('.')}: ${fault.msg}`;
  } catch {
    return 'A message was not JSON.';
  }
}

/** Opens a WebSocket, checks what it says for a while, and leaves. A refused handshake gives its HTTP response. */
export async function visitSocket(
  judge: Judge,
  messages: WebSocketMessages,
  { url, headers }: { url: string; headers: Record<string, string> },
  { deadline, listenMs }: { deadline: AbortSignal; listenMs: number },
): Promise<Received | Response> {
  const { WebSocket } = await import('ws');
  const socket = new WebSocket(url, { headers, followRedirects: false, maxPayload: MESSAGE_BYTES });
  const received: Received = { status: 101, headers: new Headers(), body: undefined, excerpt: '' };
  let [timer, heard]: [NodeJS.Timeout | undefined, number] = [undefined, 0];
  return new Promise((resolve, reject) => {
    deadline.addEventListener('abort', () => {
      reject(deadline.reason);
      socket.terminate();
    });
    socket.on('error', reject).on('unexpected-response', (_request, response) => resolve(responseOf(response)));
    socket.on('open', () => {
      timer = setTimeout(() => socket.terminate(), listenMs);
    });
    socket.on('message', (data) => {
      const message = breachIn(judge, messages, String(data));
      if (message) received.breach ??= { part: 'body', message };
      if (++heard === ENOUGH_MESSAGES) socket.terminate();
    });
    socket.on('close', (code) => {
      clearTimeout(timer);
      if (code === 1011) received.breach ??= { part: 'body', message: 'It closed with 1011, an internal error.' };
      resolve(received);
    });
  });
}
