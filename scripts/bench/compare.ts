import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { generate } from '../../src/generate/generate.js';
import { benchDocument } from './document.js';
import { checkAnswer, type Load } from './loads.js';
import type { Results, Round } from './report.js';
import { type Server, withServer } from './servers.js';
import { applyLoad } from './wrk.js';

export interface Plan {
  servers: Server[];
  loads: Load[];
  rounds: number;
  seconds: number;
}

const WARM_UP_SECONDS = 1;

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

function measure(server: Server, folder: string, { loads, seconds }: Plan): Promise<Round> {
  return withServer(server, folder, async ({ url, startMs, residentMegabytes }) => {
    const round: Round = { startMs, megabytes: 0, measures: new Map() };
    for (const load of loads.filter(({ name }) => !server.skips?.includes(name))) {
      const status = await checkAnswer(url, load);
      await applyLoad(url, load, { status, folder, seconds: WARM_UP_SECONDS });
      round.measures.set(load, await applyLoad(url, load, { status, folder, seconds }));
      round.megabytes = Math.max(round.megabytes, residentMegabytes());
    }
    return round;
  });
}

/** Each round starts every server afresh, in the opposite order to the last, so that drift favours none. */
export async function compare(plan: Plan): Promise<Results> {
  if (!existsSync('bench/node_modules')) execSync('npm ci --ignore-scripts', { cwd: 'bench', stdio: ['ignore', 2, 2] });
  const root = await mkdtemp(join(tmpdir(), 'keelson-bench-'));
  const results: Results = new Map(plan.servers.map((server) => [server, []]));
  try {
    for (const size of new Set(plan.servers.map(({ operations }) => operations)))
      await prepare(join(root, `${size}`), size);
    for (let round = 1; round <= plan.rounds; round++) {
      for (const server of round % 2 ? plan.servers : plan.servers.toReversed()) {
        console.error(`Round ${round} of ${plan.rounds}: ${server.title}`);
        results.get(server)?.push(await measure(server, join(root, `${server.operations}`), plan));
      }
    }
  } finally {
    await rm(root, { recursive: true });
  }
  return results;
}
