import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onCore } from './cores.js';
import type { Load } from './loads.js';

export const CONNECTIONS = 50;

export interface Measure {
  /** Requests per second. */
  rate: number;
  p99Ms: number;
}

const REPORT = `function done(summary, latency)
  local errors = summary.errors
  print(string.format("result %d %d %d %d %d", summary.requests, summary.duration, latency:percentile(99),
    errors.status, errors.connect + errors.read + errors.write))
end`;

/** Throws unless every answer was of the same class as `status`. */
export async function applyLoad(
  url: string,
  load: Load,
  { status, seconds, folder }: { status: number; seconds: number; folder: string },
): Promise<Measure> {
  const script = join(folder, `${load.name}.lua`);
  await writeFile(script, `${load.body ? `wrk.method = "POST"\nwrk.body = [==[${load.body}]==]\n` : ''}${REPORT}`);
  const headers = Object.entries(load.headers ?? {}).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const words = [
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${seconds}s`,
    '--timeout',
    '30s',
    '-s',
    script,
    ...headers,
    url + load.path,
  ];
  const { stdout } = await promisify(execFile)(...onCore(1, 'wrk', words));
  const [requests = 0, microseconds = 1, p99 = 0, refused, broken] =
    /^result (.*)$/m.exec(stdout)?.[1]?.split(' ').map(Number) ?? [];
  if (broken !== 0 || refused !== (status < 400 ? 0 : requests))
    throw new Error(`Requests failed under load:\n${stdout}`);
  return { rate: (requests / microseconds) * 1e6, p99Ms: p99 / 1000 };
}
