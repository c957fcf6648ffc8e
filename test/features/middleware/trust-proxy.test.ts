import { text as readText } from 'node:stream/consumers';
import { trustProxy } from 'keelson/middleware';
import { expect, it } from 'vitest';
import { open, serve, text } from '../serve.js';

async function seen(proxies: string[], headers: Record<string, string>, options?: { host: boolean }) {
  const { thing } = await serve({
    middleware: [trustProxy(proxies, options)],
    handlers: { getThing: ({ raw }) => text(`${raw.ip} ${raw.protocol}://${raw.headers.host}`) },
  });
  return readText(await open(thing, { host: 'inner', ...headers }));
}

it.each([
  ['203.0.113.9', '203.0.113.9'],
  ['198.51.100.1, 203.0.113.9, 10.1.2.3', '203.0.113.9'],
  ['10.0.0.9, 203.0.113.9', '203.0.113.9'],
  ['203.0.113.9, ::ffff:10.1.2.3, fd00::1', '203.0.113.9'],
  ['203.0.113.9:4711', '203.0.113.9'],
  ['[2001:db8::1]:4711', '2001:db8::1'],
  ['203.0.113.9, unknown, 10.1.2.3', '10.1.2.3'],
  ['', '127.0.0.1'],
])('takes the rightmost untrusted hop of %j', async (chain, ip) => {
  expect(await seen(['loopback', '10.0.0.0/8', 'fd00::/8'], { 'x-forwarded-for': chain })).toBe(`${ip} http://inner`);
});

const forwarded = { 'x-forwarded-for': '203.0.113.9', 'x-forwarded-proto': 'https', 'x-forwarded-host': 'outer' };

it('believes nothing from an untrusted peer', async () => {
  expect(await seen(['private'], forwarded, { host: true })).toBe('127.0.0.1 http://inner');
});

it('takes the protocol, and the host only on request', async () => {
  expect(await seen(['127.0.0.1'], forwarded)).toBe('203.0.113.9 https://inner');
  expect(await seen(['127.0.0.1'], forwarded, { host: true })).toBe('203.0.113.9 https://outer');
});

it("ignores the client's own protocol, and a host that is none", async () => {
  const headers = { ...forwarded, 'x-forwarded-proto': 'https, http', 'x-forwarded-host': 'outer/path' };
  expect(await seen(['loopback'], headers, { host: true })).toBe('203.0.113.9 http://inner');
});

it.each(['proxy.example', '10.0.0.0/33', '10.0.0.0/', '*'])('refuses %s as a proxy', (range) => {
  expect(() => trustProxy([range])).toThrow(`The proxy '${range}' is not an address`);
});
