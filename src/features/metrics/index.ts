export { collectMetrics, type Metrics, type MetricsOptions, metrics } from './collect.js';
