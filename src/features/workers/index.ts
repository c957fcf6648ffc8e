export { type WorkerPool, type WorkerPoolOptions, workerPool } from './pool.js';
