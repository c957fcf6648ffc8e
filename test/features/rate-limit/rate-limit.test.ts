import { HttpError, inject, provide } from 'keelson';
import { clientKey, memoryStore, type RateLimitStore, rateLimit, rateLimiter } from 'keelson/rate-limit';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { serve, text } from '../serve.js';

const HOUR = 3_600_000;

async function statuses(...urls: string[]) {
  const found = [];
  for (const url of urls) found.push((await fetch(url)).status);
  return found;
}

describe('the memory store', () => {
  const rule = { limit: 2, windowMs: 10_000 };
  beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
  afterEach(() => void vi.useRealTimers());

  it('slides its window, and does not count refused hits', () => {
    const store = memoryStore();
    expect(store.take('a', rule)).toMatchObject({ remaining: 1 });
    vi.advanceTimersByTime(6000);
    expect(store.take('a', rule)).toMatchObject({ remaining: 0 });
    expect(store.take('a', rule)).toEqual({ retryAfterMs: 4000 });
    vi.advanceTimersByTime(4000);
    expect(store.take('a', rule)).toMatchObject({ remaining: 0 });
    expect(store.take('a', rule)).toEqual({ retryAfterMs: 6000 });
  });

  it('keeps a full key through a flood, and has room again when keys expire', () => {
    const store = memoryStore({ maxKeys: 3 });
    store.take('victim', rule);
    store.take('victim', rule);
    const flood = Array.from({ length: 100 }, (_, key) => store.take(String(key), rule));
    expect(flood.filter((verdict) => 'hit' in verdict)).toHaveLength(2);
    expect(flood.at(-1)).toEqual({ retryAfterMs: 10_000 });
    expect(store.take('victim', rule)).toEqual({ retryAfterMs: 10_000 });
    vi.advanceTimersByTime(10_000);
    expect(store.take('new', rule)).toMatchObject({ remaining: 1 });
  });
});

it.each([
  ['203.0.113.9', '203.0.113.9'],
  ['::ffff:203.0.113.9', '203.0.113.9'],
  ['2001:DB8:0:1:aaaa::1', '2001:db8:0:1::/64'],
  ['2001:db8::1', '2001:db8:0:0::/64'],
  ['fe80::1%eth0', 'fe80:0:0:0::/64'],
  ['', ''],
])('counts the client at %j as %j', (ip, key) => {
  expect(clientKey({ raw: { ip } })).toBe(key);
});

describe('a guard', () => {
  it('answers 429 with Retry-After past the limit, and counts for each app apart', async () => {
    const guards = { app: [rateLimit({ name: 'api', limit: 2, windowMs: HOUR })] };
    const [one, other] = [await serve({ guards }), await serve({ guards })];
    expect(await statuses(one.thing, one.thing, other.thing)).toEqual([200, 200, 200]);
    const refused = await fetch(one.thing);
    expect(refused.status).toBe(429);
    expect(refused.headers.get('retry-after')).toMatch(/^3[56]\d\d$/);
  });

  it('keeps keys and names apart in one store', async () => {
    const store = provide({ scope: 'app' }, () => memoryStore());
    const guard = (name: string) =>
      rateLimit({ name, store, limit: 1, windowMs: HOUR, key: ({ path }) => String(path.id) });
    const { url, thing } = await serve({ guards: { app: [guard('first'), guard('second')] } });
    expect(await statuses(thing, `${url}/things/2`, thing)).toEqual([200, 200, 429]);
  });

  it('stops the start if its limit is not a whole number above 0', async () => {
    const guards = { app: [rateLimit({ name: 'api', limit: Number.NaN, windowMs: HOUR })] };
    await expect(serve({ guards })).rejects.toThrow("'api' needs a whole number above 0 as limit, not NaN.");
  });

  it('answers 503 when its store fails', async () => {
    const store = { ...memoryStore(), take: () => Promise.reject(new Error('down')) };
    const { thing } = await serve({ guards: { app: [rateLimit({ name: 'api', limit: 1, windowMs: HOUR, store })] } });
    const response = await fetch(thing);
    expect([response.status, await response.json()]).toEqual([503, { detail: 'Service Unavailable' }]);
  });

  it('answers 503 when its store stalls, and refunds the hit that lands late', async () => {
    let land = (_: { hit: string; remaining: number }) => {};
    const refund = vi.fn();
    const store: RateLimitStore = { take: () => new Promise((resolve) => (land = resolve)), refund, reset() {} };
    const guard = rateLimit({ name: 'api', limit: 1, windowMs: HOUR, store, timeoutMs: 10 });
    expect(await statuses((await serve({ guards: { app: [guard] } })).thing)).toEqual([503]);
    land({ hit: 'late', remaining: 0 });
    await vi.waitFor(() => expect(refund).toHaveBeenCalledWith(expect.stringMatching(/^[\w-]{43}$/), 'late'));
  });
});

describe('a limit on failed logins', () => {
  async function serveLogin(onSuccess: 'refund' | 'reset') {
    const limit = provide({ scope: 'app' }, () => 3);
    const logins = rateLimiter({ limit }, ({ limit }) => ({ name: 'login', limit, windowMs: HOUR }));
    const getThing = inject({ logins }, async ({ path }, { logins }) => {
      const attempt = await logins.take('ada');
      await new Promise((resolve) => setTimeout(resolve, 5));
      if (path.id !== 'right') throw new HttpError(401);
      await attempt[onSuccess]();
      return text('welcome');
    });
    const { url } = await serve({ handlers: { getThing } });
    return { right: `${url}/things/right`, wrong: `${url}/things/wrong` };
  }

  it('does not count a refunded attempt', async () => {
    const { right, wrong } = await serveLogin('refund');
    expect(await statuses(wrong, wrong, right, right, wrong, right)).toEqual([401, 401, 200, 200, 401, 429]);
  });

  it('forgets earlier failures on a reset', async () => {
    const { right, wrong } = await serveLogin('reset');
    expect(await statuses(wrong, wrong, right, wrong, wrong, wrong, wrong)).toEqual([
      401, 401, 200, 401, 401, 401, 429,
    ]);
  });

  it('lets exactly 3 of 40 simultaneous guesses through', async () => {
    const { wrong } = await serveLogin('refund');
    const found = await Promise.all(Array.from({ length: 40 }, async () => (await fetch(wrong)).status));
    expect(found.sort()).toEqual([...Array(3).fill(401), ...Array(37).fill(429)]);
  });
});
