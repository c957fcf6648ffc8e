import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { generate } from '../../src/generate/generate.js';
import { benchDocument } from './document.js';
import { checkAnswer, type Load } from './loads.js';
import type { Results } from './report.js';
import { type Running, type Server, startServer } from './servers.js';
import { applyLoad } from './wrk.js';

export interface Plan {
  servers: Server[];
  loads: Load[];
  rounds: number;
  seconds: number;
}

const WARM_UP_SECONDS = 2;
const STARTS = 5;

/** Writes the document, and the contract as a built project would hold it. */
async function prepare(folder: string, operations: number): Promise<void> {
  await mkdir(folder);
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
  await writeFile(join(folder, 'openapi.json'), JSON.stringify(benchDocument(operations)));
  await generate(join(folder, 'openapi.json'), join(folder, 'generated'));
  for (const name of ['index', 'contract']) {
    const source = await readFile(join(folder, `generated/${name}.ts`), 'utf8');
    const built = ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
    await writeFile(join(folder, `${name}.js`), built);
  }
}

/** Each round takes the servers in the opposite order to the last, so that drift favours none. */
async function measure(
  load: Load,
  running: Map<Server, Running>,
  plan: Plan,
  folder: string,
  results: Results,
): Promise<void> {
  const entrants = [...running].filter(([server]) => !server.skips?.includes(load.name));
  for (let round = -1; round < plan.rounds; round++) {
    for (const [server, { url, residentMegabytes }] of round % 2 ? entrants.toReversed() : entrants) {
      const result = results.get(server);
      if (!result || (server.isDistant && round > 0 && round % 3 !== 0)) continue;
      const status = await checkAnswer(url, load);
      const measured = await applyLoad(url, load, {
        status,
        folder,
        seconds: round < 0 ? WARM_UP_SECONDS : plan.seconds,
      });
      if (round >= 0) result.samples.push({ load, round, megabytes: residentMegabytes(), ...measured });
    }
  }
}

/** All the servers stay up, and take short turns at one load, because a shared machine's speed changes within seconds. */
export async function compare(plan: Plan): Promise<Results> {
  if (!existsSync('bench/node_modules')) execSync('npm ci --ignore-scripts', { cwd: 'bench', stdio: ['ignore', 2, 2] });
  const root = await mkdtemp(join(tmpdir(), 'keelson-bench-'));
  const results: Results = new Map(plan.servers.map((server) => [server, { startsMs: [], samples: [] }]));
  const running = new Map<Server, Running>();
  try {
    for (const size of new Set(plan.servers.map(({ operations }) => operations)))
      await prepare(join(root, `${size}`), size);
    console.error('Timing the starts');
    for (let start = 0; start < STARTS; start++) {
      for (const server of plan.servers) {
        await running.get(server)?.stop();
        const started = await startServer(server, join(root, `${server.operations}`));
        running.set(server, started);
        results.get(server)?.startsMs.push(started.startMs);
      }
    }
    for (const load of plan.loads) {
      console.error(`Timing: ${load.title}`);
      await measure(load, running, plan, root, results);
    }
  } finally {
    await Promise.all([...running.values()].map(({ stop }) => stop()));
    await rm(root, { recursive: true });
  }
  return results;
}
