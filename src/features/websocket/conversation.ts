/** An open WebSocket: checks what comes in, sends what the handler yields, and closes with a reason. */
import type { WebSocket } from 'ws';
import type { Limits } from '../../contract/model.js';
import { parseJson } from '../../http/json.js';
import { HttpError } from '../../runtime/http-error.js';
import type { Outflow } from '../../runtime/outflow.js';
import { Faults } from '../../schema/fault.js';
import type { Admit } from '../../schema/intake.js';
import type { Inbox } from './inbox.js';

const CLOSE = { normal: 1000, goingAway: 1001, unsupported: 1003, invalid: 1007, policy: 1008, failed: 1011 };
const REASON_BYTES = 123;
const PING_MS = 30_000;
/** How long a peer has to answer a close frame. */
const CLOSE_MS = 1000;

export interface Conversation {
  inbox: Inbox;
  outflow: Outflow;
  admit: Admit;
  limits: Limits;
  bigint: boolean;
  isClosing(): boolean;
  logError(error: unknown, message: string): void;
}

function close(socket: WebSocket, code: number, reason = ''): void {
  if (socket.readyState !== socket.OPEN) return;
  // Decoding as a stream leaves out a character that the cut has split.
  socket.close(code, new TextDecoder().decode(Buffer.from(reason).subarray(0, REASON_BYTES), { stream: true }));
  socket.resume();
  const timer = setTimeout(() => socket.terminate(), CLOSE_MS);
  socket.once('close', () => clearTimeout(timer));
}

function receive(socket: WebSocket, text: string, { inbox, admit, limits, bigint }: Conversation): void {
  const faults = new Faults(1);
  const loc = ['message'];
  const parsed = parseJson(text, { limits, faults, bigint }, loc);
  const message = parsed === undefined ? undefined : admit(parsed, faults, loc);
  const [fault] = faults.list;
  if (fault) close(socket, parsed === undefined ? CLOSE.invalid : CLOSE.policy, `${fault.loc.join('.')}: ${fault.msg}`);
  else if (!inbox.add(message)) close(socket, CLOSE.policy, 'Too many messages that are not being read');
}

/** A peer that has vanished sends no close frame, and would hold its providers for ever. */
function watchPeer(socket: WebSocket): void {
  let isAlive = true;
  const timer = setInterval(() => {
    if (!isAlive && !socket.isPaused) socket.terminate();
    isAlive = false;
    socket.ping();
  }, PING_MS);
  socket.on('pong', () => {
    isAlive = true;
  });
  socket.once('close', () => clearInterval(timer));
}

export async function converse(socket: WebSocket, conversation: Conversation): Promise<void> {
  const { inbox, outflow } = conversation;
  inbox.attach(socket);
  watchPeer(socket);
  // ws has already closed the socket with the right code, such as 1009 for a message past the limit.
  socket.on('error', () => {});
  socket.on('message', (data, isBinary) => {
    if (socket.readyState !== socket.OPEN) return;
    try {
      if (isBinary) close(socket, CLOSE.unsupported, 'Messages are JSON text');
      else receive(socket, data.toString(), conversation);
    } catch (error) {
      conversation.logError(error, 'A WebSocket message could not be checked');
      close(socket, CLOSE.failed);
    }
  });
  try {
    for await (const message of outflow) await new Promise((resolve) => socket.send(message, resolve));
    close(socket, conversation.isClosing() ? CLOSE.goingAway : CLOSE.normal);
  } catch (error) {
    if (error instanceof HttpError && error.status < 500) close(socket, 4000 + error.status, error.message);
    else close(socket, CLOSE.failed);
  }
}
