import { inject } from 'keelson';
import { collectMetrics, type MetricsOptions, metrics } from 'keelson/metrics';
import { Counter, Registry } from 'prom-client';
import { expect, it } from 'vitest';
import { open, recordingLogger, serve, text } from '../serve.js';

const getThing = inject({ metrics }, async ({ path }, { metrics }) =>
  text(path.id === 'metrics' ? await metrics.text() : 'thing'),
);

async function start(options?: MetricsOptions) {
  const { url, thing } = await serve({ middleware: [collectMetrics(options)], handlers: { getThing } });
  const scrape = async (pattern: RegExp) => (await (await fetch(`${url}/things/metrics`)).text()).match(pattern);
  return { url, thing, scrape };
}

it('labels requests by operation, whatever paths and methods clients make up', async () => {
  const { url, scrape } = await start();
  for (const path of ['/things/1', '/things/2', '/a', '/b']) await (await fetch(url + path)).text();
  for (const method of ['PURGE', 'LOCK']) await open(url, {}, method);
  expect(await scrape(/^http_requests_.*/gm)).toEqual([
    'http_requests_total{operation="getThing",method="GET",status="200"} 2',
    'http_requests_total{operation="(none)",method="GET",status="404"} 2',
    'http_requests_total{operation="(none)",method="_OTHER",status="404"} 2',
    'http_requests_in_flight 1',
  ]);
});

it('times requests in the given buckets', async () => {
  const { thing, scrape } = await start({ buckets: [600] });
  await (await fetch(thing)).text();
  expect(await scrape(/^http_request_duration_seconds_(bucket|count).*/gm)).toEqual([
    'http_request_duration_seconds_bucket{le="600",operation="getThing",method="GET",status="200"} 1',
    'http_request_duration_seconds_bucket{le="+Inf",operation="getThing",method="GET",status="200"} 1',
    'http_request_duration_seconds_count{operation="getThing",method="GET",status="200"} 1',
  ]);
});

it('keeps the counts of two apps apart', async () => {
  const [one, other] = [await start(), await start()];
  await (await fetch(one.thing)).text();
  expect(await other.scrape(/^http_requests_total/gm)).toBeNull();
  expect(await one.scrape(/^http_requests_total/gm)).toHaveLength(1);
});

it("reports the user's own metrics, and the process's unless told not to", async () => {
  const registry = new Registry();
  registry.setDefaultLabels({ service: 'shop' });
  new Counter({ name: 'orders_total', help: 'Orders', registers: [registry] }).inc(3);
  const pattern = /^(orders_total.*|process_cpu_seconds_total)/gm;
  expect(await (await start({ registry, process: false })).scrape(pattern)).toEqual(['orders_total{service="shop"} 3']);
  expect(await (await start()).scrape(pattern)).toEqual(['process_cpu_seconds_total']);
});

it('says so when the middleware is missing', async () => {
  const { lines, logger } = recordingLogger();
  expect((await fetch((await serve({ logger, handlers: { getThing } })).thing)).status).toBe(500);
  expect(String(lines[0].err)).toContain("needs collectMetrics() in the app's middleware");
});
