import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { essenceOf, isJson } from '../http/media-type.js';
import { Call } from './call.js';
import type { Logger } from './exchange.js';

/** What a body parser that ran first, as in Express, has left of the body. */
function replay(request: IncomingMessage & { body?: unknown }): Readable {
  const { body, headers } = request;
  if (Buffer.isBuffer(body)) return Readable.from([body]);
  if (body !== undefined && isJson(essenceOf(headers['content-type'] ?? '')))
    return Readable.from([Buffer.from(JSON.stringify(body))]);
  throw new Error('Something has read the request body before Keelson. Mount app.listener ahead of any body parser.');
}

/** A request on one of Node's servers. */
export class NodeCall extends Call {
  readonly node: IncomingMessage;
  readonly response: ServerResponse;
  /** Whether the client holds its body back until it is told to go on. */
  awaitsContinue = false;
  private address: string | undefined = undefined;
  private scheme: 'http' | 'https' | undefined = undefined;

  constructor(request: IncomingMessage, response: ServerResponse, log: Logger) {
    super(request.method ?? 'GET', request.url ?? '/', request.headers, log);
    this.node = request;
    this.response = response;
  }

  get ip(): string {
    this.address ??= this.node.socket.remoteAddress ?? '';
    return this.address;
  }

  set ip(address: string) {
    this.address = address;
  }

  get protocol(): 'http' | 'https' {
    return this.scheme ?? ('encrypted' in this.node.socket ? 'https' : 'http');
  }

  set protocol(scheme: 'http' | 'https') {
    this.scheme = scheme;
  }

  get hasBody(): boolean {
    const length = this.headers['content-length'];
    return length === undefined ? this.headers['transfer-encoding'] !== undefined : Number(length) > 0;
  }

  openBody(): Readable {
    if (this.node.readableEnded) return replay(this.node);
    if (this.awaitsContinue) this.response.writeContinue();
    this.awaitsContinue = false;
    return this.node;
  }

  cut(): void {
    this.node.socket.destroy();
  }

  onLeave(callback: () => void): void {
    this.onClose(() => {
      if (!this.response.writableEnded) callback();
    });
  }

  /** Calls back when the response is over, sent or not. */
  onClose(callback: () => void): void {
    const { response } = this;
    const { socket } = this.node;
    if (socket.destroyed || response.closed) {
      callback();
      return;
    }
    const closed = (): void => {
      response.off('close', closed);
      socket.off('close', closed);
      callback();
    };
    response.on('close', closed);
    // A response that waits behind another on its connection is not told when that breaks.
    if (!response.socket) socket.setMaxListeners(0).on('close', closed);
  }
}
