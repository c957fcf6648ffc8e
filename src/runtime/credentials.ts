/** Where each kind of security scheme finds its credential, and how it asks for one. */
import type { TLSSocket } from 'node:tls';
import type { Limits, SecurityScheme } from '../contract/model.js';
import { decodeText } from '../http/charset.js';
import { type Fields, leniently } from '../http/fields.js';
import type { Call } from './call.js';
import type { BasicCredential, KeyCredential, TokenCredential } from './exchange.js';

/** `undefined` if the request has none, and `null` if what it has is malformed. */
export type Extract = (
  call: Call,
  limits: Limits,
) => TokenCredential | KeyCredential | BasicCredential | null | undefined;

const BASE64 = /^[A-Za-z\d+/]+={0,2}$/;

function authorizationReader(prefix: string): (call: Call) => string | undefined {
  const lower = prefix.toLowerCase();
  return ({ headers: { authorization } }) => {
    if (typeof authorization !== 'string' || (authorization[prefix.length] ?? ' ') !== ' ') return undefined;
    const isNamed = authorization.startsWith(prefix) || authorization.slice(0, prefix.length).toLowerCase() === lower;
    return isNamed ? authorization.slice(prefix.length + 1).trim() : undefined;
  };
}

function basicOf(encoded: string): BasicCredential | null {
  if (!BASE64.test(encoded)) return null;
  const bytes = Buffer.from(encoded, 'base64');
  // Older clients send Latin-1.
  const text = decodeText(bytes, undefined) ?? bytes.toString('latin1');
  const colon = text.indexOf(':');
  return colon < 0 ? null : { username: text.slice(0, colon), password: text.slice(colon + 1) };
}

const keyOf = (key: unknown): KeyCredential | undefined =>
  typeof key === 'string' && key !== '' ? { key } : undefined;

function keyIn({ values, decode }: Fields, name: string): KeyCredential | undefined {
  const raw = values.get(name)?.[0];
  return keyOf(typeof raw === 'string' ? leniently(decode, raw) : undefined);
}

export function extractorOf(scheme: SecurityScheme): Extract {
  if (scheme.type === 'mutualTLS') {
    return ({ node }) => {
      const socket = node?.socket as TLSSocket | undefined;
      return socket?.authorized ? keyOf(socket.getPeerCertificate().fingerprint256) : undefined;
    };
  }
  if (scheme.type === 'apiKey') {
    const { name } = scheme;
    if (scheme.in === 'header') return (call) => keyOf(call.headers[name]);
    return (call, limits) => keyIn(scheme.in === 'query' ? call.parsedQuery(limits) : call.parsedCookies(), name);
  }
  const read = authorizationReader(scheme.type === 'basic' ? 'Basic' : scheme.prefix);
  return (call) => {
    const text = read(call);
    if (text === undefined) return undefined;
    return text === '' ? null : scheme.type === 'basic' ? basicOf(text) : { token: text };
  };
}

export function challengeOf(scheme: SecurityScheme): string {
  if (scheme.type === 'token') return scheme.prefix;
  return { basic: 'Basic realm="api", charset="UTF-8"', apiKey: 'APIKey', mutualTLS: 'Certificate' }[scheme.type];
}
