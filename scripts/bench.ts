/** npm run bench -- [--servers keelson,fastify] [--loads get,post] [--rounds 12] [--seconds 1] [--chart FILE] */
import { spawnSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { chart } from './bench/chart.js';
import { compare } from './bench/compare.js';
import { canPin } from './bench/cores.js';
import { LOADS } from './bench/loads.js';
import { report } from './bench/report.js';
import { availableServers } from './bench/servers.js';
import { CONNECTIONS } from './bench/wrk.js';

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function pick<Item extends { name: string }>(items: Item[], names: string | undefined): Item[] {
  const known = items.map(({ name }) => name).join(', ');
  const named = (wanted: string): Item =>
    items.find(({ name }) => name === wanted) ?? refuse(`${wanted} is not one of ${known}.`);
  return names?.split(',').map(named) ?? items;
}

const text = { type: 'string' } as const;
const { values } = parseArgs({ options: { servers: text, loads: text, rounds: text, seconds: text, chart: text } });
const [rounds, seconds] = [Number(values.rounds ?? 12), Number(values.seconds ?? 1)];
if (![rounds, seconds].every((count) => Number.isInteger(count) && count > 0))
  refuse('--rounds and --seconds are whole numbers.');
if (spawnSync('wrk').error)
  refuse('The load comes from wrk. Install it, with `apt-get install wrk` or `brew install wrk`.');

const loads = pick(LOADS, values.loads);
const results = await compare({ servers: pick(availableServers(), values.servers), loads, rounds, seconds });
console.log(
  `${cpus()[0]?.model}, ${cpus().length} cores${canPin ? '' : ' (not pinned)'}, Node ${process.versions.node}. ` +
    `${rounds} rounds of ${seconds} s, ${CONNECTIONS} connections.\n\n${report(results, loads)}`,
);
if (values.chart) await writeFile(values.chart, chart(results, loads));
