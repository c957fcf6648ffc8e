import { isIPv6 } from 'node:net';

/**
 * The client's IPv4 address, or its IPv6 /64 network, because one subscriber owns all the addresses of that.
 *
 * @example
 * const attempt = await logins.take(`${clientKey(request)} ${request.body.username}`);
 */
export function clientKey(request: { readonly raw: { readonly ip: string } }): string {
  const [address = ''] = request.raw.ip.split('%');
  if (!isIPv6(address)) return address;
  const groups = groupsOf(address);
  const [high = 0, low = 0] = groups.slice(6).map((group) => Number.parseInt(group, 16));
  if (groups.join(':').startsWith('0:0:0:0:0:ffff:')) return [high >> 8, high & 255, low >> 8, low & 255].join('.');
  return `${groups.slice(0, 4).join(':')}::/64`;
}

function groupsOf(address: string): string[] {
  // URL gives every spelling of an address the same form.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [before = [], after = []] = halves.map((half) => half.split(':').filter(Boolean));
  return [...before, ...Array<string>(8 - before.length - after.length).fill('0'), ...after];
}
