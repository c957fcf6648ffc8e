/** npm run soak: hostile and heavy traffic, on loopback, against a server whose heap is capped at 256 MB. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { measureGrowth } from './soak/growth.js';
import { ORDEALS, post } from './soak/ordeals.js';
import type { Health } from './soak/server.js';

const PASSES = 3;
const MOST = { heapGrowthMegabytes: 5, peakMegabytes: 512, timeRatio: 25, minutes: 8 };

const folder = await mkdtemp(join(tmpdir(), 'keelson-soak-'));
const server = fork('scripts/soak/server.ts', {
  execArgv: ['--import', 'tsx', '--expose-gc', '--max-old-space-size=256'],
  env: { ...process.env, TMPDIR: folder },
  timeout: MOST.minutes * 60_000,
});
const died = once(server, 'exit').then(([code, signal]) =>
  Promise.reject(new Error(`The server ended: ${code ?? signal}`)),
);
const message = async <Value>(): Promise<Value> => (await Promise.race([once(server, 'message'), died]))[0];
const failures: string[] = [];

async function checkHealth(url: string, after: string): Promise<Health> {
  await sleep(500);
  const [status] = await post(`${url}/any`, ['{}']);
  server.send('health');
  const health = await message<Health>();
  const files = (await readdir(folder)).filter((name) => name.startsWith('keelson')).length;
  const { heapMegabytes, residentMegabytes, peakMegabytes, openSessions, errors } = health;
  const cells = [heapMegabytes, residentMegabytes, peakMegabytes].map(Math.round);
  console.log(`| ${[after, ...cells, openSessions, files].join(' | ')} |`);
  if (status !== 200 || openSessions + files + errors > 0) failures.push(`The server is not healthy after ${after}.`);
  if (peakMegabytes > MOST.peakMegabytes)
    failures.push(`Memory peaked at ${Math.round(peakMegabytes)} MB by ${after}.`);
  return health;
}

try {
  const url = await message<string>();
  console.log('| After | Heap and buffers, MB | Resident, MB | Peak, MB | Open providers | Temporary files |');
  console.log('| --- | ---: | ---: | ---: | ---: | ---: |');
  const heaps: number[] = [];
  for (let pass = 1; pass <= PASSES; pass++) {
    for (const [title, ordeal] of Object.entries(ORDEALS)) {
      await ordeal(url);
      await checkHealth(url, title);
    }
    heaps.push((await checkHealth(url, `pass ${pass}`)).heapMegabytes);
  }
  const growth = (heaps.at(-1) ?? 0) - (heaps[0] ?? 0);
  if (growth > MOST.heapGrowthMegabytes)
    failures.push(`The heap grew by ${growth.toFixed(1)} MB after the first pass.`);

  console.log('\n| Body | 300 kB, ms | 3 MB, ms | Ratio |\n| --- | ---: | ---: | ---: |');
  for (const { title, smallMs, largeMs } of await measureGrowth(url)) {
    console.log(
      `| ${[title, ...[smallMs, largeMs, largeMs / smallMs].map((value) => value.toFixed(1))].join(' | ')} |`,
    );
    if (largeMs / smallMs > MOST.timeRatio) failures.push(`Time grows faster than size for ${title}.`);
  }
} finally {
  died.catch(() => {});
  server.kill();
  await rm(folder, { recursive: true, force: true });
}
for (const failure of failures) console.error(failure);
process.exitCode = failures.length > 0 ? 1 : 0;
