/**
 * `npm run bench:gen -- DOCUMENT`: times `keelson gen` beside openapi-typescript's own command, and `tsc` on one
 * handler file. Each is a whole process of the built package, in rounds that take turns.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROUNDS = 5;
const root = fileURLToPath(new URL('..', import.meta.url));
const keelson = join(root, 'dist/cli/main.js');

const [given] = process.argv.slice(2);
if (!given || !existsSync(given) || !existsSync(keelson)) {
  console.error('Run `npm run build`, then name a document: npm run bench:gen -- DOCUMENT');
  process.exit(2);
}
const document = resolve(given);
const project = mkdtempSync(join(tmpdir(), 'keelson-bench-gen-'));

function seconds(...args: string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8', stdio: 'pipe' });
  return (performance.now() - start) / 1000;
}

/** A project with Keelson installed, whose `tsconfig.json` names its largest handler file. */
function setUp(): string {
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(root, join(project, 'node_modules/keelson'), 'junction');
  symlinkSync(join(root, 'node_modules/@types'), join(project, 'node_modules/@types'), 'junction');
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  seconds(keelson, 'gen', document, '--out', 'generated', '--scaffold');

  const files = readdirSync(join(project, 'handlers')).map((name) => `handlers/${name}`);
  const sizeOf = (file: string): number => (file === 'handlers/index.ts' ? 0 : statSync(join(project, file)).size);
  const largest = files.reduce((best, file) => (sizeOf(file) > sizeOf(best) ? file : best));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'NodeNext',
    lib: ['ES2023'],
    types: ['node'],
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [largest] }));
  return largest;
}

function summarise(name: string, times: number[]): number {
  const sorted = times.toSorted((left, right) => left - right);
  const median = sorted[sorted.length >> 1] ?? Number.NaN;
  console.log(`${name.padEnd(44)}${median.toFixed(2)} s (${sorted[0]?.toFixed(2)} to ${sorted.at(-1)?.toFixed(2)})`);
  return median;
}

try {
  const handlerFile = setUp();
  const rounds = Array.from({ length: ROUNDS }, () => {
    rmSync(join(project, 'generated'), { recursive: true });
    return {
      alone: seconds(join(root, 'node_modules/openapi-typescript/bin/cli.js'), document, '--output', 'alone.ts'),
      gen: seconds(keelson, 'gen', document, '--out', 'generated'),
      check: seconds(join(root, 'node_modules/typescript/bin/tsc'), '--project', '.'),
    };
  });
  console.log(`Medians of ${ROUNDS} rounds, on Node ${process.versions.node}:`);
  const alone = summarise(
    'openapi-typescript',
    rounds.map((round) => round.alone),
  );
  const gen = summarise(
    'keelson gen',
    rounds.map((round) => round.gen),
  );
  summarise(
    `tsc ${handlerFile}`,
    rounds.map((round) => round.check),
  );
  console.log(`keelson gen takes ${(gen / alone).toFixed(2)} times as long as openapi-typescript.`);
} finally {
  rmSync(project, { recursive: true });
}
