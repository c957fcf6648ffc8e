import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { createClient } from '../../../openapi/generated/client.js';
import type { Environment } from './backend.js';

const RUN = ['--import', 'tsx', 'src/cli/main.ts', 'run', 'handlers/app.ts'];

/** The shop in processes of its own, until the test ends. */
export async function startServer(env: Environment) {
  const child = spawn(process.execPath, RUN, { env: { PATH: process.env.PATH, PORT: '0', ...env }, detached: true });
  const exited = once(child, 'close');
  /** `kill -9`, for the supervisor and its workers. */
  async function kill() {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    await exited;
  }
  onTestFinished(kill);

  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const [, url] = /Listening on (http:\S+)/.exec(String(chunk)) ?? [];
        if (url) resolve(url);
      });
    }
    exited.then(() => reject(new Error(output)));
  });
  return {
    url,
    kill,
    output: () => output,
    clientFor: (oauth?: string) => createClient({ baseUrl: url, auth: { oauth } }),
  };
}
