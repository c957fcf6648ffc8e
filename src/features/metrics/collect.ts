import { AggregatorRegistry, Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Middleware, RawRequest } from '../../runtime/exchange.js';
import { type Provider, provide } from '../../runtime/provider.js';
import { methodOf, observe } from '../middleware/observe.js';
import { shareAmongWorkers, WORKER_NUMBER } from './workers.js';

export interface MetricsOptions {
  /** A prom-client registry that holds metrics of your own. Default: a new one. */
  registry?: Registry;
  /** The upper bounds of the duration histogram, in seconds. Default: 1 ms to 10 s. */
  buckets?: readonly number[];
  /** Whether to report the process's CPU, memory and event-loop delay. Default: true. */
  process?: boolean;
}

export interface Metrics {
  readonly registry: Registry;
  /** Prometheus's text format. Under `keelson run` it covers all workers, each under a `worker` label. */
  text(): Promise<string>;
}

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

const collectors = new WeakMap<RawRequest, Metrics>();
let processRegistry: Registry | undefined;

/**
 * Counts and times requests by operation, method and status. Call it once for each app.
 *
 * @example
 * createApp({ spec, handlers, middleware: [collectMetrics()] });
 */
export function collectMetrics(options: MetricsOptions = {}): Middleware {
  const { registry = new Registry(), buckets = BUCKETS } = options;
  const registers = [registry];
  const labelled = { registers, labelNames: ['operation', 'method', 'status'] };
  const total = new Counter({ name: 'http_requests_total', help: 'Requests that have ended.', ...labelled });
  const duration = new Histogram({
    name: 'http_request_duration_seconds',
    help: 'Time until the last byte of the response.',
    buckets: [...buckets],
    ...labelled,
  });
  const inFlight = new Gauge({ name: 'http_requests_in_flight', help: 'Requests being answered.', registers });
  const collector = { registry, text: reporter(options.process === false ? registers : [registry, processMetrics()]) };

  return (request, next) => {
    collectors.set(request, collector);
    inFlight.inc();
    return observe(request, next, ({ status, durationMs }) => {
      const labels = { operation: request.operation?.id ?? '(none)', method: methodOf(request), status };
      inFlight.dec();
      total.inc(labels);
      duration.observe(labels, durationMs / 1000);
    });
  };
}

/**
 * What `collectMetrics` has gathered for this app, for the operation that serves it.
 *
 * @example
 * export const getMetrics: Handlers['getMetrics'] = inject({ metrics }, async (_, { metrics }) => {
 *   return { status: 200, body: await metrics.text() };
 * });
 */
export const metrics: Provider<Metrics> = provide({}, (_, request) => {
  const collector = collectors.get(request.raw);
  if (!collector) throw new Error("The metrics provider needs collectMetrics() in the app's middleware.");
  return collector;
});

/** prom-client cannot stop these collectors, so all apps in a process share one set. */
function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  return processRegistry;
}

function reporter(registries: Registry[]): () => Promise<string> {
  const worker = process.env[WORKER_NUMBER];
  const snapshot = async (): Promise<object[]> => {
    const lists = await Promise.all(registries.map((registry) => registry.getMetricsAsJSON()));
    // The app's registry may have process metrics of its own.
    const byName = new Map(lists.flat().map((metric) => [metric.name, metric]));
    return [...byName.values()].map((metric) => ({
      ...metric,
      // Each worker keeps its own series. A sum would fall when one restarts, and Prometheus would read a reset.
      aggregator: 'first',
      values: metric.values.map((value) => (worker ? { ...value, labels: { ...value.labels, worker } } : value)),
    }));
  };
  const gather = shareAmongWorkers(snapshot);
  return async () => AggregatorRegistry.aggregate(await gather()).metrics();
}
