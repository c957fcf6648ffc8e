/** The process that serves the app. It loads no more of Keelson than the app itself imports. */
import cluster from 'node:cluster';
import { pathToFileURL } from 'node:url';
import { importModule } from '../../features/workers/import-module.js';
import type { App } from '../../runtime/options.js';
import { describeFailure } from './failure.js';
import { GRACE_MS, type Plan, type Report, STOP } from './plan.js';

const plan: Plan = JSON.parse(process.argv[2] ?? '');
let app: App | undefined;
let stopping = false;

process.on('SIGTERM', stop).on('SIGINT', stop);
process.on('message', (message) => message === STOP && stop());
process.prependListener('disconnect', () => {
  // The supervisor was killed. Without this mark, a cluster's worker would exit at once and drop its requests.
  if (cluster.worker) cluster.worker.exitedAfterDisconnect = true;
  stop();
});

const started = start();
// The supervisor may have been killed while this module was loading.
if (!process.connected) void stop();

async function start(): Promise<void> {
  try {
    app = await makeApp(plan.entry);
    if (stopping) return;
    const { url } = await app.listen({ host: plan.host, port: plan.port });
    await report({ start: 'listening', url });
  } catch (error) {
    await report({ start: 'failed', message: describeFailure(error) });
    process.exitCode = 1;
    void stop();
  }
}

async function makeApp(entry: string): Promise<App> {
  const { default: make } = await importModule(pathToFileURL(entry).href);
  const made = typeof make === 'function' ? await make() : undefined;
  if (typeof made?.listen === 'function' && typeof made.close === 'function') return made;
  throw new Error(
    `${entry} must default-export a function that returns the app: export default () => createApp({ ... }).`,
  );
}

async function stop(): Promise<void> {
  if (stopping) return;
  stopping = true;
  const deadline = performance.now() + plan.deadlineMs;
  setTimeout(() => process.exit(1), plan.deadlineMs + GRACE_MS);
  try {
    await started;
    await app?.close({ deadlineMs: Math.max(0, Math.round(deadline - performance.now())) });
  } catch (error) {
    process.stderr.write(`${describeFailure(error)}\n`);
    process.exitCode = 1;
  }
  await Promise.all([process.stdout, process.stderr].map((output) => new Promise((done) => output.write('', done))));
  // A timer or a socket that the app has left open would keep the process alive.
  process.exit();
}

function report(message: Report): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent));
}
