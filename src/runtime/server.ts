/** A server of the app's own: listening, and closing without losing a request. */
import { once } from 'node:events';
import { createServer, type Server as HttpServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { ListenOptions } from './options.js';

/** How long a client has to use an open connection once more, and be told by the answer to close it. */
const IDLE_GRACE_MS = 100;
/** Longer than the idle time-outs of the usual load balancers, so that they close first. */
const KEEP_ALIVE_MS = 72_000;
const WHOLE_REQUEST_MS = 600_000;
/** Node's default for the queue of connections. */
const BACKLOG = 511;

export interface Listeners {
  request(request: IncomingMessage, response: ServerResponse, awaitsContinue?: boolean): void;
  upgrade: ((request: IncomingMessage, socket: Duplex, head: Buffer) => void) | undefined;
}

function explained(error: NodeJS.ErrnoException, host: string, port: number): Error {
  const message = {
    EADDRINUSE: `Port ${port} on ${host} is already in use. Stop what is using it, or choose another port.`,
    EACCES: `There is no permission to listen on port ${port}. Choose one above 1023.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine.`,
  }[error.code ?? ''];
  return message
    ? Object.assign(new Error(message, { cause: error }), { code: error.code, syscall: error.syscall })
    : error;
}

export class Server {
  private readonly http: HttpServer;
  private readonly sockets = new Set<Socket>();
  private readonly isSecure: boolean;

  private constructor(http: HttpServer, isSecure: boolean, listeners: Listeners) {
    this.http = http;
    this.isSecure = isSecure;
    http.on('request', listeners.request);
    http.on('checkContinue', (request, response) => listeners.request(request, response, true));
    if (listeners.upgrade) http.on('upgrade', listeners.upgrade);
    http.on('connection', (socket: Socket) => {
      if (!this.sockets.has(socket)) this.sockets.add(socket.once('close', () => this.sockets.delete(socket)));
    });
  }

  static async create(listeners: Listeners, stallMs: number, tls: ListenOptions['tls']): Promise<Server> {
    const options = {
      headersTimeout: stallMs,
      requestTimeout: Math.max(stallMs, WHOLE_REQUEST_MS),
      keepAliveTimeout: KEEP_ALIVE_MS,
      connectionsCheckingInterval: Math.min(1000, Math.ceil(stallMs / 4)),
    };
    const http = tls ? (await import('node:https')).createServer({ ...options, ...tls }) : createServer(options);
    return new Server(http, tls !== undefined, listeners);
  }

  async listen(host: string, port: number): Promise<string> {
    try {
      await once(this.http.listen(port, host), 'listening');
    } catch (error) {
      throw explained(error as NodeJS.ErrnoException, host, port);
    }
    const bound = this.http.address() as AddressInfo;
    return `${this.isSecure ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${bound.port}`;
  }

  /** Resolves when the last connection has closed. */
  async close(): Promise<void> {
    const held = await this.emptyBacklog();
    // The HTTP server's own `close` would at once drop connections whose answer is still being written.
    const closed = new Promise((resolve) => NetServer.prototype.close.call(this.http, resolve));
    for (const socket of held) socket.resume();
    let silent = new Set<Socket>();
    const sweep = setInterval(() => {
      const sockets = [...this.sockets];
      for (const socket of silent) if (socket.bytesRead === 0) socket.destroy();
      silent = new Set(sockets.filter((socket) => socket.bytesRead === 0));
      if (sockets.every((socket) => socket.writableLength === 0)) this.http.closeIdleConnections();
    }, IDLE_GRACE_MS);
    await closed;
    await Promise.all([...this.sockets].map((socket) => new Promise((resolve) => socket.once('close', resolve))));
    clearInterval(sweep);
    this.http.close();
  }

  /**
   * Accepts the connections that the system has queued, which closing the port would reset. Node takes one a turn.
   * They are held unread, or their clients would be answered and fill the queue again.
   */
  private async emptyBacklog(): Promise<Socket[]> {
    const held: Socket[] = [];
    const hold = (socket: Socket): void => void held.push(this.isSecure ? socket : socket.pause());
    this.http.on('connection', hold);
    await setImmediate();
    for (let count = -1; count < held.length && held.length < BACKLOG; await setImmediate()) count = held.length;
    this.http.off('connection', hold);
    return held;
  }

  cutOff(): void {
    for (const socket of this.sockets) socket.destroy();
  }
}
