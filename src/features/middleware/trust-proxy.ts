import { BlockList, isIP } from 'node:net';
import type { Middleware } from '../../runtime/exchange.js';
import { itemsOf } from './header-list.js';

const NAMED_RANGES = new Map([
  ['loopback', ['127.0.0.0/8', '::1']],
  ['private', ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7']],
]);

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

/**
 * Takes `raw.ip` and `raw.protocol` from `X-Forwarded-For` and `X-Forwarded-Proto` when the peer is one of `proxies`:
 * addresses, CIDR ranges, `loopback` or `private`. With `host`, `X-Forwarded-Host` replaces `Host`. Put it first.
 *
 * @example
 * createApp({ spec, handlers, middleware: [trustProxy(['loopback', '10.0.0.0/8']), accessLog()] });
 */
export function trustProxy(proxies: readonly string[], options: { host?: boolean } = {}): Middleware {
  const trusted = new BlockList();
  for (const range of proxies.flatMap((proxy) => NAMED_RANGES.get(proxy) ?? proxy)) addRange(trusted, range);
  const isTrusted = (address: string): boolean => isIP(address) !== 0 && trusted.check(address, familyOf(address));

  return (request, next) => {
    if (!isTrusted(request.ip)) return next();
    const { headers } = request;
    // Each proxy appends its peer, so whatever is left of the first untrusted hop is the client's own claim.
    let hops = 0;
    for (const hop of itemsOf(headers['x-forwarded-for']).reverse()) {
      const address = withoutPort(hop);
      if (isIP(address) === 0) break;
      request.ip = address;
      hops++;
      if (!isTrusted(address)) break;
    }
    const protocol = seenByFirstProxy(headers['x-forwarded-proto'], hops).toLowerCase();
    if (protocol === 'http' || protocol === 'https') request.protocol = protocol;
    const host = options.host ? seenByFirstProxy(headers['x-forwarded-host'], hops) : '';
    if (HOST.test(host)) headers.host = host;
    return next();
  };
}

/** Some proxies append to these headers, and others replace them. */
function seenByFirstProxy(header: string | string[] | undefined, hops: number): string {
  const items = itemsOf(header);
  return items[Math.max(0, items.length - Math.max(1, hops))] ?? '';
}

function addRange(list: BlockList, range: string): void {
  const [, address = '', prefix] = /^([^/]*)(?:\/(\d{1,3}))?$/.exec(range) ?? [];
  const bits = isIP(address) === 6 ? 128 : 32;
  if (isIP(address) === 0 || Number(prefix) > bits) {
    throw new Error(`The proxy '${range}' is not an address, a range such as 10.0.0.0/8, 'loopback' or 'private'.`);
  }
  list.addSubnet(address, Number(prefix ?? bits), familyOf(address));
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}

function withoutPort(hop: string): string {
  return (/^\[(.+)\](?::\d+)?$/.exec(hop) ?? /^([\d.]+):\d+$/.exec(hop))?.[1] ?? hop;
}
