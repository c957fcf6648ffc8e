/** A server of the app's own: listening, and closing without losing a request. */
import { once } from 'node:events';
import { createServer, type Server as HttpServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { ListenOptions } from './options.js';

/** How long a client has to use an open connection once more, and be told by the answer to close it. */
const IDLE_GRACE_MS = 100;
/** Longer than the idle time-outs of the usual load balancers, so that they close first. */
const KEEP_ALIVE_MS = 72_000;
const WHOLE_REQUEST_MS = 600_000;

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
    // The HTTP server's own `close` would at once drop connections whose answer is still being written.
    const closed = new Promise((resolve) => NetServer.prototype.close.call(this.http, resolve));
    const sweep = setInterval(() => {
      const sockets = [...this.sockets];
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      if (sockets.every((socket) => socket.writableLength === 0)) this.http.closeIdleConnections();
    }, IDLE_GRACE_MS);
    await closed;
    await Promise.all([...this.sockets].map((socket) => new Promise((resolve) => socket.once('close', resolve))));
    clearInterval(sweep);
    this.http.close();
  }

  cutOff(): void {
    for (const socket of this.sockets) socket.destroy();
  }
}
