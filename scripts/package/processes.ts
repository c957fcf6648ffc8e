import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../src/cli/serve/arguments.js';

/** What `npm run` adds would tie a newcomer's commands to this repository. */
const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_(local_prefix|loglevel)$/.test(name)),
  ),
  PATH: process.env.PATH?.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin') || process.execPath.startsWith(folder.slice(0, -4)))
    .join(':'),
};

export function run(folder: string, command: string, ...args: string[]): string {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, env: environment, encoding: 'utf8' });
  const line = [command, ...args].join(' ');
  if (status !== 0) throw new Error(`\`${line}\` ended with ${status} in ${folder}:\n${stdout}${stderr}`);
  console.log(`ok ${line} (${((performance.now() - started) / 1000).toFixed(1)} s)`);
  return stdout;
}

/** Starts an npm script with `PORT` set, and stops it and its children once `visit` has used the server. */
export async function serve(
  folder: string,
  argumentsFor: (port: string) => string[],
  visit: (url: string) => Promise<void>,
): Promise<void> {
  const port = String(await freePort('127.0.0.1', 0));
  const url = `http://127.0.0.1:${port}`;
  const args = argumentsFor(port);
  const child = spawn('npm', args, { cwd: folder, env: { ...environment, PORT: port }, detached: true });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));

  try {
    const deadline = Date.now() + 120_000;
    while (!(await fetch(url).catch(() => undefined))) {
      if (child.exitCode !== null || Date.now() > deadline) throw new Error('It never answered.');
      await sleep(200);
    }
    await visit(url);
    if (args[0] === 'start') {
      child.kill('SIGTERM');
      const [code] = await once(child, 'exit');
      if (code !== 0) throw new Error('A SIGTERM to npm did not end the server cleanly.');
    }
    console.log(`ok npm ${args.join(' ')}`);
  } catch (cause) {
    throw new Error(`\`npm ${args.join(' ')}\` failed in ${folder}:\n${output}`, { cause });
  } finally {
    if (child.pid !== undefined) stopGroup(child.pid);
    await closed;
  }
}

function stopGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGTERM');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}
