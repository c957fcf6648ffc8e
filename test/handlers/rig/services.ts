import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { vi } from 'vitest';
import { temporaryFolder } from './backend.js';
import { freePort } from './ports.js';

const WAIT = { timeout: 30_000, interval: 100 };

/** Debian keeps the server's programs off the PATH. */
function postgresProgram(name: string) {
  const root = '/usr/lib/postgresql';
  return existsSync(root) ? join(root, readdirSync(root).sort().at(-1) ?? '', 'bin', name) : name;
}

async function end(child: ChildProcess, signal: NodeJS.Signals) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** A throw-away server, which a test may crash and start again. */
export async function startPostgres() {
  const folder = temporaryFolder();
  const port = await freePort();
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' } as const;
  const init = ['-D', 'data', '-U', 'shop', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'];
  execFileSync(postgresProgram('initdb'), init, options);

  const urlOf = (database: string) => `postgres://shop@127.0.0.1:${port}/${database}`;
  async function execute(statement: string) {
    const client = new pg.Client(urlOf('postgres'));
    await client.connect();
    await client.query(statement).finally(() => client.end());
  }

  let child: ChildProcess;
  async function start() {
    child = spawn(postgresProgram('postgres'), ['-D', 'data', '-p', `${port}`, '-h', '127.0.0.1', '-k', ''], options);
    await vi.waitFor(() => execute('select 1'), WAIT);
  }
  await start();

  return {
    start,
    /** With no checkpoint, so that the next start has to recover from the log. */
    crash: () => end(child, 'SIGQUIT'),
    async newDatabase() {
      const name = `shop_${randomUUID().slice(0, 8)}`;
      await execute(`create database ${name}`);
      return urlOf(name);
    },
  };
}

export async function startRedis() {
  const port = await freePort();
  const command = (...words: string[]) => execFileSync('redis-cli', ['-p', `${port}`, ...words], { stdio: 'pipe' });
  let child: ChildProcess;
  async function start() {
    const options = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', ''];
    child = spawn('redis-server', options, { cwd: temporaryFolder(), stdio: 'ignore' });
    await vi.waitFor(() => command('ping'), WAIT);
  }
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, command, crash: () => end(child, 'SIGKILL') };
}
