/** Where requests go: into an app, or to one URL. Neither way follows a redirect. */
import { once } from 'node:events';
import { createServer, request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { AddressInfo } from 'node:net';
import type { App } from '../../runtime/options.js';

/** A request as it is sent. */
export interface Wire {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: Buffer | undefined;
}

/** An answer, once it has been read. */
export interface Received {
  status: number;
  headers: Headers;
  /** Decoded, where it could be. */
  body: unknown;
  /** The start of the body as it came. */
  excerpt: string;
  /** How it breaks the contract. */
  breach?: { part: string; message: string };
}

export interface Target {
  /** With the base path, and without a last slash. */
  baseUrl: string;
  /** Why a method cannot be sent, if it cannot. */
  refuses(method: string): string | undefined;
  fetch(wire: Wire, signal: AbortSignal): Promise<Response>;
  /** The URL at which a WebSocket for this one can be opened. */
  socketUrl(url: string): Promise<string>;
  close(): Promise<void>;
}

export function responseOf(incoming: IncomingMessage): Response {
  const { statusCode: status = 0, headersDistinct } = incoming;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value) => [name, value]),
  );
  const empty = [204, 205, 304].includes(status);
  if (empty) incoming.resume();
  return new Response(empty ? null : ReadableStream.from(incoming), { status, headers: headers as [string, string][] });
}

/** Node's `fetch` would refuse some ports and methods, and add headers of its own. */
export function urlTarget(baseUrl: string): Target {
  const { protocol } = new URL(baseUrl);
  return {
    baseUrl,
    refuses: (method) => (method === 'CONNECT' ? 'CONNECT asks for a tunnel' : undefined),
    async fetch({ method, url, headers, body }, signal) {
      const length = body ? { 'content-length': body.length } : {};
      // A connection each, so that one which the server has dropped is never blamed on the next request.
      const options = { method, headers: { accept: '*/*', ...headers, ...length }, signal, agent: false };
      return new Promise<IncomingMessage>((resolve, reject) => {
        (protocol === 'https:' ? httpsRequest : httpRequest)(url, options, resolve).on('error', reject).end(body);
      }).then(responseOf);
    },
    socketUrl: async (url) => url,
    close: async () => {},
  };
}

/** Only a WebSocket needs a socket, which is opened on loopback when the first one is tested. */
export function appTarget(app: Pick<App, 'fetch' | 'listener' | 'upgrade'>, basePath: string): Target {
  const origin = 'http://localhost:8000';
  const server = createServer(app.listener).on('upgrade', app.upgrade);
  return {
    baseUrl: origin + basePath,
    refuses: (method) =>
      ['CONNECT', 'TRACE', 'TRACK'].includes(method) ? `${method} cannot be sent in process` : undefined,
    fetch: ({ method, url, headers, body }, signal) => app.fetch(new Request(url, { method, headers, body, signal })),
    async socketUrl(url) {
      if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
      return `http://127.0.0.1:${(server.address() as AddressInfo).port}${url.slice(origin.length)}`;
    },
    async close() {
      server.closeAllConnections();
      if (server.listening) server.close();
    },
  };
}
