/** `npm start`: compiles what has changed, then serves the shop as plain JavaScript with `keelson run`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { lock } from 'proper-lockfile';

function isStale(sources: string, outputs: string): boolean {
  const modified = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -1;
  return readdirSync(sources, { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.d)\.ts$/.test(file))
    .some((file) => modified(join(sources, file)) > modified(join(outputs, file.replace(/ts$/, 'js'))));
}

async function run(command: string, ...args: string[]): Promise<void> {
  const child = spawn(command, args, { stdio: 'inherit' });
  const forward = (signal: NodeJS.Signals): boolean => child.kill(signal);
  process.on('SIGTERM', forward).on('SIGINT', forward);
  const [code] = await once(child, 'exit');
  process.off('SIGTERM', forward).off('SIGINT', forward);
  if (code !== 0) process.exit(code ?? 1);
}

// Several instances may start from one folder, and none must load a file that another is writing.
mkdirSync('build', { recursive: true });
const unlock = await lock('build', {
  lockfilePath: 'build/.lock',
  retries: { forever: true, maxTimeout: 250, minTimeout: 250 },
});
if (isStale('src', 'dist')) await run('npm', 'run', '--silent', 'build', '--', '--noCheck');
if (isStale('handlers', 'build/handlers') || isStale('openapi/generated', 'build/openapi/generated')) {
  await run('npm', 'run', '--silent', 'build:shop');
}
await unlock();

await run(process.execPath, 'dist/cli/main.js', 'run', 'build/handlers/app.js', ...process.argv.slice(2));
