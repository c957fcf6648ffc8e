/** WebSockets. The handshake is a request like any other, and takes the whole pipeline. */
import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import type { Extensions, Sockets } from '../../runtime/app.js';
import type { Call } from '../../runtime/call.js';
import type { Answer } from '../../runtime/exchange.js';
import { HttpError } from '../../runtime/http-error.js';
import { NodeCall } from '../../runtime/node-call.js';
import { send } from '../../runtime/send.js';
import { converse } from './conversation.js';
import { Inbox } from './inbox.js';

class SocketCall extends NodeCall {
  readonly inbox = new Inbox();

  /** The socket outlives the handshake's response, and its end is the end of the call. */
  override onClose(callback: () => void): void {
    const { socket } = this.node;
    if (socket.destroyed) callback();
    else socket.setMaxListeners(0).once('close', callback);
  }
}

/** Browsers send cookies with a handshake from any page, and CORS does not apply. Other clients send no origin. */
function isAllowed({ headers: { origin, host } }: Call, origins: readonly string[]): boolean {
  if (origin === undefined || origins.includes('*') || origins.includes(String(origin))) return true;
  return URL.canParse(String(origin)) && new URL(String(origin)).host === String(host).toLowerCase();
}

/** ws would refuse these too, but only after the handler has run. */
function checkHandshake({ headers }: Call): void {
  const isKnown = ['13', '8'].includes(String(headers['sec-websocket-version']));
  if (isKnown && /^[A-Za-z\d+/]{22}==$/.test(String(headers['sec-websocket-key']))) return;
  throw new HttpError(400, 'A WebSocket handshake needs a Sec-WebSocket-Key, and version 13', {
    headers: { 'sec-websocket-version': '13' },
  });
}

/** Some clients offer HTTP/2 with every request. The server is handed the request again, without the offer. */
function declineUpgrade(
  { method, url, httpVersion, rawHeaders }: IncomingMessage,
  socket: Duplex & { server?: Server },
  head: Buffer,
): void {
  const lines = rawHeaders.flatMap((name, index) =>
    index % 2 === 1 || name.toLowerCase() === 'upgrade' ? [] : `${name}: ${rawHeaders[index + 1]}\r\n`,
  );
  socket.unshift(
    Buffer.concat([Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1'), head]),
  );
  socket.server?.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
}

export function webSockets(origins: readonly string[]): NonNullable<Extensions['sockets']> {
  return ({ intake, lifecycle, log }): Sockets => {
    function accept(call: SocketCall, { headers }: Answer, head: Buffer): boolean {
      const { route, outflow, inbox, node } = call;
      if (!route?.operation.websocket || !outflow) return false;
      const { limits, operation } = route;
      const protocol = headers['sec-websocket-protocol'];
      const server = new WebSocketServer({
        noServer: true,
        clientTracking: false,
        maxPayload: limits.messageBytes,
        handleProtocols: (offered) => (typeof protocol === 'string' && offered.has(protocol) ? protocol : false),
      });
      const added = new Headers(
        Object.entries(headers).flatMap(([name, value]) => [value].flat().map((item) => [name, item])),
      );
      added.delete('sec-websocket-protocol');
      server.on('headers', (lines) => lines.push(...[...added].map(([name, value]) => `${name}: ${value}`)));
      server.handleUpgrade(node, node.socket, head, (socket) => {
        void converse(socket, {
          inbox,
          outflow,
          limits,
          admit: intake.admitter(operation.websocket?.receive ?? false, { fromText: false }),
          bigint: intake.judge.bigint,
          isClosing: () => lifecycle.state !== 'open',
          logError: (error, message) => call.logError(error, message),
        });
      });
      return true;
    }

    return {
      open(call) {
        if (!(call instanceof SocketCall)) {
          throw new HttpError(426, 'This operation is a WebSocket', { headers: { upgrade: 'websocket' } });
        }
        checkHandshake(call);
        if (!isAllowed(call, origins)) throw new HttpError(403, 'This origin may not open a WebSocket');
        call.signal.addEventListener('abort', () => call.inbox.end());
        if (call.isAborted) call.inbox.end();
        return call.inbox;
      },
      upgrade(request, socket, head, serve) {
        if (request.method !== 'GET' || request.headers.upgrade?.toLowerCase() !== 'websocket') {
          declineUpgrade(request, socket, head);
          return;
        }
        socket.on('error', () => socket.destroy());
        const response = new ServerResponse(request);
        serve(new SocketCall(request, response, log), (call, answer) => {
          try {
            if (answer.status === 101 && accept(call, answer, head)) return;
            response.assignSocket(socket as Socket);
            response.on('finish', () => request.socket.destroySoon());
            socket.on('drain', () => response.emit('drain'));
            send(call, answer, true);
          } catch (error) {
            call.logError(error, 'The handshake failed');
            call.cut();
          }
        });
      },
    };
  };
}
