import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { loadContract } from '../../../src/contract/load.js';
import { spec } from '../../features/serve.js';
import { get, patiently, project } from './project.js';

const { model } = await loadContract(spec);
const contract = JSON.stringify({ format: 1, model: JSON.stringify(model), document: '{}' });

const APP = `
import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { backgroundTasks, createApp, inject, provide } from 'keelson';
import { collectMetrics, metrics } from 'keelson/metrics';

const note = (line) => appendFileSync('journal', line + '\\n');
const database = provide({ scope: 'app' }, function* () {
  if (existsSync('broken')) throw new Error('The database is down');
  try { yield; } finally { note('closed'); }
});
const getThing = inject({ tasks: backgroundTasks, database, metrics }, async ({ path }, { tasks, metrics }) => {
  const answer = (body) => ({ status: 200, contentType: 'text/plain', body });
  if (path.id === 'pid') return answer(String(process.pid));
  if (path.id === 'metrics') return answer(await metrics.text());
  note('accepted ' + path.id);
  if (path.id === 'hang') await new Promise(() => {});
  if (path.id === 'orphan') await new Promise((resolve) => process.once('disconnect', resolve));
  await sleep(20);
  tasks.add(async () => { await sleep(100); note('task ' + path.id); });
  return answer(path.id);
});
setInterval(() => {}, 1000);
export default () =>
  createApp({ spec: ${contract}, handlers: { getThing }, middleware: [collectMetrics()], logger: false });
`;

function shop(files: Record<string, string> = {}) {
  const made = project({ 'app.js': APP, journal: '', ...files });
  const journal = (kind: string) => {
    const lines = readFileSync(join(made.root, 'journal'), 'utf8').split('\n');
    return lines.filter((line) => line.startsWith(kind)).map((line) => line.slice(kind.length + 1));
  };
  return { ...made, journal };
}

it.each([1, 2])('loses no accepted request and no task to SIGTERM under load, with %i workers', async (workers) => {
  const { keelson, journal } = shop();
  const run = keelson(['run', 'app.js', '--port', '0', '--workers', String(workers), '--deadline', '40']);
  const url = await run.listening();
  const answered: string[] = [];
  let sent = 0;
  const client = async (ask: (url: string) => Promise<string>) => {
    for (;;) answered.push(await ask(`${url}/things/${sent++}`));
  };
  const keepingAlive = async (url: string) => (await fetch(url)).text();
  const load = Promise.allSettled(Array.from({ length: 20 }, (_, index) => client(index % 2 ? get : keepingAlive)));
  await expect.poll(() => answered.length, patiently).toBeGreaterThan(100);
  run.child.kill('SIGTERM');

  expect(await run.closed).toBe(0);
  await load;
  expect(answered.sort()).toEqual(journal('accepted').sort());
  expect(journal('task').sort()).toEqual(answered);
  expect(journal('closed')).toHaveLength(workers);
});

it('reports the metrics of all workers, and replaces a dead one, waiting longer after each failure', async () => {
  const { keelson, save, root } = shop({ '.env': 'PORT=0\nWORKERS=2\n' });
  const run = keelson(['run', 'app.js']);
  const url = await run.listening();
  const pids = async () => new Set([await get(`${url}/things/pid`), await get(`${url}/things/pid`)]);
  const inFlight = async () => (await get(`${url}/things/metrics`)).match(/^http_requests_in_flight\S*/gm)?.sort();
  const both = ['http_requests_in_flight{worker="1"}', 'http_requests_in_flight{worker="2"}'];
  expect(await inFlight()).toEqual(both);

  const [victim] = await pids();
  save('broken', '');
  process.kill(Number(victim), 'SIGKILL');
  await run.said(/ended \(SIGKILL\)\. Starting another in 0\.1 s\.\n/);
  await run.said(/The database is down\nWorker \d ended \(exit code 1\)\. Starting another in 0\.2 s/);
  rmSync(join(root, 'broken'));
  await expect.poll(inFlight, patiently).toEqual(both);
  expect(await pids()).not.toContain(victim);
});

it.each([1, 2])('lets %i workers finish their requests and end when the supervisor is killed', async (workers) => {
  const { keelson, journal } = shop();
  const run = keelson(['run', 'app.js'], { PORT: '0', WORKERS: String(workers) });
  const answer = get(`${await run.listening()}/things/orphan`);
  await expect.poll(() => journal('accepted'), patiently).toEqual(['orphan']);
  run.child.kill('SIGKILL');
  await run.closed;
  expect([await answer, journal('task'), journal('closed').length]).toEqual(['orphan', ['orphan'], workers]);
});

it('cuts off a request at the deadline after SIGINT, and still closes providers', async () => {
  const { keelson, journal } = shop();
  const run = keelson(['run', 'app.js', '--port', '0', '--deadline', '0'], { PORT: 'not read' });
  const answer = get(`${await run.listening()}/things/hang`).catch((error) => error.code);
  await expect.poll(() => journal('accepted'), patiently).toEqual(['hang']);
  run.child.kill('SIGINT');
  await run.closed;
  expect([await answer, journal('closed').length]).toEqual(['ECONNRESET', 1]);
});

it.each([
  ['js', 'module', false],
  ['ts', 'module', true],
  ['ts', 'commonjs', true],
])('serves a .%s entry with a thread pool in a %s package, with tsx only if needed', async (ending, type, needsTsx) => {
  const run = project({
    'package.json': JSON.stringify({ type }),
    [`handlers/work.${ending}`]: 'export const double = (value) => value * 2;',
    [`handlers/app.${ending}`]: `
      import { createRequire } from 'node:module';
      import { createApp, inject } from 'keelson';
      import { workerPool } from 'keelson/workers';
      const pool = workerPool(new URL('./work.js', import.meta.url));
      const getThing = inject({ pool }, async (_, { pool }) => {
        const hasTsx = Object.keys(createRequire(import.meta.url).cache).some((file) => /esbuild|tsx/.test(file));
        return { status: 200, contentType: 'text/plain', body: (await pool.run('double', 21)) + ' ' + hasTsx };
      });
      export default () => createApp({ spec: ${contract}, handlers: { getThing } });`,
  }).keelson(['run', `handlers/app.${ending}`, '--port', '0']);
  expect(await get(`${await run.listening()}/things/1`)).toBe(`42 ${needsTsx}`);
});

it.each([
  ['throw new Error("The database is down");', 'The database is down'],
  ['process.exit(3);', 'The app ended before it listened (exit code 3).'],
  [
    'export default 1;',
    'app.js must default-export a function that returns the app: export default () => createApp({ ... }).',
  ],
])('exits with 1 and one plain message for %s', async (source, message) => {
  const run = project({ 'app.js': source }).keelson(['run', 'app.js', '--port', '0', '--workers', '3']);
  expect([await run.closed, run.output()]).toEqual([1, `error: ${message}\n`]);
});

it('names a busy port', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const { port } = other.address() as AddressInfo;
  const run = shop().keelson(['run', 'app.js', '--port', String(port)]);
  expect([await run.closed, run.output()]).toEqual([
    1,
    `error: Port ${port} on 127.0.0.1 is already in use. Stop what uses it, or pass another --port.\n`,
  ]);
});

it('names each bad variable', async () => {
  const run = shop({ '.env': 'PORT=eighty' }).keelson(['run', 'app.js'], { WORKERS: '0' });
  expect(await run.closed).toBe(1);
  expect(run.output()).toContain('PORT (.env:1) must be a whole number from 0 to 65535.\n  WORKERS must be');
});
