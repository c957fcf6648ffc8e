/** Compiles `src/` to `dist/`. Stale files go afterwards, so a program that runs from `dist/` never finds it empty. */
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const args = [tsc, '-p', 'tsconfig.build.json', '--listEmittedFiles', ...process.argv.slice(2)];
const { status, stdout } = spawnSync(process.execPath, args, {
  encoding: 'utf8',
  stdio: ['ignore', 'pipe', 'inherit'],
  maxBuffer: Number.POSITIVE_INFINITY,
});

const emitted = new Set<string>();
for (const line of stdout.split(/\r?\n/).filter(Boolean)) {
  if (line.startsWith('TSFILE: ')) emitted.add(resolve(line.slice('TSFILE: '.length)));
  else console.error(line);
}

if (emitted.size > 0) {
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    const path = resolve('dist', name);
    const needed = emitted.has(path) || [...emitted].some((file) => file.startsWith(join(path, '/')));
    if (!needed) rmSync(path, { recursive: true, force: true });
  }
  chmodSync('dist/cli/main.js', 0o755);
}
process.exitCode = status ?? 1;
